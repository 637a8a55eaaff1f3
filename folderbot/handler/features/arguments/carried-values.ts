// Sees to it that a value which a callback was given comes back the same from a button, or else not at all.
import { throwIfStop } from '../../basics/stop';
import type { Bot } from '../../basics/types/bot';
import type { CommandMessage } from '../../basics/types/message';
import type { Argument } from './argument';
import { restore } from './built-in-types';
import { isFailure } from './failure';
import type { Piece } from './input';
import { type Carried, EXACT, isSame, SIGN, textIf, UNRESTORABLE } from './serialize';

const ADVICE = 'Pass the text that it was read from, or wrap its type in withInput().';

/** A button cannot tell such a value from the same number or text given as input, unless `args` says so. */
export function markExact(all: Argument[], args: Record<string, unknown>): void {
  const changing = all.filter((argument) => mayChange(argument, args[argument.name]));
  if (changing.length > 0) Object.assign(args, { [EXACT]: new Map(changing.map(({ name }) => [name, args[name]])) });
}

function mayChange({ type, options, many, match }: Argument, value: unknown): unknown {
  if (value === undefined || value === null || match === 'flag') return false;
  if (many) return !Array.isArray(value); // A list is always exact, so this is a default of another kind.
  return !type.lossless || options.fallback || (typeof value === 'string' && type.parse?.(value.trim()) !== value);
}

/** What the argument's type makes of a piece. Text is input, wherever it comes from, unless it is exact. */
export function castPiece(argument: Argument, message: CommandMessage, piece: Piece): unknown {
  return piece.carried
    ? castCarried(argument, message, piece, piece.carried)
    : argument.type.cast(message, piece.value);
}

async function castCarried(
  argument: Argument,
  message: CommandMessage,
  piece: Piece,
  { serialized, exact }: Carried,
): Promise<unknown> {
  const { type, options } = argument;
  const isInput = !exact && textIf(SIGN.text, serialized) !== undefined;
  const value = throwIfStop(await (isInput ? type.cast(message, piece.value) : restore(type, message, serialized)));
  if (isSame(value, serialized)) return value;
  // A default need not be of the argument's type.
  if ((exact || isFailure(value)) && isSame(options.default, serialized)) return options.default;
  if (value === UNRESTORABLE) throw unrestorable(argument.name);
  if (exact && isFailure(value) && !type.lossless && !type.restore) {
    // The author's function may have its reasons, so this stays a refusal.
    (message.client as Bot).log(
      `The type of "${argument.name}" refused its own value from a button or a menu. ${ADVICE}`,
    );
  }
  return isFailure(value) || type.lossless ? value : assertSame(argument, piece, value);
}

export function assertSame({ name }: Argument, { carried }: Piece, value: unknown): unknown {
  if (carried?.exact && !isSame(value, carried.serialized)) throw unrestorable(name);
  return value;
}

export function unrestorable(name: string): Error {
  return new Error(
    `A button or a menu cannot bring the value for "${name}" back as it was. ${ADVICE} For a file, keep what you need in the store, and pass its key.`,
  );
}
