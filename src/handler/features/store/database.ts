import { createHash } from 'node:crypto';
import { within } from '../../basics/deadline';
import { reasonOf } from '../../basics/log';
import { SetupError } from '../../basics/report';
import { type Backend, FORMAT_VERSION } from './store';

const TIMEOUT = 5000;

interface Adapter {
  name: string;
  /** The newest major version that runs on Node 20. */
  major: number;
  /** What its constructor takes. By default, Redis would retry for ever and answer "no data" after an error. */
  settings(url: string): object[];
}

const redis: Adapter = {
  name: '@keyv/redis',
  major: 5,
  settings: (url) => [
    { url, socket: { reconnectStrategy: false } },
    { throwOnErrors: true, throwOnConnectError: true },
  ],
};
const postgres: Adapter = {
  name: '@keyv/postgres',
  major: 2,
  settings: (uri) => [{ uri, connectionTimeoutMillis: TIMEOUT, query_timeout: TIMEOUT }],
};
const mongo: Adapter = {
  name: '@keyv/mongo',
  major: 3,
  settings: (url) => [{ url, serverSelectionTimeoutMS: TIMEOUT }],
};
const ADAPTERS = new Map(
  Object.entries({ redis, rediss: redis, postgres, postgresql: postgres, mongodb: mongo, 'mongodb+srv': mongo }),
);

/** The little that is used of Keyv, whose own types are there only once an author installs it. */
interface Keyv {
  get(key: string): Promise<{ version?: number; value?: unknown } | undefined>;
  set(key: string, entry: object): Promise<boolean>;
  delete(key: string): Promise<boolean>;
  disconnect(): Promise<void>;
  on(event: 'error', listener: (error: unknown) => void): void;
}

/** One entry for each key, through Keyv: `{ "version": 1, "value": … }`. */
export class DatabaseBackend implements Backend {
  private readonly connect: () => Keyv;
  private connection?: Keyv;
  private closing?: Promise<void>;
  private lastError?: unknown;

  constructor(url: string) {
    const adapter = ADAPTERS.get(url.split('://')[0]);
    if (!adapter) {
      throw new SetupError('STORE_URL must start with redis://, postgres:// or mongodb://. Leave it out to use data/.');
    }
    const [Keyv, Store] = ['keyv', adapter.name].map((name) => load(name, adapter));
    // Without throwOnErrors, Keyv too answers "no data" when the database is down.
    const options = { namespace: 'folderbot', throwOnErrors: true, serialize: JSON.stringify, deserialize: JSON.parse };
    this.connect = () => new Keyv(new Store(...adapter.settings(url)), options);
  }

  /** Rejects if the database does not answer. */
  async check(): Promise<void> {
    await this.use((keyv) => keyv.get('check'));
  }

  async read(guildId: string, key: string): Promise<string | undefined> {
    const entry = await this.use((keyv) => keyv.get(addressOf(guildId, key)));
    if (entry === undefined) return undefined;
    if (entry?.version === FORMAT_VERSION && entry.value !== undefined) return JSON.stringify(entry.value);
    throw new Error(`The database entry ${addressOf(guildId, key)} is damaged, or from a newer version of this bot.`);
  }

  async write(guildId: string, key: string, json: string | undefined): Promise<void> {
    const address = addressOf(guildId, key);
    await this.use((keyv) =>
      json === undefined
        ? keyv.delete(address)
        : keyv.set(address, { version: FORMAT_VERSION, value: JSON.parse(json) }),
    );
  }

  async close(): Promise<void> {
    const { connection } = this;
    this.connection = undefined;
    if (connection) this.closing = within(TIMEOUT, connection.disconnect(), () => {}).catch(() => {});
    await this.closing;
  }

  /** After a failure the connection is dropped, so that the next use makes a fresh one. */
  private async use<Value>(request: (keyv: Keyv) => Promise<Value>): Promise<Value> {
    await this.closing;
    let keyv = this.connection;
    try {
      keyv ??= this.open();
      return await within(TIMEOUT, request(keyv), () => {
        throw new Error(`No answer in ${TIMEOUT / 1000} seconds.`);
      });
    } catch (error) {
      if (this.connection === keyv) void this.close();
      throw new Error(`The database of STORE_URL failed: ${reasonOf(this.lastError ?? error)}`);
    }
  }

  private open(): Keyv {
    this.lastError = undefined;
    this.connection = this.connect();
    // The adapters throw a general error, and give the real cause only here.
    this.connection.on('error', (error) => {
      this.lastError ??= error;
    });
    return this.connection;
  }
}

function load(name: string, adapter: Adapter) {
  try {
    require.resolve(name);
  } catch {
    throw new SetupError(
      `STORE_URL needs packages that are not installed. Run:\n  npm install keyv@5 ${adapter.name}@${adapter.major}`,
    );
  }
  return require(name).default;
}

/** Any string makes a key that every database takes: JSON escapes what PostgreSQL refuses, and a long one is hashed. */
function addressOf(guildId: string, key: string): string {
  const escaped = JSON.stringify(key);
  return `${guildId}:${escaped.length <= 150 ? escaped : createHash('sha256').update(escaped).digest('hex')}`;
}
