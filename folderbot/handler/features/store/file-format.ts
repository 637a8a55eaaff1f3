// A data file: `{ "version": 1, "values": { … } }`, written with one key on each line.
import { parseJson } from '../settings/read-json';
import { decodeText } from '../settings/read-text';
import { FORMAT_VERSION, type Json } from './backend';

export class Contents {
  /** By key, its line in the file, so that saving is only joining them. */
  private readonly lines = new Map<string, string>();
  private readonly head: string;

  /** Throws what is wrong with the file. No bytes is no file. */
  constructor(bytes?: Buffer) {
    const empty = { version: FORMAT_VERSION, values: {} };
    const { values, ...head } = bytes ? Object(parseJson(quoteIds(decodeText(bytes)))) : empty;
    if (head.version > FORMAT_VERSION) throw new Error('It is from a newer version of this bot. Update the bot.');
    if (head.version !== FORMAT_VERSION || !values || Object.getPrototypeOf(values) !== Object.prototype) {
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

/** An ID that a number would round becomes text. A number that the store wrote comes back as it was, so it stays one. */
function quoteIds(text: string): string {
  if (!/("\s*:|[,[])\s*\d{17}/.test(text)) return text;
  let inString = false;
  return text.replace(/\\.|"|[-\d][-+.\deE]{16,}/g, (token) => {
    if (token === '"') inString = !inString;
    return !inString && /^[1-9]\d+$/.test(token) && String(Number(token)) !== token ? `"${token}"` : token;
  });
}
