// A data file: `{ "version": 1, "values": { … } }`, written with one key on each line.
import { isObject } from '../../basics/rules';
import { parseJson } from '../settings/read-json';
import { decodeText } from '../settings/read-text';
import { FORMAT_VERSION, type Json } from './backend';

export class DataFile {
  /** By key, its line in the file, so that saving is only joining them. */
  private readonly lines = new Map<string, string>();
  private readonly head: string;

  /** Throws if the file is invalid. Without `bytes`, it starts empty. */
  constructor(bytes?: Buffer) {
    const empty = { version: FORMAT_VERSION, values: {} };
    const parsed: unknown = bytes ? parseJson(quoteIds(decodeText(bytes))) : empty;
    const { values, ...head } = isObject(parsed) ? parsed : {};
    if (Number(head.version) > FORMAT_VERSION)
      throw new Error('It is from a newer version of this bot. Update the bot.');
    if (head.version !== FORMAT_VERSION || !isObject(values)) {
      throw new Error(`It must have the form ${JSON.stringify(empty)}.`);
    }
    this.head = JSON.stringify(head).slice(0, -1);
    for (const key in values) this.set(key, JSON.stringify(values[key]));
  }

  get(key: string): Json {
    return this.lines.get(key)?.slice(JSON.stringify(key).length + 1);
  }

  list(prefix: string): [string, string][] {
    return [...this.lines.keys()].filter((key) => key.startsWith(prefix)).map((key) => [key, this.get(key) as string]);
  }

  set(key: string, json: Json): void {
    if (json === undefined) this.lines.delete(key);
    else this.lines.set(key, `${JSON.stringify(key)}:${json}`);
  }

  toBytes(): Buffer {
    return Buffer.from(`${this.head},"values":{\n${[...this.lines.values()].join(',\n')}\n}}\n`);
  }
}

/** Quotes the bare IDs that JSON.parse would round. A number that the store wrote survives parsing, so it stays a number. */
function quoteIds(text: string): string {
  if (!/("\s*:|[,[])\s*\d{17}/.test(text)) return text;
  let inString = false;
  return text.replace(/\\.|"|[-\d][-+.\deE]{16,}/g, (token) => {
    if (token === '"') inString = !inString;
    return !inString && /^[1-9]\d+$/.test(token) && String(Number(token)) !== token ? `"${token}"` : token;
  });
}
