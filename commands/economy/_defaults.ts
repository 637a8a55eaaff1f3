import { defineDefaults } from '#command-base';

// These guards hold for every command in this folder.
export default defineDefaults({ guildOnly: true });
