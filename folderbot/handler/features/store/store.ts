import type { Awaitable } from 'discord.js';
import type { Store } from '../../basics/types/store';
import type { Backend, Change, Json } from './backend';
import { checked, returnedValue, returnedValues, toJson } from './input';
import { isPromise, Turns } from './turns';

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
  private readonly changes = new Set<{ scope: string; keys: string[]; done: Promise<void> }>();

  constructor(
    private readonly backend: Backend,
    private readonly onWrite: (scope: string, key: string) => void = () => {},
  ) {}

  async get<Value>(scope: string, key: string): Promise<Value | undefined> {
    return fromJson(await this.read(checked(scope, [key]), key));
  }

  async list<Value>(scope: string, prefix = ''): Promise<{ key: string; value: Value }[]> {
    return this.readAll(checked(scope, [prefix]), prefix);
  }

  async set(scope: string, key: string, value: unknown): Promise<void> {
    return this.change(checked(scope, [key]), [key], [toJson(value)]);
  }

  async delete(scope: string, key: string): Promise<void> {
    return this.change(checked(scope, [key]), [key], [undefined]);
  }

  readonly update: Store['update'] = async (
    scope: string,
    key: string | readonly string[],
    change: (old: never) => unknown,
  ) => {
    const isList = Array.isArray(key);
    const keys: string[] = isList ? [...key] : [key];
    let next: unknown;
    const toJsons = (values: unknown) => {
      next = values;
      return isList ? returnedValues(values, keys) : [returnedValue(values)];
    };
    await this.change(checked(scope, keys), keys, (old) => {
      if (typeof change !== 'function') {
        throw new TypeError('store.update() needs a function, as in (old = 0) => old + 1. To save a value, use set().');
      }
      const values = change((isList ? old.map(fromJson) : fromJson(old[0])) as never);
      return isPromise(values) ? Promise.resolve(values).then(toJsons) : toJsons(values);
    });
    return next as never;
  };

  /** The handler's own keys, in a scope that an author cannot name. A new name must also be added to `isScope`. */
  hidden(name: 'jobs') {
    const scope = `_${name}`;
    return {
      list: <Value>() => this.readAll<Value>(scope, ''),
      // As an update, it takes the lock first. So a database that has stalled is sent no value, and a write that
      // arrives late is refused once another has been made.
      set: async (key: string, value: unknown) => {
        const json = toJson(value);
        return this.change(scope, [key], () => [json]);
      },
      delete: (key: string) => this.change(scope, [key], [undefined]),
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
    const changing = [...this.changes].flatMap((change) => (change.scope === scope ? change.keys : []));
    const keys = [...new Set(changing)].filter((key) => key.startsWith(prefix));
    const [stored, ...changed] = await Promise.all([
      this.backend.list(scope, prefix),
      ...keys.map(async (key) => [key, await this.read(scope, key)] as const),
    ]);
    return [...new Map([...stored, ...changed])]
      .filter(([, json]) => json !== undefined)
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([key, json]) => ({ key, value: fromJson(json) }));
  }

  /** Saves all of the keys or none. `next` is their new values, or the way to get those from the old ones. */
  private change(scope: string, keys: string[], next: Json[] | ((old: Json[]) => Awaitable<Json[]>)): Promise<void> {
    const { backend, turns, unsaved } = this;
    const addresses = keys.map((key) => addressOf(scope, key));
    const reads = typeof next === 'function';
    let release: (() => void) | undefined;
    let writes: Pending[] = [];
    const done = turns
      .write(addresses, async (turn) => {
        release = await backend.hold?.(scope, { reads, isUrgent: () => turns.isNeeded(turn) });
        const old = reads ? await Promise.all(keys.map((key) => this.newest(scope, key).json)) : [];
        const jsons = reads ? await turns.runFunction(turn, () => next(old)) : next;
        const changes = keys.map((key, index): Change => [key, jsons[index]]);
        const saved = turns.begin(turn, () => backend.write(scope, changes));
        writes = jsons.map((json) => ({ json, saved }));
        for (const [index, address] of addresses.entries()) unsaved.set(address, writes[index]);
        return { saved };
      })
      .then(({ saved }) => saved)
      .finally(() => {
        for (const [index, address] of addresses.entries()) {
          if (unsaved.get(address) === writes[index]) unsaved.delete(address);
        }
        this.changes.delete(change);
        release?.();
        for (const key of keys) this.onWrite(scope, key);
      });
    const change = { scope, keys, done };
    this.changes.add(change);
    return done;
  }
}

const addressOf = (scope: string, key: string) => `${scope} ${key}`;
const fromJson = (json: Json) => (json === undefined ? undefined : JSON.parse(json));
