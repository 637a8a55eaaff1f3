import { createHash } from 'node:crypto';
import { errorMessage } from '../../basics/log';
import { Queue } from '../../basics/queue';
import { withTimeout } from '../../basics/timers';
import { tryOrUndefined } from '../../basics/try-or-undefined';
import { type Change, escapedStart, FORMAT_VERSION, isScope, type Json } from './backend';
import {
  BULK_TIMEOUT,
  type Connection,
  type Driver,
  findPackage,
  type Package,
  type Row,
  TIMEOUT,
} from './drivers/driver';
import { type Claim, SharedBackend } from './holds';
import { Lease } from './lease';
import { patternsFor } from './scope-patterns';
import { type Snapshot, type StoredEntry, toSnapshot } from './snapshot';

const SILENCE = new Error(`No answer in ${TIMEOUT / 1000} seconds.`);
const WRONG_PASSWORD = /WRONGPASS|NOAUTH|authentication failed|bad auth|requires authentication|password must be/i;

type Entry = { version?: number; key?: string; value?: unknown };
type OpenConnection = Connection & { users: number; error?: unknown };

/** A database server, with one entry for each key: `{ "value": { "version": 1, "value": … } }`. */
export class DatabaseBackend extends SharedBackend {
  /** So that a save is quick enough not to be taken for silence. */
  protected override readonly fullBatch = 500;
  private readonly loadPackage: () => Package;
  private readonly lanes = new Queue();
  private readonly reads = new Queue();
  private connection?: OpenConnection;
  private requests = 0;
  private lastAnswer = -Infinity;
  private state: 'open' | 'silent' | 'closed' = 'open';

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
    const request = this.use(({ get }) => get(name));
    const text = await this.beforeLaterWrites(scope, request);
    return typeof text === 'string' ? (jsonOf(entryOf(text)) ?? throwDamaged(name)) : undefined;
  }

  async list(scope: string, prefix: string): Promise<[string, string][]> {
    // Redis's wildcards and the others' regular expressions agree on backslashes and brackets. A hash may be any key.
    const patterns = [
      escapedStart(prefix)
        .slice(0, 150)
        .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'),
      '[0-9a-f]',
    ];
    const found = await this.beforeLaterWrites(scope, Promise.all(patterns.map((start) => this.find(scope, start))));
    return found.flat().filter(([key]) => key.startsWith(prefix));
  }

  async check(): Promise<string | undefined> {
    await this.read('global', '');
    return this.state === 'closed' ? undefined : this.use(async ({ warning }) => warning?.());
  }

  async *snapshots(): AsyncGenerator<Snapshot> {
    const sizes = new Map<string, number>();
    let cursor: string | undefined;
    do {
      const page = await this.use(({ sizes }) => sizes(cursor), BULK_TIMEOUT);
      for (const [scope, bytes] of page.sizes) if (isScope(scope)) sizes.set(scope, (sizes.get(scope) ?? 0) + bytes);
      cursor = page.cursor;
    } while (cursor);

    for (const pattern of patternsFor([...sizes])) {
      const scopes = new Map<string, StoredEntry[]>();
      for (const row of await this.use(({ snapshot }) => snapshot(`folderbot:${pattern}`), BULK_TIMEOUT)) {
        const entry = fromRow(row);
        if (entry && !scopes.get(entry.scope)?.push(entry)) scopes.set(entry.scope, [entry]);
      }
      for (const [scope, stored] of scopes) if (isScope(scope)) yield toSnapshot(scope, stored);
    }
  }

  override async close(): Promise<void> {
    await super.close();
    this.state = 'closed';
    if (this.connection) await this.drop(this.connection);
  }

  protected claim(scope: string): Claim {
    return new Lease(scope, async (request) => {
      const changes = request.changes.map((change) => toEntry(scope, change));
      if (changes.length > 0) await this.reads.add(async () => {}, scope);
      else if (this.driver.ignoresLocks) return 'done';
      return this.use(({ commit }) => commit({ ...request, changes }));
    });
  }

  private beforeLaterWrites<Value>(scope: string, read: Promise<Value>): Promise<Value> {
    void this.reads.add(() => read.catch(() => {}), scope);
    return read;
  }

  private async find(scope: string, pattern: string): Promise<[string, string][]> {
    const found: [string, string][] = [];
    let cursor: string | undefined;
    do {
      const page = await this.use(({ find }) => find(`folderbot:${scope}:${pattern}`, cursor));
      for (const row of page.rows) {
        const entry = fromRow(row);
        if (entry?.key !== undefined) found.push([entry.key, entry.json ?? throwDamaged(entry.name)]);
      }
      cursor = page.cursor;
    } while (cursor);
    return found;
  }

  /** Requests wait here and not in the driver, so that only the database's own time counts against them. */
  private use<Value>(request: (connection: Connection) => Promise<Value>, timeout = TIMEOUT): Promise<Value> {
    const send = () => (this.state === 'silent' ? Promise.reject(SILENCE) : this.send(request, timeout));
    const lane = this.state === 'silent' ? 'failing' : String(this.requests++ % this.driver.lanes);
    return this.lanes.add(send, lane).catch((error) => {
      const reason = errorMessage(error);
      const cause = WRONG_PASSWORD.test(reason)
        ? `The user name or password is wrong, or missing. (${reason})`
        : reason;
      const advice = this.driver.advice?.find(([pattern]) => pattern.test(reason))?.[1];
      throw new Error(`The database of STORE_URL failed: ${cause}${advice ? `\n  ${advice}` : ''}`);
    });
  }

  private async send<Value>(request: (connection: Connection) => Promise<Value>, timeout = TIMEOUT): Promise<Value> {
    this.connection ??= this.connect();
    const { connection } = this;
    connection.users++;
    try {
      const answer = await withTimeout(timeout, request(connection), () => {
        throw SILENCE;
      });
      this.lastAnswer = performance.now();
      return answer;
    } catch (error) {
      connection.error ??= error;
      // One slow request among others that are answered is no silence.
      if (error === SILENCE && performance.now() - this.lastAnswer > TIMEOUT / 2) queueMicrotask(() => this.listen());
      throw error === SILENCE ? error : connection.error;
    } finally {
      connection.users--;
      if (connection.error || this.state === 'closed') void this.drop(connection);
    }
  }

  /** Every call fails at once, while this alone waits for the silence to end. */
  private async listen(): Promise<void> {
    if (this.state !== 'open') return;
    this.state = 'silent';
    while (this.state === 'silent') {
      const outcome = await this.send(({ get }) => get('folderbot:check')).catch((error) => error);
      if (outcome !== SILENCE && this.state === 'silent') this.state = 'open';
    }
  }

  private connect(): OpenConnection {
    const onError = (error: unknown) => {
      connection.error ??= error;
      void this.drop(connection);
    };
    const connection: OpenConnection = { ...this.driver.connect(this.loadPackage(), this.url, onError), users: 0 };
    return connection;
  }

  /** The next request makes a fresh connection, and this one ends with the last request that is using it. */
  private async drop(connection: OpenConnection): Promise<void> {
    if (this.connection === connection) this.connection = undefined;
    if (connection.users === 0) await withTimeout(TIMEOUT, connection.close(), () => {}).catch(() => {});
  }
}

const entryOf = (text: string): Entry => Object(tryOrUndefined(() => JSON.parse(text).value));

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

/** Any string makes a name that every database takes: JSON escapes what PostgreSQL refuses, and a long one is hashed. */
function nameOf(scope: string, key: string): string {
  const escaped = JSON.stringify(key);
  return `folderbot:${scope}:${escaped.length <= 150 ? escaped : createHash('sha256').update(escaped).digest('hex')}`;
}
