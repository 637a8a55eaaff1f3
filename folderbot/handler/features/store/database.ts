// The backend for a database server, through one of drivers/. Each key is one entry: `{ "value": { "version": 1, "value": … } }`.
//
// 1. Connection pool: at most `poolSize` requests are in flight. The rest queue here and not in the driver, so the timeout
//    measures only the server's time.
// 2. Circuit breaker: when a request times out and no other has been answered lately, all requests fail fast until the
//    server responds to a probe.
// 3. A connection is replaced after any error. A failed request is never sent again, since it may have taken effect.
// 4. A commit waits for the scope's earlier reads, so it cannot overtake them through another pool slot.
import { createHash } from 'node:crypto';
import { errorMessage } from '../../basics/log';
import { Queue } from '../../basics/queue';
import { isObject } from '../../basics/rules';
import { withTimeout } from '../../basics/timers';
import { tryOrUndefined } from '../../basics/try-or-undefined';
import { type Change, escapedPrefix, FORMAT_VERSION, isScope, type Json } from './backend';
import {
  BULK_TIMEOUT,
  type Connection,
  type Driver,
  findPackage,
  type Package,
  type Row,
  TIMEOUT,
} from './drivers/driver';
import { Lease } from './lease';
import { patternsFor } from './scope-patterns';
import { type LockHandle, SharedBackend } from './shared-backend';
import { type Snapshot, type StoredEntry, toSnapshot } from './snapshot';

const TIMED_OUT = new Error(`No answer in ${TIMEOUT / 1000} seconds.`);
const WRONG_PASSWORD = /WRONGPASS|NOAUTH|authentication failed|bad auth|requires authentication|password must be/i;

type Entry = { version?: number; key?: string; value?: unknown };
type OpenConnection = Connection & { inFlight: number; error?: unknown };

export class DatabaseBackend extends SharedBackend {
  /** Small enough for a commit to finish well within the timeout. */
  protected override readonly maxBatchSize = 500;
  private readonly loadPackage: () => Package;
  /** One queue for each pool slot. Requests are dealt to the slots round-robin. */
  private readonly pool = new Queue();
  /** By scope, the reads that a commit must wait for. */
  private readonly pendingReads = new Queue();
  private connection?: OpenConnection;
  private requestCount = 0;
  private lastResponseAt = -Infinity;
  /** 'tripped' is the circuit breaker's open state. */
  private state: 'ready' | 'tripped' | 'closed' = 'ready';

  constructor(
    root: string,
    private readonly url: string,
    private readonly driver: Driver,
  ) {
    super();
    this.loadPackage = findPackage(root, driver);
  }

  async read(scope: string, key: string): Promise<Json> {
    const name = nameOf(scope, key);
    const response = this.request(({ get }) => get(name));
    const text = await this.beforeLaterWrites(scope, response);
    return typeof text === 'string' ? (jsonOf(entryOf(text)) ?? throwDamaged(name)) : undefined;
  }

  async list(scope: string, prefix: string): Promise<[string, string][]> {
    // Redis's wildcards and the others' regular expressions agree on backslashes and brackets. A hashed name may be any key's.
    const patterns = [
      escapedPrefix(prefix)
        .slice(0, 150)
        .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'),
      '[0-9a-f]',
    ];
    const found = await this.beforeLaterWrites(scope, Promise.all(patterns.map((start) => this.find(scope, start))));
    return found.flat().filter(([key]) => key.startsWith(prefix));
  }

  async check(): Promise<string | undefined> {
    await this.read('global', '');
    return this.state === 'closed' ? undefined : this.request(async ({ warning }) => warning?.());
  }

  async *snapshots(): AsyncGenerator<Snapshot> {
    const sizes = new Map<string, number>();
    let cursor: string | undefined;
    do {
      const page = await this.request(({ sizes }) => sizes(cursor), BULK_TIMEOUT);
      for (const [scope, bytes] of page.sizes) if (isScope(scope)) sizes.set(scope, (sizes.get(scope) ?? 0) + bytes);
      cursor = page.cursor;
    } while (cursor);

    for (const pattern of patternsFor([...sizes])) {
      const scopes = new Map<string, StoredEntry[]>();
      for (const row of await this.request(({ snapshot }) => snapshot(`folderbot:${pattern}`), BULK_TIMEOUT)) {
        const entry = fromRow(row);
        if (entry && !scopes.get(entry.scope)?.push(entry)) scopes.set(entry.scope, [entry]);
      }
      for (const [scope, stored] of scopes) if (isScope(scope)) yield toSnapshot(scope, stored);
    }
  }

  override async close(): Promise<void> {
    await super.close();
    // Not closed yet, so that the circuit breaker can still empty the pool if the server is silent.
    await this.pool.idle();
    this.state = 'closed';
    if (this.connection) await this.retire(this.connection);
  }

  protected createLockHandle(scope: string): LockHandle {
    return new Lease(scope, async (request) => {
      const changes = request.changes.map((change) => toEntry(scope, change));
      if (changes.length > 0) await this.pendingReads.add(async () => {}, scope);
      else if (this.driver.ignoresLocks) return 'ok';
      return this.request(({ commit }) => commit({ ...request, changes }));
    });
  }

