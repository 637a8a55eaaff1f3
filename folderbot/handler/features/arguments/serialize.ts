// The serialized form of an argument's value in a custom ID. round-trip.ts explains how it is used.
import { Message } from 'discord.js';
import type { Command } from '../../basics/types/bot';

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

/** A sigil for the kind of value and then its text, as in `#5`, or an array of those. This is a stored format. */
export type Serialized = string | Serialized[];
export const SIGIL = { text: ':', number: '#', id: '@', message: '&', tag: '^', input: '<', other: '~' };

/** Returns undefined for a value that is not Serializable. */
export function serialize(value: unknown): Serialized | undefined {
  if (typeof value === 'string') return SIGIL.text + value;
  if (typeof value === 'number') return SIGIL.number + value;
  if (typeof value === 'boolean' || typeof value === 'bigint' || value instanceof URL) return SIGIL.other + value;
  if (typeof value !== 'object' || !value) return undefined;
  if (value instanceof Message) return `${SIGIL.message}${value.channelId}-${value.id}`;
  if (value instanceof Date) {
    const seconds = value.getTime() / 1000;
    if (Number.isNaN(seconds)) return undefined;
    return SIGIL.other + (Number.isInteger(seconds) ? `<t:${seconds}>` : value.toISOString());
  }
  if ('id' in value && value.id !== undefined) return SIGIL.id + value.id;
  if ('subcommands' in value && 'name' in value) return SIGIL.other + value.name;
  // A RegExp's match is serialized as its input, and matched again at the click.
  if (Array.isArray(value)) return 'input' in value ? SIGIL.other + value.input : listOf(value.map(serialize));
  if (!('value' in value) || Object.keys(value).length !== 2) return undefined;
  if ('tag' in value) return listOf([SIGIL.tag + String(value.tag), serialize(value.value)]);
  return 'input' in value ? listOf([SIGIL.input + value.input, serialize(value.value)]) : undefined;
}

const listOf = (items: (Serialized | undefined)[]) => (items.includes(undefined) ? undefined : (items as Serialized[]));

export function isSerialized(value: unknown): value is Serialized {
  if (Array.isArray(value)) return value.every(isSerialized);
  return typeof value === 'string' && Object.values(SIGIL).includes(value[0]);
}

export const serializesTo = (value: unknown, serialized: Serialized): boolean =>
  JSON.stringify(serialize(value)) === JSON.stringify(serialized);

/** The text after the sigil, or undefined if the value is of another kind. */
export const textAfter = (sigil: string, serialized: Serialized | undefined): string | undefined =>
  typeof serialized === 'string' && serialized[0] === sigil ? serialized.slice(1) : undefined;

/** The phrase for `cast`, when a type's `deserialize` does not handle the value. For a message, it is the ID alone. */
export function phraseOf(serialized: Serialized): string {
  if (Array.isArray(serialized)) return serialized.map(phraseOf).join(' ');
  return textAfter(SIGIL.message, serialized)?.split('-')[1] ?? serialized.slice(1);
}
