// Validates the scopes, keys and values that an author passes to the store.
import { inspect } from 'node:util';
import { fieldsOf } from '../../basics/rules';
import { isPublicScope } from './backend';

const preview = (value: unknown) => inspect(value, { depth: -1, maxStringLength: 60, customInspect: false });
const hasId = (value: unknown) => typeof fieldsOf(value).id === 'string';

/** Returns the scope. It becomes a file's name, so only an ID or 'global' may pass. */
export function validateScopeAndKeys(scope: unknown, keys: readonly unknown[]): string {
  if (!isPublicScope(scope)) {
    const advice = hasId(scope)
      ? 'Add .id to it, as in message.guild.id.'
      : 'For a server, pass message.guild.id, in a command with guildOnly: true.';
    throw new TypeError(
      `The store needs a server's ID, a user's ID or 'global' first, not ${preview(scope)}. ${advice}`,
    );
  }
  const seen = new Set<unknown>();
  for (const key of keys) {
    if (typeof key !== 'string') {
      const advice = hasId(key) ? ' Add .id to it.' : '';
      throw new TypeError(`A key of the store must be a string, not ${preview(key)}.${advice}`);
    }
    if (seen.has(key)) {
      throw new TypeError(`store.update() was given the key ${preview(key)} twice. Check first that the keys differ.`);
    }
    seen.add(key);
  }
  return scope;
}

export function updateResultToJson(value: unknown): string {
  if (value !== undefined) return toJson(value);
  throw new TypeError(
    'The function given to store.update() returned nothing. End it with return and the new value, as in (list = []) => { list.push(1); return list; }',
  );
}

export function updateResultsToJson(values: unknown, keys: readonly string[]): string[] {
  if (!Array.isArray(values) || values.length !== keys.length) {
    const given = Array.isArray(values)
      ? `a list of ${values.length}`
      : values === undefined
        ? 'nothing'
        : preview(values);
    throw new TypeError(
      `The function given to store.update() returned ${given}. It must return a list of ${keys.length}: the new value of each key, as in return [a - 1, b + 1];`,
    );
  }
  return keys.map((key, index) => {
    if (values[index] !== undefined) return toJson(values[index]);
    throw new TypeError(
      `The function given to store.update() returned nothing for the key ${preview(key)}. Give it a value to start from, as in ([a = 0, b = 0]) => …`,
    );
  });
}

/** JSON.stringify would quietly turn NaN into null, a Map into {} and a Date into text. */
export function toJson(value: unknown): string {
  if (value === undefined) {
    throw new TypeError('The store takes only JSON values, not undefined. To remove a key, use delete().');
  }
  return JSON.stringify(value, function (this: Record<string, unknown>, key: string) {
    const item = this[key];
    if (isJson(item) || (item === undefined && !Array.isArray(this))) return item;
    const [, name = preview(item), advice] = NOT_JSON.find(([matches]) => matches(item)) ?? [];
    const where = key === '' ? '' : ` (at ${preview(key)})`;
    throw new TypeError(`The store takes only JSON values, not ${name}${where}. ${advice}`);
  });
}

const NOT_JSON: [matches: (item: unknown) => boolean, name: string | undefined, advice: string][] = [
  [(item) => item instanceof Date, 'a Date', 'Save date.getTime() or Date.now(), and read it with new Date(saved).'],
  [(item) => item instanceof Map, 'a Map', 'Save [...map], and read it with new Map(saved).'],
  [(item) => item instanceof Set, 'a Set', 'Save [...set], and read it with new Set(saved).'],
  [(item) => item instanceof Promise, 'a Promise', 'Put await before it.'],
  [(item) => typeof item === 'bigint', 'a bigint', 'Save String(number), and read it with BigInt(saved).'],
  [Number.isNaN, undefined, 'Was a number missing? A key starts as undefined, so write (old = 0) => old + 1.'],
  [hasId, undefined, 'Save its .id instead.'],
  [() => true, undefined, 'Use text, numbers, true, false, null, and lists or plain objects of those.'],
];

function isJson(item: unknown): boolean {
  if (typeof item !== 'object') return typeof item === 'string' || typeof item === 'boolean' || Number.isFinite(item);
  return item === null || Array.isArray(item) || [Object.prototype, null].includes(Object.getPrototypeOf(item));
}
