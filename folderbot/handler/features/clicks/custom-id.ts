// What a button or a menu carries: `fb1:count|from|5` is the version, the command, and then each name and its value.
// Old messages keep theirs for ever. To change the format, raise the version and go on reading this one.
import { quietly } from '../../basics/quietly';

const VERSION = '1';
/** Discord's 100, less room for the `.24` that tells the last of 25 twins from the first. */
export const LONGEST = 97;
const OURS = /^fb(\d+)(?:\.\d+)?:/;

export interface Address {
  command: string;
  values: [name: string, value: string][];
}

export function isOurs(customId: string): boolean {
  return OURS.test(customId);
}

/** Each field is escaped as in JSON, and a `|` in it is written `\/`. */
export function writeCustomId({ command, values }: Address): string {
  const fields = [command, ...values.flat()].map((text) => JSON.stringify(text).slice(1, -1).replaceAll('|', '\\/'));
  return `fb${VERSION}:${fields.join('|')}`;
}

/** Gives undefined for one that is damaged, or from a newer version. */
export function readCustomId(customId: string): Address | undefined {
  if (OURS.exec(customId)?.[1] !== VERSION) return undefined;
  const fields = quietly(() => customId.replace(OURS, '').split('|').map(readField));
  if (!fields || fields.length % 2 === 0) return undefined;
  const [command, ...rest] = fields;
  return { command, values: rest.flatMap((name, at): Address['values'] => (at % 2 ? [] : [[name, rest[at + 1]]])) };
}

function readField(field: string): string {
  return JSON.parse(`"${field.replace(/\\./g, (escaped) => (escaped === '\\/' ? '|' : escaped))}"`);
}

/** Another custom ID that does the same, since Discord takes each only once in a message. */
export function twinOf(customId: string, number: number): string {
  return customId.replace(OURS, `fb$1.${number}:`);
}
