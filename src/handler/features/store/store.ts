import { inspect } from 'node:util';
import type { Awaitable } from 'discord.js';
import { within } from '../../basics/deadline';
import { Queue } from '../../basics/queue';
import type { Store } from '../../basics/types/store';

/** Where the values are kept. They pass as JSON text, so that nobody holds a reference into stored data. */
export interface Backend {
  read(guildId: string, key: string): Promise<string | undefined>;
  /** Resolves once the change is safe. `undefined` deletes. */
  write(guildId: string, key: string, json: string | undefined): Promise<void>;
  close?(): Promise<void>;
}

/** Stored beside the data. Raise it only together with a way to read the formats before it. */
export const FORMAT_VERSION = 1;

const LONGEST_UPDATE = 10_000;

/** What every backend shares: checking the input, and making the changes to one key take turns. */
export class GuildStore implements Store {
  private readonly turns = new Queue();

  constructor(
    private readonly backend: Backend,
    private readonly onWrite: (guildId: string, key: string) => void = () => {},
  ) {}

  async get<Value>(guildId: string, key: string): Promise<Value | undefined> {
    checkAddress(guildId, key);
    const json = await this.backend.read(guildId, key);
    return json === undefined ? undefined : JSON.parse(json);
  }

  async set(guildId: string, key: string, value: unknown): Promise<void> {
    const json = toJson(value);
    return this.inTurn(guildId, key, () => this.write(guildId, key, json));
  }

  delete(guildId: string, key: string): Promise<void> {
    return this.inTurn(guildId, key, () => this.write(guildId, key, undefined));
  }

  update<Value>(guildId: string, key: string, change: (old: Value | undefined) => Awaitable<Value>): Promise<Value> {
    return this.inTurn(guildId, key, async () => {
      const next = await within<Value>(LONGEST_UPDATE, Promise.resolve(change(await this.get(guildId, key))), () => {
        throw new Error(
          'The function given to store.update() took too long. It must not write to the key that it updates.',
        );
      });
      await this.write(guildId, key, toJson(next));
      return next;
    });
  }

  /** Lets the writes that have begun finish. */
  async close(): Promise<void> {
    await this.turns.idle();
    await this.backend.close?.();
  }

  private async inTurn<Value>(guildId: string, key: string, job: () => Promise<Value>): Promise<Value> {
    checkAddress(guildId, key);
    return this.turns.add(job, `${guildId} ${key}`);
  }

  private write(guildId: string, key: string, json: string | undefined): Promise<void> {
    return this.backend.write(guildId, key, json).finally(() => this.onWrite(guildId, key));
  }
}

function checkAddress(guildId: unknown, key: unknown): void {
  if (typeof guildId !== 'string' || !/^[1-9]\d{16,19}$/.test(guildId)) {
    throw new TypeError(
      `The store needs a server's ID first, not ${inspect(guildId)}. Pass message.guild.id, in a command with guildOnly: true.`,
    );
  }
  if (typeof key !== 'string') throw new TypeError(`A key of the store must be a string, not ${inspect(key)}.`);
}

/** JSON.stringify would quietly turn NaN into null, a Map into {} and a Date into text. */
function toJson(value: unknown): string {
  return JSON.stringify(value, function (this: Record<string, unknown>, key: string) {
    const item = this[key];
    const isOptionalField = item === undefined && key !== '' && !Array.isArray(this);
    if (isOptionalField || isJson(item)) return item;
    throw new TypeError(
      `The store takes only JSON values, not ${inspect(item, { depth: -1 })}. To remove a key, use delete().`,
    );
  });
}

function isJson(item: unknown): boolean {
  if (typeof item !== 'object') return typeof item === 'string' || typeof item === 'boolean' || Number.isFinite(item);
  return item === null || Array.isArray(item) || [Object.prototype, null].includes(Object.getPrototypeOf(item));
}
