import { defineEvent } from '#command-base';
import { handleAutocomplete } from '../slash/autocomplete';
import { handleSlash } from '../slash/slash-call';

export default defineEvent({
  event: 'interactionCreate',
  callback: async (interaction, bot) => {
    if (interaction.isChatInputCommand()) await handleSlash(interaction, bot);
    else if (interaction.isAutocomplete()) await handleAutocomplete(interaction, bot);
  },
});
