// The bot's own sentences, where you want other words. The rest stay as they are. Your editor lists all the keys.
import { defineMessages } from '#folderbot';

export const messages = defineMessages({
  // permissions: 'Staff only!',
  // role: (name) => `That is for the ${name} role.`,
  // expected: { number: 'a figure' },
});
