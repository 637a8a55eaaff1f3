// The custom ID of a button or a menu: `fb2:count|from#5` is the version, the command, and then each name with its
// serialized value (see arguments/round-trip.ts). Old messages keep their IDs for ever, so to change the format, raise
// the version and go on reading the earlier ones.
import { tryOrUndefined } from '../../basics/try-or-undefined';
import type { ButtonValue } from '../arguments/round-trip';
import { isSerialized, SIGIL } from '../arguments/serialize';

/** Discord's limit of 100, less room for a duplicate's suffix, which is at most `.24`. */
export const MAX_ID_LENGTH = 97;
const MANAGED_PREFIX = /^fb(\d+)(?:\.\d+)?:/;
/** What ends a name: a value's sigil, `=` before an exact value, or the `[` of an array, which is always exact. */
const END_OF_NAME = /[:#@&~=[]/g;

type NamedValue = [name: string, value: ButtonValue];

export interface CustomIdData {
  command: string;
  values: NamedValue[];
  /** Whether a menu's selections that look like numbers are numbers. It is written as a last field of `#` alone. */
  picksNumbers: boolean;
}

export const looksLikeNumber = (pick: string): boolean => String(Number(pick)) === pick;

export function isManaged(customId: string): boolean {
  return MANAGED_PREFIX.test(customId);
}

const escaped = (text: string): string => JSON.stringify(text).slice(1, -1);
const unescaped = (text: string): string => JSON.parse(`"${text}"`);

/** Each field is escaped as in JSON, and a `|` in it is written `\/`. */
export function writeCustomId({ command, values, picksNumbers }: CustomIdData): string {
  const fields = [escaped(command), ...values.map(writeValue), ...(picksNumbers ? [SIGIL.number] : [])];
  return `fb2:${fields.map((field) => field.replaceAll('|', '\\/')).join('|')}`;
}

function writeValue([name, { serialized, exact }]: NamedValue): string {
  const key = escaped(name).replace(END_OF_NAME, (character) => `\\u00${character.charCodeAt(0).toString(16)}`);
  return key + (Array.isArray(serialized) ? JSON.stringify(serialized) : (exact ? '=' : '') + escaped(serialized));
}

/** Returns undefined for an ID that is malformed, or from a newer version. */
export function readCustomId(customId: string): CustomIdData | undefined {
  const version = MANAGED_PREFIX.exec(customId)?.[1];
  const [command, ...fields] = customId
    .replace(MANAGED_PREFIX, '')
    .split('|')
    .map((field) => field.replace(/\\./g, (pair) => (pair === '\\/' ? '|' : pair)));
  return tryOrUndefined(() => {
    if (version === '1') return { command: unescaped(command), values: readV1Values(fields), picksNumbers: false };
    if (version !== '2') return undefined;
    const picksNumbers = fields.at(-1) === SIGIL.number;
    if (picksNumbers) fields.pop();
    return { command: unescaped(command), values: fields.map(readValue), picksNumbers };
  });
}

function readValue(field: string): NamedValue {
  const at = field.search(END_OF_NAME);
  const serialized = field[at] === '[' ? JSON.parse(field.slice(at)) : unescaped(field.slice(at).replace(/^=/, ''));
  if (at < 0 || !isSerialized(serialized)) throw new SyntaxError(`No value in "${field}".`);
  return [unescaped(field.slice(0, at)), { serialized, exact: '=['.includes(field[at]) }];
}

/** In version 1, as in `fb1:count|from|5`, a value is a field of its own, and always text. */
function readV1Values(fields: string[]): NamedValue[] {
  if (fields.length % 2) throw new SyntaxError('A name has no value.');
  const texts = fields.map(unescaped);
  return texts.flatMap((name, at): NamedValue[] =>
    at % 2 ? [] : [[name, { serialized: SIGIL.text + texts[at + 1] }]],
  );
}

/** An equivalent custom ID, since Discord requires each to be unique within a message. */
export function withDuplicateSuffix(customId: string, number: number): string {
  return customId.replace(MANAGED_PREFIX, `fb$1.${number}:`);
}
