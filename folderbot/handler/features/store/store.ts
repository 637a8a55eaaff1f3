import { inspect } from 'node:util';
import type { Awaitable } from 'discord.js';
import type { Store } from '../../basics/types/store';
import type { Backend, Json } from './backend';
import { Turns } from './turns';

/** A call's result. It travels in an object so that the key's next call need not wait for the disk. */
interface Pending {
  json: Json | Promise<Json>;
  saved?: Promise<void>;
}

/** What every backend shares: checking the input, and keeping the calls in order. */
export class ScopedStore implements Store {
  private readonly turns = new Turns();
  /** By `addressOf`, each key's newest write for as long as it is on its way. */
  private readonly unsaved = new Map<string, Pending>();
  /** Every change that has been asked for and is not finished. */
  private readonly changes = new Set<{ scope: string; key: string; done: Promise<void> }>();

  constructor(
    private readonly backend: Backend,
    private readonly onWrite: (scope: string, key: string) => void = () => {},
  ) {}

  async get<Value>(scope: string, key: string): Promise<Value | undefined> {
    return fromJson(await this.read(checked(scope, key), key));
  }

  async list<Value>(scope: string, prefix = ''): Promise<{ key: string; value: Value }[]> {
    return this.readAll(checked(scope, prefix), prefix);
  }

  async set(scope: string, key: string, value: unknown): Promise<void> {
    return this.change(checked(scope, key), key, toJson(value));
  }

  async delete(scope: string, key: string): Promise<void> {
    return this.change(checked(scope, key), key, undefined);
  }

  async update<Value>(scope: string, key: string, change: (old: Value | undefined) => Awaitable<Value>) {
    let next!: Value;
    await this.change(checked(scope, key), key, async (old) => {
      next = await this.turns.runFunction(addressOf(scope, key), () => change(fromJson(old)));
      return toJson(next);
    });
    return next;
  }

  /** The handler's own keys, in a scope that an author cannot name. */
  hidden(name: string) {
    const scope = `_${name}`;
    return {
      list: <Value>() => this.readAll<Value>(scope, ''),
      set: async (key: string, value: unknown) => this.change(scope, key, toJson(value)),
      delete: (key: string) => this.change(scope, key, undefined),
    };
  }

  /** Lets the writes that have begun finish. */
  async close(): Promise<void> {
    while (this.changes.size > 0) await Promise.allSettled([...this.changes].map(({ done }) => done));
    await this.backend.close?.();
  }

  private newest(scope: string, key: string): Pending {
    return this.unsaved.get(addressOf(scope, key)) ?? { json: this.backend.read(scope, key) };
  }

  private async read(scope: string, key: string): Promise<Json> {
    const { json, saved } = await this.turns.read(addressOf(scope, key), async () => this.newest(scope, key));
    // What could not be saved was never the value.
    return saved?.then(() => json).catch(() => this.backend.read(scope, key)) ?? json;
  }

  /** The keys that are being changed are read in their turns, so that a list holds up no other key. */
  private async readAll<Value>(scope: string, prefix: string): Promise<{ key: string; value: Value }[]> {
    const changes = [...this.changes].filter((change) => change.scope === scope && change.key.startsWith(prefix));
    const keys = [...new Set(changes.map(({ key }) => key))];
    const [stored, ...changed] = await Promise.all([
      this.backend.list(scope, prefix),
      ...keys.map(async (key) => [key, await this.read(scope, key)] as const),
    ]);
    return [...new Map([...stored, ...changed])]
      .filter(([, json]) => json !== undefined)
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([key, json]) => ({ key, value: fromJson(json) }));
  }

  private change(scope: string, key: string, next: Json | ((old: Json) => Promise<Json>)): Promise<void> {
    const address = addressOf(scope, key);
    let release: (() => void) | undefined;
    let write: Pending | undefined;
    const done = this.turns
      .write(address, async () => {
        release = await this.backend.hold?.(scope, () => this.turns.isNeeded(address));
        const json = typeof next === 'function' ? await next(await this.newest(scope, key).json) : next;
        write = { json, saved: this.backend.write(scope, key, json) };
        this.unsaved.set(address, write);
      })
      .then(() => write?.saved)
      .finally(() => {
        if (this.unsaved.get(address) === write) this.unsaved.delete(address);
        this.changes.delete(change);
        release?.();
        this.onWrite(scope, key);
      });
    const change = { scope, key, done };
    this.changes.add(change);
    return done;
  }
}

const addressOf = (scope: string, key: string) => `${scope} ${key}`;
const fromJson = (json: Json) => (json === undefined ? undefined : JSON.parse(json));

/** Gives the scope back. It becomes a file's name, so nothing else may pass. */
function checked(scope: unknown, key: unknown): string {
  if (typeof scope !== 'string' || !/^([1-9]\d{16,19}|global)$/.test(scope)) {
    throw new TypeError(
      `The store needs a server's ID, a user's ID or 'global' first, not ${inspect(scope)}. For a server, pass message.guild.id, in a command with guildOnly: true.`,
    );
  }
  if (typeof key !== 'string') throw new TypeError(`A key of the store must be a string, not ${inspect(key)}.`);
  return scope;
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