  private beforeLaterWrites<Value>(scope: string, read: Promise<Value>): Promise<Value> {
    void this.pendingReads.add(() => read.catch(() => {}), scope);
    return read;
  }

  private async find(scope: string, pattern: string): Promise<[string, string][]> {
    const found: [string, string][] = [];
    let cursor: string | undefined;
    do {
      const page = await this.request(({ find }) => find(`folderbot:${scope}:${pattern}`, cursor));
      for (const row of page.rows) {
        const entry = fromRow(row);
        if (entry?.key !== undefined) found.push([entry.key, entry.json ?? throwDamaged(entry.name)]);
      }
      cursor = page.cursor;
    } while (cursor);
    return found;
  }

  /** Sends a request through the pool and the circuit breaker, and words its failure for the author. */
  private request<Value>(operation: (connection: Connection) => Promise<Value>, timeout = TIMEOUT): Promise<Value> {
    const send = () => (this.state === 'tripped' ? Promise.reject(TIMED_OUT) : this.send(operation, timeout));
    const slot = this.state === 'tripped' ? 'fail-fast' : String(this.requestCount++ % this.driver.poolSize);
    return this.pool.add(send, slot).catch((error) => {
      const reason = errorMessage(error);
      const cause = WRONG_PASSWORD.test(reason)
        ? `The user name or password is wrong, or missing. (${reason})`
        : reason;
      const advice = this.driver.advice?.find(([pattern]) => pattern.test(reason))?.[1];
      throw new Error(`The database of STORE_URL failed: ${cause}${advice ? `\n  ${advice}` : ''}`);
    });
  }

  private async send<Value>(operation: (connection: Connection) => Promise<Value>, timeout = TIMEOUT): Promise<Value> {
    this.connection ??= this.connect();
    const { connection } = this;
    connection.inFlight++;
    try {
      const answer = await withTimeout(timeout, operation(connection), () => {
        throw TIMED_OUT;
      });
      this.lastResponseAt = performance.now();
      return answer;
    } catch (error) {
      connection.error ??= error;
      // One slow request does not trip the breaker while others are being answered.
      const isUnresponsive = error === TIMED_OUT && performance.now() - this.lastResponseAt > TIMEOUT / 2;
      if (isUnresponsive) queueMicrotask(() => this.tripBreaker());
      throw error === TIMED_OUT ? error : connection.error;
    } finally {
      connection.inFlight--;
      if (connection.error || this.state === 'closed') void this.retire(connection);
    }
  }

  /** Makes every request fail fast, and probes the server until a probe ends in anything but a timeout. */
  private async tripBreaker(): Promise<void> {
    if (this.state !== 'ready') return;
    this.state = 'tripped';
    while (this.state === 'tripped') {
      const outcome = await this.send(({ get }) => get('folderbot:check')).catch((error) => error);
      if (outcome !== TIMED_OUT && this.state === 'tripped') this.state = 'ready';
    }
  }

  private connect(): OpenConnection {
    const onError = (error: unknown) => {
      connection.error ??= error;
      void this.retire(connection);
    };
    const connection: OpenConnection = { ...this.driver.connect(this.loadPackage(), this.url, onError), inFlight: 0 };
    return connection;
  }

  /** The next request makes a fresh connection, and this one is closed after its last request in flight. */
  private async retire(connection: OpenConnection): Promise<void> {
    if (this.connection === connection) this.connection = undefined;
    if (connection.inFlight === 0) await withTimeout(TIMEOUT, connection.close(), () => {}).catch(() => {});
  }
}

function entryOf(text: string): Entry {
  const entry: unknown = tryOrUndefined(() => JSON.parse(text).value);
  return isObject(entry) ? entry : {};
}

function toEntry(scope: string, [key, json]: Change): Change {
  const name = nameOf(scope, key);
  // A hash does not tell `list` what the key was.
  const hashed = name.endsWith('"') ? '' : `,"key":${JSON.stringify(key)}`;
  return [name, json && `{"value":{"version":${FORMAT_VERSION},"value":${json}${hashed}}}`];
}

function fromRow({ key: fullName, value: text }: Row): (StoredEntry & { scope: string }) | undefined {
  const [name, scope, escaped] = fullName.match(/folderbot:([^:]+):(.*)/s) ?? [];
  if (!name || typeof text !== 'string') return undefined;
  const entry = entryOf(text);
  const key = escaped.endsWith('"') ? tryOrUndefined(() => JSON.parse(escaped)) : entry.key;
  return { scope, name, text, key, json: jsonOf(entry) };
}

const jsonOf = ({ version, value }: Entry): Json => (version === FORMAT_VERSION ? JSON.stringify(value) : undefined);

function throwDamaged(name: string): never {
  throw new Error(`The database entry ${name} is damaged, or from a newer version of this bot.`);
}

/** A key's name in the database. JSON escapes the characters that PostgreSQL refuses, and a long key is hashed. */
function nameOf(scope: string, key: string): string {
  const escaped = JSON.stringify(key);
  return `folderbot:${scope}:${escaped.length <= 150 ? escaped : createHash('sha256').update(escaped).digest('hex')}`;
}
