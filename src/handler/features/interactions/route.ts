import type { Interaction } from 'discord.js';
import type { Bot } from '../../basics/types/bot';
import { handleAutocomplete } from '../slash/autocomplete';
import { handleSlash } from './interaction-call';

export async function handleInteraction(interaction: Interaction, bot: Bot): Promise<void> {
  if (interaction.isChatInputCommand()) await handleSlash(interaction, bot);
  else if (interaction.isAutocomplete()) await handleAutocomplete(interaction, bot);
}
