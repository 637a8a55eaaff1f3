import {
  type AutocompleteInteraction,
  RESTJSONErrorCodes as Codes,
  ApplicationCommandOptionType as Option,
} from 'discord.js';
import { kebabCase, shorten, truncate } from '../../basics/text';
import { withTimeout } from '../../basics/timers';
import type { Choice } from '../arguments/argument-options';
import type { SlashType } from '../arguments/built-in-types';
import type { HandlerBot, Listing } from '../commands/listing';
import { messageFor } from '../interactions/interaction-call';
import { slashTypeOf } from './slash-options';
import { commandFor } from './slash-request';

/** Suggestions cannot be deferred, and Discord waits three seconds for them. */
const DEADLINE = 2000;

type Suggestion = Exclude<Choice, string | number>;

export async function handleAutocomplete(interaction: AutocompleteInteraction, bot: HandlerBot): Promise<void> {
  const command = commandFor(interaction, bot);
  const started = performance.now();
  let suggestions: Suggestion[] = [];
  try {
    const onTimeout = () => {
      throw `It took more than ${DEADLINE} ms.`;
    };
    const refusal =
      interaction.channel || command?.isDataExecute ? command?.refusalFor(messageFor(interaction, {}), bot) : '';
    if (command && (await withTimeout(DEADLINE, refusal, onTimeout)) === undefined) {
      // A `{ data, execute }` command responds by itself.
      if (command.autocomplete) return void (await command.autocomplete(interaction));
      const timeLeft = DEADLINE - (performance.now() - started);
      suggestions = await withTimeout(timeLeft, suggest(command, interaction), onTimeout);
    }
  } catch (error) {
    bot.log(`${command?.file}: autocomplete for "${command?.name}" failed.`, error);
  }
  // Code that blocks the event loop also delays the timeout, so check the time again.
  if (interaction.responded || performance.now() - started > 2800) return;
  await interaction.respond(suggestions).catch(ignoreStale);
}

/** The response was too late, or discord.js retried it. Either way, the user has typed on. */
function ignoreStale(error: { code: number }): void {
  if (![Codes.UnknownInteraction, Codes.InteractionHasAlreadyBeenAcknowledged].includes(error.code)) throw error;
}

async function suggest(command: Listing, interaction: AutocompleteInteraction): Promise<Suggestion[]> {
  const { name, value } = interaction.options.getFocused(true);
  const argument = command.arguments.find((candidate) => kebabCase(candidate.name) === name);
  if (!argument?.options.autocomplete) return [];
  const slashType = slashTypeOf(argument);
  const choices = await argument.options.autocomplete(String(value), interaction);
  return choices.flatMap((choice) => toSuggestion(choice, slashType)).slice(0, 25);
}

/** The choice within Discord's limits for this option, or nothing if it cannot fit them. */
function toSuggestion(choice: Choice, { type, min_value = -Infinity, max_value = Infinity }: SlashType): Suggestion[] {
  const given = typeof choice === 'object' ? choice : { name: choice, value: choice };
  const name = shorten(String(given?.name ?? '').trim(), 100);
  const text = String(given?.value ?? '');
  if (!name || !text.trim()) return [];
  if (type === Option.String) return [{ name, value: truncate(text, 100) }];

  const value = Number(text);
  const isValidNumber =
    type === Option.Integer ? Number.isSafeInteger(value) : Math.abs(value) <= Number.MAX_SAFE_INTEGER;
  return isValidNumber && value >= min_value && value <= max_value ? [{ name, value }] : [];
}
