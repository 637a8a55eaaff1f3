// What differs from one database to the next. The packages, and so their types, are there only once an author installs them.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { SetupError } from '../../basics/report';

export const TIMEOUT = 5000;

type Row = { key: string; value: string | null };

/** A Keyv adapter, and a search that its own iterator cannot do without fetching every entry. */
export interface Driver {
  store: { disconnect(force: true): Promise<void> };
  /** Entries whose name starts as the pattern says, and where the next page begins. */
  find(pattern: string, cursor?: string): Promise<{ rows: Row[]; cursor?: string }>;
}

export interface Adapter {
  name: string;
  /** The version that this is written for. Older ones and other majors name their entries differently, or hide failures. */
  version: [major: number, minor: number];
  /** How many requests may be on their way at once. */
  lanes: number;
  open(Store: ReturnType<typeof require>, url: string): Driver;
}

const redis: Adapter = {
  name: '@keyv/redis',
  version: [5, 1],
  lanes: 100,
  open(Store, url) {
    // By default, it would retry for ever and answer "no data" after an error.
    const store = new Store({ url, socket: { reconnectStrategy: false } }, { throwOnErrors: true });
    async function find(pattern: string, from = '0') {
      const client = await store.getClient();
      const { keys, cursor } = await client.scan(from, { MATCH: `folderbot::${pattern}*`, COUNT: 5000 });
      const values: Row['value'][] = keys.length > 0 ? await client.mGet(keys) : [];
      return { rows: values.map((value, i) => ({ key: keys[i], value })), cursor: cursor === '0' ? undefined : cursor };
    }
    return { store, find };
  },
};

const postgres: Adapter = {
  name: '@keyv/postgres',
  version: [2, 2],
  lanes: 10,
  open(Store, url) {
    const { Pool } = createRequire(require.resolve(this.name))('pg');
    const limits = { max: this.lanes, connectionTimeoutMillis: TIMEOUT, query_timeout: TIMEOUT };
    // The adapter's own pool is out of reach, and throws when an idle connection is cut. A pool replaces those by itself.
    const pool = new Pool({ connectionString: url, ...limits }).on('error', () => {});
    const store = new (class extends Store {
      async connect() {
        return async (sql: string, values: unknown[]) => (await pool.query(sql, values)).rows;
      }
      disconnect = () => pool.end();
    })();
    const select = 'SELECT key, value FROM public.keyv WHERE key ~ $1';
    return { store, find: async (pattern) => ({ rows: await store.query(select, [`^${pattern}`]) }) };
  },
};

const mongo: Adapter = {
  name: '@keyv/mongo',
  version: [3, 1],
  lanes: 100,
  open(Store, url) {
    const store = new Store({ url, serverSelectionTimeoutMS: TIMEOUT });
    const search = async ($regex: string) => (await store.connect).store.find({ key: { $regex } }).toArray();
    return { store, find: async (pattern) => ({ rows: await search(`^${pattern}`) }) };
  },
};

const ADAPTERS = new Map(
  Object.entries({ redis, rediss: redis, postgres, postgresql: postgres, mongodb: mongo, 'mongodb+srv': mongo }),
);

/** Throws unless the address is of a known kind, and its packages are installed in the tested versions. */
export function adapterFor(url: string): Adapter {
  const adapter = ADAPTERS.get(url.split('://')[0]);
  if (!adapter) {
    throw new SetupError('STORE_URL must start with redis://, postgres:// or mongodb://. Leave it out to use data/.');
  }
  for (const [name, [major, minor]] of Object.entries({ keyv: [5, 6], [adapter.name]: adapter.version })) {
    // These packages do not export their package.json.
    const places = require.resolve.paths(name)?.map((folder) => join(folder, name, 'package.json'));
    const installed = places?.find(existsSync);
    const version: string = installed ? require(installed).version : 'none';
    if (version.startsWith(`${major}.`) && Number(version.split('.')[1]) >= minor) continue;
    throw new SetupError(`STORE_URL needs ${name} ${major}.${minor} or a later ${major}.x, and ${version} is installed. Run:
  npm install keyv@5 ${adapter.name}@${adapter.version[0]}`);
  }
  return adapter;
}
