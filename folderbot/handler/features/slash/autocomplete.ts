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
import { formOf } from './slash-options';
import { commandFor } from './slash-request';

/** Suggestions cannot be deferred, and Discord waits three seconds for them. */
const DEADLINE = 2000;

type Suggestion = Exclude<Choice, string | number>;

export async function handleAutocomplete(interaction: AutocompleteInteraction, bot: HandlerBot): Promise<void> {
  const command = commandFor(interaction, bot);
  const started = performance.now();
  let suggestions: Suggestion[] = [];
  try {
    const tooSlow = () => {
      throw `It took more than ${DEADLINE} ms.`;
    };
    const refusal =
      interaction.channel || command?.isDataExecute ? command?.refusalFor(messageFor(interaction, {}), bot) : '';
    if (command && (await withTimeout(DEADLINE, refusal, tooSlow)) === undefined) {
      // One of the guide's kind answers by itself.
      if (command.autocomplete) return void (await command.autocomplete(interaction));
      suggestions = await withTimeout(DEADLINE - (performance.now() - started), suggest(command, interaction), tooSlow);
    }
  } catch (error) {
    bot.log(`${command?.file}: autocomplete for "${command?.name}" failed.`, error);
  }
  // Work that blocks the process also holds up the deadline's timer.
  if (interaction.responded || performance.now() - started > 2800) return;
  await interaction.respond(suggestions).catch(unlessOvertaken);
}

/** It came too late, or discord.js sent the answer twice. Either way, the person has typed on. */
function unlessOvertaken(error: { code: number }): void {
  if (![Codes.UnknownInteraction, Codes.InteractionHasAlreadyBeenAcknowledged].includes(error.code)) throw error;
}

async function suggest(command: Listing, interaction: AutocompleteInteraction): Promise<Suggestion[]> {
  const { name, value } = interaction.options.getFocused(true);
  const argument = command.arguments.find((candidate) => kebabCase(candidate.name) === name);
  if (!argument?.options.autocomplete) return [];
  const form = formOf(argument);
  const choices = await argument.options.autocomplete(String(value), interaction);
  return choices.flatMap((choice) => fit(choice, form)).slice(0, 25);
}

/** The choice in a form that Discord takes, or nothing if there is none. */
function fit(choice: Choice, { type, min_value = -Infinity, max_value = Infinity }: SlashType): Suggestion[] {
  const given = typeof choice === 'object' ? choice : { name: choice, value: choice };
  const name = shorten(String(given?.name ?? '').trim(), 100);
  const text = String(given?.value ?? '');
  if (!name || !text.trim()) return [];
  if (type === Option.String) return [{ name, value: truncate(text, 100) }];

  const value = Number(text);
  const isKind = type === Option.Integer ? Number.isSafeInteger(value) : Math.abs(value) <= Number.MAX_SAFE_INTEGER;
  return isKind && value >= min_value && value <= max_value ? [{ name, value }] : [];
}
