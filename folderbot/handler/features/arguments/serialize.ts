// An argument's value as a button carries it. The type that it is for makes it a value again, at the click.
import { Message } from 'discord.js';
import type { Command } from '../../basics/types/bot';
import { Failure } from './failure';

/** What can be serialized: the value of any built-in type, and of what the combinators make of those. */
export type Serializable =
  | string
  | number
  | bigint
  | boolean
  | Date
  | URL
  | Command
  | { id: string }
  | { tag: unknown; value: Serializable }
  | { input: string; value: Serializable }
  | readonly Serializable[];

/** A sign for the kind of value and then its text, as in `#5`, or a list of those. This is stored data. */
export type Serialized = string | Serialized[];
export const SIGN = { text: ':', number: '#', id: '@', message: '&', tag: '^', input: '<', other: '~' };

/** One value of a click. If it is `exact`, a callback was given it, and no other value may come of it. */
export interface Carried {
  serialized: Serialized;
  exact?: boolean;
}

/** The values of a click as text, like those of a slash command. Beside each text is what it stands for. */
export class ClickValues extends Map<string, string | string[]> {
  readonly carried = new Map<string, Carried[]>();
}

/** The words of a command without an `args` object, if a button was given them as a list. */
export function wordsCarried(values: unknown): string[] | undefined {
  const [input] = (values instanceof ClickValues && values.carried.get('input')) || [];
  return Array.isArray(input?.serialized) ? input.serialized.map(phraseOf) : undefined;
}

/** On `args`, the values that might not come back the same from their text. It is a key, so that `{ ...args }` has it too. */
export const EXACT = Symbol('values that a button must bring back unchanged');

/** What a type gives for a value that it has no way to make again. */
export const UNRESTORABLE = new Failure('unrestorable');

/** Gives undefined for what is not Serializable. */
export function serialize(value: unknown): Serialized | undefined {
  if (typeof value === 'string') return SIGN.text + value;
  if (typeof value === 'number') return SIGN.number + value;
  if (typeof value === 'boolean' || typeof value === 'bigint' || value instanceof URL) return SIGN.other + value;
  if (typeof value !== 'object' || !value) return undefined;
  if (value instanceof Message) return `${SIGN.message}${value.channelId}-${value.id}`;
  if (value instanceof Date) {
    const seconds = value.getTime() / 1000;
    if (Number.isNaN(seconds)) return undefined;
    return SIGN.other + (Number.isInteger(seconds) ? `<t:${seconds}>` : value.toISOString());
  }
  if ('id' in value && value.id !== undefined) return SIGN.id + value.id;
  if ('subcommands' in value && 'name' in value) return SIGN.other + value.name;
  // A RegExp's match is made again from the text that it was found in.
  if (Array.isArray(value)) return 'input' in value ? SIGN.other + value.input : listOf(value.map(serialize));
  if (!('value' in value) || Object.keys(value).length !== 2) return undefined;
  if ('tag' in value) return listOf([SIGN.tag + String(value.tag), serialize(value.value)]);
  return 'input' in value ? listOf([SIGN.input + value.input, serialize(value.value)]) : undefined;
}

const listOf = (items: (Serialized | undefined)[]) => (items.includes(undefined) ? undefined : (items as Serialized[]));

export function isSerialized(value: unknown): value is Serialized {
  if (Array.isArray(value)) return value.every(isSerialized);
  return typeof value === 'string' && Object.values(SIGN).includes(value[0]);
}

export const isSame = (value: unknown, serialized: Serialized): boolean =>
  JSON.stringify(serialize(value)) === JSON.stringify(serialized);

/** Its text, if it is of this kind. */
export const textIf = (sign: string, serialized: Serialized | undefined): string | undefined =>
  typeof serialized === 'string' && serialized[0] === sign ? serialized.slice(1) : undefined;

/** The phrase that a type gets if it has no `restore` for this. For a message, that is its ID alone. */
export function phraseOf(serialized: Serialized): string {
  if (Array.isArray(serialized)) return serialized.map(phraseOf).join(' ');
  return textIf(SIGN.message, serialized)?.split('-')[1] ?? serialized.slice(1);
}
