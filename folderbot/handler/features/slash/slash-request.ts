import type { AutocompleteInteraction, ChatInputCommandInteraction } from 'discord.js';
import { messages } from '../../basics/messages';
import { kebabCase } from '../../basics/text';
import type { Values } from '../../basics/types/bot';
import type { HandlerBot, Listing } from '../commands/listing';
import { AVAILABLE_IN } from '../commands/redirect';
import type { InteractionRequest } from '../interactions/interaction-call';

/** The command or subcommand that an interaction is for. Discord may still list one that has been removed. */
export function commandFor(
  { commandName, options }: ChatInputCommandInteraction | AutocompleteInteraction,
  bot: HandlerBot,
): Listing | undefined {
  const path = [commandName, options.getSubcommandGroup(false), options.getSubcommand(false)].filter(Boolean).join(' ');
  const found = bot.commands.find(path, AVAILABLE_IN.slash);
  // A `{ data, execute }` command dispatches its own subcommands.
  return found?.text === '' || found?.command.isDataExecute ? found?.command : undefined;
}

export function slashRequest(interaction: ChatInputCommandInteraction, bot: HandlerBot): InteractionRequest {
  const command = commandFor(interaction, bot);
  if (!command) return { refusal: messages.removed };
  const given = interaction.options.data
    .flatMap((option) => option.options ?? option)
    .flatMap((option) => option.options ?? option);
  const values: Values = new Map();
  for (const { name, value } of given.filter((option) => option.value !== undefined)) {
    const argument = command.arguments.find((candidate) => kebabCase(candidate.name) === name);
    values.set(argument?.name ?? name, String(value).trim());
  }
  return { command, source: 'slash', values };
}
