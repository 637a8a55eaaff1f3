// `bot.store`. A call passes through these layers, each of which opens with its own guarantees:
//
//   store.ts                validates the input, turns values into JSON, and keeps the writes that are not committed yet
//   key-queues.ts           orders the calls on each key, within this process
//   shared-backend.ts       shares one lock per scope among this process's changes, and batches them (group commit)
//   file-lock.ts, lease.ts  are that lock, between processes: for files.ts, and for sqlite.ts and database.ts
//
// An update (see `mutate`) waits to head its keys' queues, acquires the scope's lock, reads, runs the author's function,
// and hands the result to the backend. It then leaves the queues, so that the next call can build on the uncommitted value
// and join the same batch. It keeps its share of the lock until the commit. Reads are queued too, but take no lock.
//
// 1. Calls on a key take effect in the order in which they were made, awaited or not. key-queues.ts has the exceptions
//    for nested calls. Also, a set or a delete that a database server did not answer may still arrive, after later writes.
// 2. No update is lost, and an update of several keys is atomic, also between processes. MongoDB promises less: see its driver.
//    Reads take no lock, though, so a `list` may see only part of what another process commits meanwhile.
// 3. A write resolves only once it is committed, and `get` and `list` return only committed values. An update's function may
//    see an uncommitted value, but if that commit fails, so does the update.
//
// The playground's in-memory backend has no other processes to exclude, so it needs only the first two layers.
import type { Awaitable } from 'discord.js';
import type { Store } from '../../basics/types/store';
import type { Backend, Change, Json } from './backend';
import { toJson, updateResultsToJson, updateResultToJson, validateScopeAndKeys } from './input';
import { isPromise, KeyQueues } from './key-queues';

/** A key's value. If it comes from a write that is still in flight, `committed` is that write's outcome. */
interface Version {
  json: Json | Promise<Json>;
  committed?: Promise<void>;
}

export class ScopedStore implements Store {
  private readonly queues = new KeyQueues();
  /** By `idOf`, each key's latest write, until its commit has settled. */
  private readonly uncommitted = new Map<string, Version>();
  /** Every set, delete and update that has not finished, whether queued or running. */
  private readonly mutations = new Set<{ scope: string; keys: string[]; done: Promise<void> }>();

  constructor(
    private readonly backend: Backend,
    private readonly onWrite: (scope: string, key: string) => void = () => {},
  ) {}

  async get<Value>(scope: string, key: string): Promise<Value | undefined> {
    return fromJson(await this.read(validateScopeAndKeys(scope, [key]), key));
  }

  async list<Value>(scope: string, prefix = ''): Promise<{ key: string; value: Value }[]> {
    return this.readAll(validateScopeAndKeys(scope, [prefix]), prefix);
  }

  async set(scope: string, key: string, value: unknown): Promise<void> {
    return this.mutate(validateScopeAndKeys(scope, [key]), [key], [toJson(value)]);
  }

  async delete(scope: string, key: string): Promise<void> {
    return this.mutate(validateScopeAndKeys(scope, [key]), [key], [undefined]);
  }

  readonly update: Store['update'] = async (
    scope: string,
    key: string | readonly string[],
    updater: (old: never) => unknown,
  ) => {
    const isList = Array.isArray(key);
    const keys: string[] = isList ? [...key] : [key];
    let next: unknown;
    const toJsons = (values: unknown) => {
      next = values;
      return isList ? updateResultsToJson(values, keys) : [updateResultToJson(values)];
    };
    await this.mutate(validateScopeAndKeys(scope, keys), keys, (old) => {
      if (typeof updater !== 'function') {
        throw new TypeError('store.update() needs a function, as in (old = 0) => old + 1. To save a value, use set().');
      }
      const values = updater((isList ? old.map(fromJson) : fromJson(old[0])) as never);
      return isPromise(values) ? Promise.resolve(values).then(toJsons) : toJsons(values);
    });
    return next as never;
  };

  /** The handler's own keys, in a scope that an author cannot name. A new name must also be added to `isScope`. */
  hidden(name: 'jobs') {
    const scope = `_${name}`;
    return {
      list: <Value>() => this.readAll<Value>(scope, ''),
      // Written as an update, to acquire the lock first. So a stalled database is sent no value, and a write that arrives
      // late is fenced off once another has been made.
      set: async (key: string, value: unknown) => {
        const json = toJson(value);
        return this.mutate(scope, [key], () => [json]);
      },
      delete: (key: string) => this.mutate(scope, [key], [undefined]),
    };
  }

  /** Waits for every unfinished write, and then closes the backend. */
  async close(): Promise<void> {
    while (this.mutations.size > 0) await Promise.allSettled([...this.mutations].map(({ done }) => done));
    await this.backend.close?.();
  }

  private latest(scope: string, key: string): Version {
    return this.uncommitted.get(idOf(scope, key)) ?? { json: this.backend.read(scope, key) };
  }

  private async read(scope: string, key: string): Promise<Json> {
    const { json, committed } = await this.queues.read(idOf(scope, key), async () => this.latest(scope, key));
    // No dirty reads: wait for the commit, and if that fails, read what is stored.
    return committed?.then(() => json).catch(() => this.backend.read(scope, key)) ?? json;
  }

  /** Only the keys that are being changed are read through their queues, so that a list blocks no other key. */
  private async readAll<Value>(scope: string, prefix: string): Promise<{ key: string; value: Value }[]> {
    const changing = [...this.mutations].flatMap((mutation) => (mutation.scope === scope ? mutation.keys : []));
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

  /** Writes all of the keys or none. `next` is their new values, or an updater that computes those from the old ones. */
  private mutate(scope: string, keys: string[], next: Json[] | ((old: Json[]) => Awaitable<Json[]>)): Promise<void> {
    const { backend, queues, uncommitted } = this;
    const ids = keys.map((key) => idOf(scope, key));
    const readsFirst = typeof next === 'function';
    let releaseLock: (() => void) | undefined;
    let versions: Version[] = [];
    const done = queues
      .write(ids, async (entry) => {
        releaseLock = await backend.lock?.(scope, { readsFirst, hasPriority: () => queues.blocksUpdater(entry) });
        const old = readsFirst ? await Promise.all(keys.map((key) => this.latest(scope, key).json)) : [];
        const jsons = readsFirst ? await queues.runUpdater(entry, () => next(old)) : next;
        const changes = keys.map((key, index): Change => [key, jsons[index]]);
        const committed = queues.submit(entry, () => backend.write(scope, changes));
        versions = jsons.map((json) => ({ json, committed }));
        for (const [index, id] of ids.entries()) uncommitted.set(id, versions[index]);
        // Wrapped in an object, so that the entry leaves its queues without waiting for the commit.
        return { committed };
      })
      .then(({ committed }) => committed)
      .finally(() => {
        for (const [index, id] of ids.entries()) {
          if (uncommitted.get(id) === versions[index]) uncommitted.delete(id);
        }
        this.mutations.delete(mutation);
        releaseLock?.();
        for (const key of keys) this.onWrite(scope, key);
      });
    const mutation = { scope, keys, done };
    this.mutations.add(mutation);
    return done;
  }
}

const idOf = (scope: string, key: string) => `${scope} ${key}`;
const fromJson = (json: Json) => (json === undefined ? undefined : JSON.parse(json));
