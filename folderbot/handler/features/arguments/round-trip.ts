// The round trip of argument values through a button or a menu, as in `button('Again', 'roll', args)`.
//
// A value in a button is one of two things. It is *input* if the author wrote it: '10m' is parsed as if it were typed.
// It is *exact* if a callback was given it: it must come back unchanged, or else the click throws. The two can look
// alike (is 5 what a `compose` takes, or what it returned?), so the steps are:
//
// 1. After parsing, `markExact` lists on `args` each value that parsing a second time might change.
// 2. `button` serializes each value (serialize.ts) into the custom ID (clicks/custom-id.ts), and flags those on the
//    list. An array is always flagged.
// 3. At the click, `ClickValues` holds them as text, like slash options, with the serialized form beside that. An exact
//    value that equals the argument's default is not parsed at all, since a default need not be of the argument's type.
// 4. `castCandidate` rebuilds each through its type's `deserialize`, or else its `cast`, so the type's checks always
//    run. Then it serializes an exact value again, and compares. A `lossless` type is trusted without that, which lets
//    an author's array hold input, as in ['10m', '1h'].
import { throwIfStop } from '../../basics/stop';
import type { Bot } from '../../basics/types/bot';
import type { CommandMessage } from '../../basics/types/message';
import type { Argument } from './argument';
import type { ArgumentType } from './built-in-types';
import { Failure, isFailure } from './failure';
import type { Candidate } from './input';
import { phraseOf, type Serialized, SIGIL, serializesTo, textAfter } from './serialize';

/** One value in a custom ID. */
export interface ButtonValue {
  serialized: Serialized;
  exact?: boolean;
}

/** The key on `args` of a Map of its exact values, by name. It is enumerable, so that `{ ...args }` copies it. */
export const EXACT = Symbol('values that a button must bring back unchanged');

/** What `deserialize` returns for a value that the type cannot rebuild. It is the author's error, not the user's. */
export const NOT_DESERIALIZABLE = new Failure('unrestorable');

const ADVICE = 'Pass the text that it was read from, or wrap its type in withInput().';

export function markExact(all: Argument[], args: Record<string, unknown>): void {
  const changing = all.filter((argument) => mayChange(argument, args[argument.name]));
  if (changing.length > 0) Object.assign(args, { [EXACT]: new Map(changing.map(({ name }) => [name, args[name]])) });
}

/** Whether this value, taken as input, might be parsed into another. */
function mayChange({ type, options, isArray, match }: Argument, value: unknown): unknown {
  if (value === undefined || value === null || match === 'flag') return false;
  if (isArray) return !Array.isArray(value); // An array is flagged anyway. Anything else is the argument's default.
  return !type.lossless || options.fallback || (typeof value === 'string' && type.parse?.(value.trim()) !== value);
}

const isText = (serialized: Serialized): boolean => textAfter(SIGIL.text, serialized) !== undefined;

/** The values of a click as text, by argument name. */
export class ClickValues extends Map<string, string | string[]> {
  /** The serialized form of each text, at the same name and index. */
  readonly buttonValues = new Map<string, ButtonValue[]>();
  /** The arguments that were given their own default. The parser treats them as absent, but menus and forms do not. */
  readonly defaulted = new Set<string>();

  /** An argument that takes many values gets each item of an array, or each phrase of a text. */
  add(name: string, { serialized, exact }: ButtonValue, argument?: Argument): void {
    const { isArray, options } = argument ?? {};
    const text = exact ? phraseOf(serialized) : phraseOf(serialized).trim();
    if (!exact && !text) return;
    if (exact && options?.otherwise === undefined && serializesTo(options?.default, serialized))
      this.defaulted.add(name);
    if (isArray && !exact && isText(serialized)) return void this.set(name, text);
    const items = isArray && Array.isArray(serialized) ? serialized : [serialized];
    this.set(name, items === serialized ? items.map(phraseOf) : [text]);
    this.buttonValues.set(
      name,
      items.map((item) => ({ serialized: item, exact })),
    );
  }
}

/** The words of a command without an `args` object, if its button was given them as an array. */
export function wordsFromButton(values: unknown): string[] | undefined {
  const [input] = (values instanceof ClickValues && values.buttonValues.get('input')) || [];
  return Array.isArray(input?.serialized) ? input.serialized.map(phraseOf) : undefined;
}

/** The counterpart of `type.cast` for a serialized value. An array has no phrase to fall back on. */
export async function deserialize(
  type: ArgumentType,
  message: CommandMessage,
  serialized: Serialized,
): Promise<unknown> {
  const value = await type.deserialize?.(message, serialized);
  return value ?? (Array.isArray(serialized) ? NOT_DESERIALIZABLE : type.cast(message, phraseOf(serialized)));
}

/** Runs a candidate through its argument's type. It is not async, so that typed text costs no extra promise. */
export function castCandidate(argument: Argument, message: CommandMessage, candidate: Candidate): unknown {
  return candidate.buttonValue
    ? castButtonValue(argument, message, candidate, candidate.buttonValue)
    : argument.type.cast(message, candidate.value);
}

async function castButtonValue(
  argument: Argument,
  message: CommandMessage,
  candidate: Candidate,
  { serialized, exact }: ButtonValue,
): Promise<unknown> {
  const { name, type, options } = argument;
  const value = throwIfStop(
    await (!exact && isText(serialized) ? type.cast(message, candidate.value) : deserialize(type, message, serialized)),
  );
  if (serializesTo(value, serialized)) return value;
  // A default that was passed alone, or that `markExact` saw no need to list, may be out of the type's range.
  if (isFailure(value) && serializesTo(options.default, serialized)) return options.default;
  if (value === NOT_DESERIALIZABLE) throw roundTripError(name);
  if (!isFailure(value)) return type.lossless ? value : assertRoundTrip(argument, candidate, value);
  // An author's function may reject its own result for a good reason, so this stays a refusal.
  if (exact && !type.lossless && !type.deserialize) {
    (message.client as Bot).log(`The type of "${name}" refused its own value from a button or a menu. ${ADVICE}`);
  }
  return value;
}

/** Returns the value, unless the candidate was exact and has become something else. */
export function assertRoundTrip({ name }: Argument, { buttonValue }: Candidate, value: unknown): unknown {
  if (buttonValue?.exact && !serializesTo(value, buttonValue.serialized)) throw roundTripError(name);
  return value;
}

export function roundTripError(name: string): Error {
  return new Error(
    `A button or a menu cannot bring the value for "${name}" back as it was. ${ADVICE} For a file, keep what you need in the store, and pass its key.`,
  );
}
