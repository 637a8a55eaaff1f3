// What a button or a menu carries: `fb2:count|from#5` is the version, the command, and then each name with its value.
// Old messages keep theirs for ever. To change the format, raise the version and go on reading the earlier ones.
import { tryOrUndefined } from '../../basics/try-or-undefined';
import { type Carried, isSerialized, SIGN } from '../arguments/serialize';

/** Discord's 100, less room for the `.24` that tells the last of 25 twins from the first. */
export const LONGEST = 97;
const OURS = /^fb(\d+)(?:\.\d+)?:/;
/** What ends a name: the sign of a value, `=` before an exact one, or the `[` of a list, which is always exact. */
const END_OF_NAME = /[:#@&~=[]/g;

export interface CustomIdData {
  command: string;
  values: [name: string, value: Carried][];
  /** Whether a menu's picks are numbers, where they look so. It is written as a last field of `#` alone. */
  picksNumbers: boolean;
}

export const looksLikeNumber = (pick: string): boolean => String(Number(pick)) === pick;

export function isOurs(customId: string): boolean {
  return OURS.test(customId);
}

const escaped = (text: string): string => JSON.stringify(text).slice(1, -1);
const unescaped = (text: string): string => JSON.parse(`"${text}"`);

/** Each field is escaped as in JSON, and a `|` in it is written `\/`. */
export function writeCustomId({ command, values, picksNumbers }: CustomIdData): string {
  const fields = [escaped(command), ...values.map(writeValue), ...(picksNumbers ? [SIGN.number] : [])];
  return `fb2:${fields.map((field) => field.replaceAll('|', '\\/')).join('|')}`;
}

function writeValue([name, { serialized, exact }]: CustomIdData['values'][0]): string {
  const key = escaped(name).replace(END_OF_NAME, (sign) => `\\u00${sign.charCodeAt(0).toString(16)}`);
  return key + (Array.isArray(serialized) ? JSON.stringify(serialized) : (exact ? '=' : '') + escaped(serialized));
}

/** Gives undefined for one that is damaged, or from a newer version. */
export function readCustomId(customId: string): CustomIdData | undefined {
  const version = OURS.exec(customId)?.[1];
  const [command, ...fields] = customId
    .replace(OURS, '')
    .split('|')
    .map((field) => field.replace(/\\./g, (pair) => (pair === '\\/' ? '|' : pair)));
  const picksNumbers = version === '2' && fields.at(-1) === SIGN.number;
  return tryOrUndefined(() => {
    const values = version === '1' ? readPairs(fields) : fields.slice(0, picksNumbers ? -1 : undefined).map(readValue);
    return version === '1' || version === '2' ? { command: unescaped(command), values, picksNumbers } : undefined;
  });
}

function readValue(field: string): CustomIdData['values'][0] {
  const at = field.search(END_OF_NAME);
  const serialized = field[at] === '[' ? JSON.parse(field.slice(at)) : unescaped(field.slice(at).replace(/^=/, ''));
  if (at < 0 || !isSerialized(serialized)) throw new SyntaxError(`No value in "${field}".`);
  return [unescaped(field.slice(0, at)), { serialized, exact: '=['.includes(field[at]) }];
}

/** In version 1, as in `fb1:count|from|5`, a value is a field of its own, and always text. */
function readPairs(fields: string[]): CustomIdData['values'] {
  if (fields.length % 2) throw new SyntaxError('A name has no value.');
  const texts = fields.map(unescaped);
  return texts.flatMap((name, at): CustomIdData['values'] =>
    at % 2 ? [] : [[name, { serialized: SIGN.text + texts[at + 1] }]],
  );
}

/** Another custom ID that does the same, since Discord takes each only once in a message. */
export function withDuplicateSuffix(customId: string, number: number): string {
  return customId.replace(OURS, `fb$1.${number}:`);
}
