import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { describe } from 'node:test';
import { findPackage } from '../../handler/features/store/drivers/driver';
import { mongo } from '../../handler/features/store/drivers/mongo';
import { postgres } from '../../handler/features/store/drivers/postgres';
import { redis } from '../../handler/features/store/drivers/redis';
import { openDatabase } from '../../handler/features/store/open-database';
import { ScopedStore } from '../../handler/features/store/store';
import { cleanUp } from './clean-up';
import { ROOT, tempFolder } from './folders';

export const newId = () => `1${String(randomInt(2 ** 47)).padStart(17, '0')}`;
export const dataFile = (values) => JSON.stringify({ version: 1, values });
export const released = (name) => readFileSync(join(__dirname, '../fixtures/release-1', `${name}.json.txt`), 'utf8');

let bundle: string | undefined;

/** Code that sets `machinery` to the store's classes and scripts. A process starts far sooner with it than through tsx. */
export function bundledStore() {
  const contents = ['store', 'files', 'shared-backend', 'scripts'].map((name) => `export * from './${name}';`).join('');
  const stdin = { contents, resolveDir: join(ROOT, 'folderbot/handler/features/store') };
  const options = { bundle: true, platform: 'node', packages: 'external', format: 'iife', globalName: 'machinery' };
  bundle ??= require('esbuild').buildSync({ stdin, write: false, ...options }).outputFiles[0].text;
  return bundle;
}

/** The servers that have locks, which MongoDB has not. */
export function inEachDatabase(tests) {
  for (const [name, kind] of Object.entries({ Redis: 'redis', PostgreSQL: 'postgres' })) {
    const url = process.env[`TEST_${kind.toUpperCase()}_URL`];
    describe(`in ${name}`, { skip: EMPTY_STORES[name].skip }, () => tests(url, kind));
  }
}

export const NO_SQLITE = !isBuiltin('node:sqlite') && 'SQLite needs Node 22.13';

/** SQLite and the servers. The tests get a function that returns a URL: for SQLite, that of a new file. */
export function inEachSharedDatabase(tests) {
  describe('in SQLite', { skip: NO_SQLITE }, () => tests((t) => `sqlite:${join(tempFolder(t), 'data/bot.db')}`));
  inEachDatabase((url) => tests(() => url));
}

/** A store that is closed when the test ends. Two of them stand for two processes: they share only the database. */
export function storeAt(t, url, root = ROOT) {
  const store = new ScopedStore(openDatabase(root, url));
  t.after(() => store.close());
  return store;
}

/** Writes entries directly, bypassing the store. Returns a function that removes them. */
export async function putRaw(url, entries) {
  const names = Object.keys(entries);
  if (url.startsWith('redis')) {
    const client = await findPackage(ROOT, redis)().createClient({ url }).connect();
    await client.mSet(entries);
    client.unref();
    return () => {
      client.ref();
      return client.del(names).finally(() => client.close());
    };
  }
  const pool = new (findPackage(ROOT, postgres)().Pool)({ connectionString: url, allowExitOnIdle: true });
  pool.on('error', () => {}); // Its database may be dropped while it is idle
  await pool.query('CREATE TABLE IF NOT EXISTS public.keyv(key VARCHAR(255) PRIMARY KEY, value TEXT)').catch(() => {});
  await pool.query('INSERT INTO keyv SELECT * FROM UNNEST($1::text[], $2::text[])', [names, Object.values(entries)]);
  return () => pool.query('DELETE FROM keyv WHERE key = ANY($1)', [names]);
}

/** A TCP proxy between the store and its database. Its `mode` is 'up', 'down' or 'silent', and answers take `delay` ms. */
export async function relayTo(t, url) {
  const target = new URL(url);
  const sockets = new Set();
  const server = createServer({ noDelay: true }, (near) => {
    if (relay.mode === 'down') return near.destroy();
    const far = connect({ port: Number(target.port), host: target.hostname, noDelay: true });
    sockets.add(near);
    for (const socket of [near, far]) socket.on('error', () => {});
    near.on('close', () => sockets.delete(near) && far.destroy());
    near.on('data', (data) => relay.mode === 'up' && far.write(data));
    far.on('data', (data) => {
      relay.received += data.length;
      setTimeout(() => near.writable && near.write(relay.edit(data)), relay.delay);
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const relay = {
    url: Object.assign(new URL(url), { host: `127.0.0.1:${server.address().port}` }).href,
    mode: 'up',
    delay: 0,
    received: 0,
    edit: (data) => data,
    sockets,
    /** Resolves once the other end has noticed. */
    cut: () => Promise.all([...sockets].map((socket) => new Promise((closed) => socket.end().on('close', closed)))),
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
  t.after(relay.close);
  return relay;
}

/** `urlFor` returns the URL of an empty store of each kind, for tests that read or replace all of one. */
export const EMPTY_STORES = {
  files: { urlFor: () => undefined },
  SQLite: { skip: NO_SQLITE, urlFor: () => 'sqlite:data/bot.db' },
  Redis: { skip: !process.env.TEST_REDIS_URL && 'TEST_REDIS_URL is not set', urlFor: emptyRedis },
  PostgreSQL: { skip: !process.env.TEST_POSTGRES_URL && 'TEST_POSTGRES_URL is not set', urlFor: emptyPostgres },
  MongoDB: { skip: !process.env.TEST_MONGO_URL && 'TEST_MONGO_URL is not set', urlFor: emptyMongo },
};

/** One of the server's numbered databases that has nothing in it. */
async function emptyRedis(t) {
  const url = process.env.TEST_REDIS_URL;
  const client = await findPackage(ROOT, redis)().createClient({ url }).connect();
  for (let number = 1; ; number++) {
    await client.select(number);
    if ((await client.dbSize()) > 0 || !(await client.set('taken', '', { NX: true }))) continue;
    cleanUp(t, () => client.flushDb().finally(() => client.close()));
    return Object.assign(new URL(url), { pathname: `/${number}` }).href;
  }
}

async function emptyPostgres(t) {
  const [url, name] = [process.env.TEST_POSTGRES_URL, `test${newId()}`];
  await inPostgres(url, `CREATE DATABASE ${name}`);
  cleanUp(t, () => inPostgres(url, `DROP DATABASE ${name} WITH (FORCE)`));
  return Object.assign(new URL(url), { pathname: `/${name}` }).href;
}

function emptyMongo(t) {
  const url = Object.assign(new URL(process.env.TEST_MONGO_URL), { pathname: `/test${newId()}` }).href;
  cleanUp(t, () => inMongo(url, (database) => database.dropDatabase()));
  return url;
}

export function inMongo(url, work) {
  const client = new (findPackage(ROOT, mongo)().MongoClient)(url);
  return work(client.db()).finally(() => client.close());
}

export async function inPostgres(url, sql) {
  const client = new (findPackage(ROOT, postgres)().Client)(url);
  await client.connect();
  return client.query(sql).finally(() => client.end());
}
