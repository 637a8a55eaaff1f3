import { createHash } from 'node:crypto';
import { within } from '../../basics/deadline';
import { reasonOf } from '../../basics/log';
import { Queue } from '../../basics/queue';
import { type Adapter, adapterFor, type Driver, TIMEOUT } from './adapters';
import { type Backend, type Change, FORMAT_VERSION, type Json } from './backend';

const SILENCE = new Error(`No answer in ${TIMEOUT / 1000} seconds.`);

type Entry = { version?: number; key?: string; value?: unknown };
type Connection = Driver & { keyv: ReturnType<typeof require>; users: number; error?: unknown };

/** One entry for each key, through Keyv: `{ "version": 1, "value": … }`. */
export class DatabaseBackend implements Backend {
  private readonly adapter: Adapter;
  private readonly lanes = new Queue();
  private readonly reads = new Queue();
  private readonly writes = new Queue();
  /** A key's newest entry replaces one that is still waiting, so a busy counter needs few requests. */
  private readonly unsent = new Map<string, { entry?: Entry; saved: Promise<void> }>();
  private connection?: Connection;
  private requests = 0;
  private lastAnswer = -Infinity;
  private state: 'open' | 'silent' | 'closed' = 'open';

  constructor(private readonly url: string) {
    this.adapter = adapterFor(url);
  }

  async read(scope: string, key: string): Promise<Json> {
    const name = nameOf(scope, key);
    const request = this.use<Entry | undefined>(({ keyv }) => keyv.get(name));
    const entry = await this.beforeLaterWrites(scope, request);
    return entry === undefined ? undefined : jsonOf(name, entry);
  }

  async list(scope: string, prefix: string): Promise<[string, string][]> {
    // Half of an emoji would be escaped, which it is not in a key that has the whole.
    const start = JSON.stringify(prefix.replace(/[\ud800-\udbff]$/, '')).slice(0, -1);
    // Redis's wildcards and the others' regular expressions agree on backslashes and brackets. A hash may be any key.
    const patterns = [start.slice(0, 150).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), '[0-9a-f]'];
    const found = await this.beforeLaterWrites(scope, Promise.all(patterns.map((start) => this.find(scope, start))));
    return found.flat().filter(([key]) => key.startsWith(prefix));
  }

  async write(scope: string, changes: Change[]): Promise<void> {
    await Promise.all(changes.map(([key, json]) => this.writeKey(scope, key, json)));
  }

  private writeKey(scope: string, key: string, json: Json): Promise<void> {
    const name = nameOf(scope, key);
    // A hash does not tell `list` what the key was.
    const hashed = name.endsWith('"') ? {} : { key };
    const entry = json ? { version: FORMAT_VERSION, value: JSON.parse(json), ...hashed } : undefined;
    const earlierReads = this.reads.add(async () => {}, scope);
    const send = async () => {
      await earlierReads;
      const newest = this.unsent.get(name)?.entry;
      this.unsent.delete(name);
      await this.use(({ keyv }) => (newest ? keyv.set(name, newest) : keyv.delete(name)));
    };
    const saved = this.unsent.get(name)?.saved ?? this.writes.add(send, name);
    this.unsent.set(name, { entry, saved });
    return saved;
  }

  async close(): Promise<void> {
    this.state = 'closed';
    if (this.connection) await this.drop(this.connection);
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
        const name = row.key.slice(row.key.indexOf(`${scope}:`));
        const entry: Entry | undefined = row.value === null ? undefined : Object(JSON.parse(row.value)?.value);
        const key = name.endsWith('"') ? JSON.parse(name.slice(scope.length + 1)) : entry?.key;
        if (entry && key !== undefined) found.push([key, jsonOf(name, entry)]);
      }
      cursor = page.cursor;
    } while (cursor);
    return found;
  }

  /** Requests wait here and not in the driver, so that only the database's own time counts against them. */
  private use<Value>(request: (connection: Connection) => Promise<Value>): Promise<Value> {
    const send = () => (this.state === 'silent' ? Promise.reject(SILENCE) : this.send(request));
    const lane = this.state === 'silent' ? 'failing' : String(this.requests++ % this.adapter.lanes);
    return this.lanes.add(send, lane).catch((error) => {
      throw new Error(`The database of STORE_URL failed: ${reasonOf(error)}`);
    });
  }

  private async send<Value>(request: (connection: Connection) => Promise<Value>): Promise<Value> {
    this.connection ??= this.connect();
    const { connection } = this;
    connection.users++;
    try {
      const answer = await within(TIMEOUT, request(connection), () => {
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
      const outcome = await this.send(({ keyv }) => keyv.get('check')).catch((error) => error);
      if (outcome !== SILENCE && this.state === 'silent') this.state = 'open';
    }
  }

  private connect(): Connection {
    const driver = this.adapter.open(require(this.adapter.name).default, this.url);
    // Without throwOnErrors, Keyv answers "no data" when the database is down.
    const options = { namespace: 'folderbot', throwOnErrors: true, serialize: JSON.stringify, deserialize: JSON.parse };
    const keyv = new (require('keyv').default)(driver.store, options);
    const connection: Connection = { ...driver, keyv, users: 0 };
    // The adapters throw a general error, and give the real cause only here. So is an idle connection's end told.
    keyv.on('error', (error: unknown) => {
      connection.error ??= error;
      void this.drop(connection);
    });
    return connection;
  }

  /** The next request makes a fresh connection, and this one ends with the last request that is using it. */
  private async drop(connection: Connection): Promise<void> {
    if (this.connection === connection) this.connection = undefined;
    if (connection.users === 0) await within(TIMEOUT, connection.store.disconnect(true), () => {}).catch(() => {});
  }
}

function jsonOf(name: string, entry: Entry): string {
  if (entry?.version === FORMAT_VERSION && entry.value !== undefined) return JSON.stringify(entry.value);
  throw new Error(`The database entry ${name} is damaged, or from a newer version of this bot.`);
}

/** Any string makes a name that every database takes: JSON escapes what PostgreSQL refuses, and a long one is hashed. */
function nameOf(scope: string, key: string): string {
  const escaped = JSON.stringify(key);
  return `${scope}:${escaped.length <= 150 ? escaped : createHash('sha256').update(escaped).digest('hex')}`;
}
