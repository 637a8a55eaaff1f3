// The database servers: their packages, their entries, and their ways of failing.
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { createServer } from 'node:tls';
import { DatabaseBackend } from '../handler/features/store/database';
import { findPackage } from '../handler/features/store/drivers/driver';
import { postgres } from '../handler/features/store/drivers/postgres';
import { openBackend } from '../handler/features/store/open-backend';
import { openDatabase } from '../handler/features/store/open-database';
import { ENTRIES, LONG_KEY, SCOPE } from './fixtures/release-1/entries';
import { assert, SORRY, sleep, until } from './support/bots';
import { cleanUp } from './support/clean-up';
import { commandFile, projectCopy, ROOT, tempFolder, write } from './support/folders';
import { launch, loopbackDiscord } from './support/processes';
import {
  EMPTY_STORES,
  inEachDatabase,
  inMongo,
  inPostgres,
  newId,
  putRaw,
  relayTo,
  released,
  storeAt,
} from './support/stores';

/** A folder with the packages that the first releases asked for, and no driver beside them. */
const KEYV = process.env.TEST_KEYV_FOLDER;
const NO_KEYV = !KEYV && 'TEST_KEYV_FOLDER is not set';

inEachDatabase((url, kind) => {
  test('what the first release stored opens whole, and a long key is listed once it is written again', async (t) => {
    const [store, id] = [storeAt(t, url), newId()];
    await putRaw(url, JSON.parse(released(kind).replaceAll(SCOPE, id)));
    for (const [key, value] of ENTRIES) assert.deepEqual(await store.get(id, key), value);
    const listed = async () => new Map((await store.list(id)).map(({ key, value }) => [key, value]));
    assert.deepEqual(await listed(), new Map(ENTRIES.filter(([key]) => key !== LONG_KEY)));
    await store.update(id, LONG_KEY, (same) => same);
    assert.deepEqual(await listed(), new Map(ENTRIES));
  });

  test("a bot with Keyv's packages needs no others, and Keyv reads what it writes", { skip: NO_KEYV }, async (t) => {
    const [store, id] = [storeAt(t, url, KEYV), newId()];
    const from = createRequire(join(KEYV, 'package.json'));
    const adapter = new (from(`@keyv/${kind}`).default)(url);
    const keyv = new (from('keyv').default)(adapter, {
      namespace: 'folderbot',
      serialize: JSON.stringify,
      deserialize: JSON.parse,
    });
    t.after(() => keyv.disconnect());
    await keyv.set(`${id}:"a"`, { version: 1, value: 100 });
    assert.deepEqual(await store.update(id, ['a', 'b'], ([a, b = 0]) => [a - 1, b + 1]), [99, 1]);
    assert.deepEqual(await keyv.get(`${id}:"b"`), { version: 1, value: 1 });
    await store.delete(id, 'a');
    assert.deepEqual(await store.list(id), [{ key: 'b', value: 1 }]);
  });

  test('a lone set is one request, and a lone update three', async (t) => {
    const [store, id] = [storeAt(t, url), newId()];
    const { mock } = t.mock.method(DatabaseBackend.prototype, 'send');
    await store.set(id, 'n', 1);
    assert.equal(mock.callCount(), 1);
    await store.update(id, 'n', (n) => n + 1);
    await store.close();
    assert.equal(mock.callCount(), 4);
  });

  test('beside 100,000 other keys, list fetches only its own', async (t) => {
    const [relay, id, other] = [await relayTo(t, url), newId(), newId()];
    const store = storeAt(t, relay.url);
    await Promise.all(['a:1', 'a:2', 'a:3'].map((key) => store.set(id, key, 1)));
    const start = kind === 'redis' ? 'folderbot::folderbot' : 'folderbot';
    const names = Array.from({ length: 100_000 }, (_, i) => `${start}:${i % 2 ? `${id}:"b` : `${other}:"a`}:${i}"`);
    t.after(await putRaw(url, Object.fromEntries(names.map((name) => [name, '{"value":{"version":1,"value":0}}']))));
    relay.received = 0;
    assert.equal((await store.list(id, 'a:')).length, 3);
    assert.ok(relay.received < 20_000, `${relay.received} bytes`);
  });

  test('a burst on one key needs few requests', async (t) => {
    const [relay, id] = [await relayTo(t, url), newId()];
    const store = storeAt(t, relay.url);
    await store.get(id, 'n');
    relay.received = 0;
    await Promise.all(Array.from({ length: 3000 }, () => store.update(id, 'n', (n = 0) => n + 1)));
    assert.ok(relay.received < 3000, `${relay.received} bytes`);
    assert.equal(await storeAt(t, url).get(id, 'n'), 3000);
  });

  test('waiting for a pool slot does not count towards the timeout', async (t) => {
    const [relay, id] = [await relayTo(t, url), newId()];
    const store = storeAt(t, relay.url);
    await store.get(id, 'k');
    // Ten connections at 250 ms for each answer need over six seconds for these.
    relay.delay = 250;
    await Promise.all(Array.from({ length: 250 }, (_, i) => store.update(id, `${i}`, () => i)));
    assert.equal((await store.list(id)).length, 250);
  });

  test('once it is known to be silent, calls fail at once, until it answers again', async (t) => {
    const [relay, id] = [await relayTo(t, url), newId()];
    const store = storeAt(t, relay.url);
    await store.set(id, 'k', 1);
    relay.mode = 'silent';
    await Promise.all(Array.from({ length: 300 }, (_, i) => assert.rejects(store.get(id, `${i}`), /No answer/)));
    for (const use of ['get', 'list', 'set', 'update']) {
      assert.match(await Promise.race([store[use](id, 'k', 2).catch(String), sleep(1000, 'slow')]), /No answer/);
    }
    relay.mode = 'up';
    for (let tries = 0; tries < 400 && !(await store.get(id, 'k').catch(() => sleep(50))); ) tries++;
    assert.equal(await store.get(id, 'k'), 1);
  });

  test('an idle disconnect goes unnoticed, and is not blamed for a later failure', async (t) => {
    const [relay, id, warnings] = [await relayTo(t, url), newId(), []];
    const store = storeAt(t, relay.url);
    process.on('warning', (warning) => warnings.push(warning));
    for (let n = 1; n <= 15; n++) {
      assert.equal(await store.update(id, 'n', (n = 0) => n + 1), n);
      await relay.cut();
    }
    relay.close();
    await assert.rejects(store.get(id, 'n'), /ECONNREFUSED/);
    assert.deepEqual(warnings, []);
  });

  test('closing waits for a read on its way, and leaves no connection open', async (t) => {
    const relay = await relayTo(t, url);
    const store = storeAt(t, relay.url);
    await store.get(newId(), 'k');
    relay.delay = 50;
    const reading = store.get(newId(), 'k');
    await sleep(10);
    await store.close();
    assert.equal(await Promise.race([reading, sleep(0, 'still on its way')]), undefined);
    await until(() => relay.sockets.size === 0);
  });

  test('closing waits for the checks at the start, so the database may go right after it', async (t) => {
    const [relay, log] = [Object.assign(await relayTo(t, url), { delay: 50 }), []];
    await openBackend(tempFolder(t), relay.url, (text) => log.push(text)).close();
    relay.close();
    await sleep(100);
    assert.deepEqual(log, []);
  });

  test('being down is an error, at start-up or later, and it recovers', async (t) => {
    const relay = Object.assign(await relayTo(t, url), { mode: 'down' });
    const STORE_URL = relay.url;
    const server = await loopbackDiscord(t);
    const key = newId();
    const folder = projectCopy(t, {
      'commands/get.js': commandFile(
        'get',
        `callback: async (m, _a, _t, bot) => String(await bot.store.get(m.guildId, '${key}'))`,
      ),
      'commands/add.js': commandFile(
        'add',
        `callback: (m, _a, _t, bot) => bot.store.update(m.guildId, '${key}', (n = 0) => n + 1)`,
      ),
    });
    const run = launch(t, folder, { env: { ...server.env, STORE_URL } });
    await run.prints(/is online/);
    for (const count of ['1', '2']) {
      assert.deepEqual([await server.say('!get'), await server.say('!add')], [SORRY, SORRY]);
      relay.mode = 'up';
      assert.deepEqual([await server.say('!add'), await server.say('!get')], [count, count]);
      relay.mode = 'down';
      relay.cut();
    }
    assert.match(run.output, /database of STORE_URL failed/);
    assert.ok(!run.output.includes(STORE_URL));
  });
});

test('an address that cannot be used says what to do', () => {
  assert.throws(
    () => openDatabase(ROOT, 'mysql://me:secret@127.0.0.1'),
    ({ message }) => /must start with/.test(message) && !/secret/.test(message),
  );
});

test("the driver is the author's, installed by itself or with Keyv's adapter, in a tested version", (t) => {
  const root = tempFolder(t);
  const install = (path, version) =>
    write(root, {
      [`node_modules/${path}/package.json`]: JSON.stringify({ version }),
      [`node_modules/${path}/index.js`]: `module.exports = '${version}'`,
    });
  const find = () => findPackage(root, { package: 'some-driver', majors: [6, 5], keyvAdapter: '@keyv/some' })();
  assert.throws(find, /some-driver, which is not installed\. Run:\s+npm install some-driver@6/);
  install('some-driver', '1.6.0');
  assert.throws(find, /in version 6 or 5, not 1\.6\.0/);
  install('@keyv/some', '5.1.6');
  install('@keyv/some/node_modules/some-driver', '5.12.0');
  assert.equal(find(), '5.12.0');
  install('some-driver', '6.4.0');
  assert.equal(find(), '6.4.0');
});

const { Redis, PostgreSQL, MongoDB } = EMPTY_STORES;

test('a wrong password is named as one, on Redis', { skip: Redis.skip }, async (t) => {
  const url = Object.assign(new URL(process.env.TEST_REDIS_URL), { username: 'nobody', password: 'wrong' }).href;
  await assert.rejects(storeAt(t, url).set('global', 'k', 1), /user name or password is wrong/);
});

test('a Redis that evicts gets a warning at the start', { skip: Redis.skip }, async (t) => {
  const [relay, log] = [await relayTo(t, process.env.TEST_REDIS_URL), []];
  const database = openDatabase(ROOT, relay.url);
  assert.equal(await database.check().finally(() => database.close()), undefined);
  // Other tests share the server, so only its answer is changed, by as many letters.
  relay.edit = (data) => String(data).replace('policy:noeviction', 'policy:allkeys-ab');
  const backend = openBackend(tempFolder(t), relay.url, (text) => log.push(text));
  await until(() => log.length > 0).finally(() => backend.close());
  assert.match(log[0], /allkeys-ab.*noeviction/s);
});

test('over TLS, Redis is told the name of its host, but no IP address', { skip: Redis.skip }, async (t) => {
  const names = [];
  const SNICallback = (name, done) => done(new Error(`No certificate for ${names.push(name)}`));
  const server = createServer({ SNICallback }).listen(0, '127.0.0.1');
  t.after(() => server.close());
  await once(server, 'listening');
  for (const host of ['localhost', '127.0.0.1']) {
    await assert.rejects(storeAt(t, `rediss://${host}:${server.address().port}`).get('global', 'k'));
  }
  assert.deepEqual(names, ['localhost']);
});

test('PostgreSQL needs no right to create tables that are there', { skip: PostgreSQL.skip }, async (t) => {
  const username = `test${newId()}`;
  cleanUp(t, () => inPostgres(process.env.TEST_POSTGRES_URL, `DROP ROLE IF EXISTS ${username}`));
  const url = await PostgreSQL.urlFor(t);
  const owner = storeAt(t, url);
  await owner.set('global', 'n', 1).finally(() => owner.close());
  await inPostgres(
    url,
    `CREATE ROLE ${username} LOGIN PASSWORD 'test'; REVOKE CREATE ON SCHEMA public FROM PUBLIC;
    GRANT SELECT, INSERT, UPDATE, DELETE ON keyv, folderbot_locks TO ${username}`,
  );
  const store = storeAt(t, Object.assign(new URL(url), { username, password: 'test' }).href);
  assert.equal(await store.update('global', 'n', (n) => n + 1).finally(() => store.close()), 2);
});

test("an unknown signer of PostgreSQL's certificate gets advice", { skip: PostgreSQL.skip }, async () => {
  for (const reason of ['self-signed certificate in certificate chain', 'unable to verify the first certificate']) {
    const connect = () => ({ get: () => Promise.reject(new Error(reason)), close: async () => {} });
    await assert.rejects(new DatabaseBackend(ROOT, '', { ...postgres, connect }).check(), /verify-full&sslrootcert=/);
  }
});

for (const [packages, root] of [
  ['its driver', ROOT],
  ["Keyv's packages", KEYV],
]) {
  const skip = MongoDB.skip || (!root && NO_KEYV);
  test(`on MongoDB with ${packages}, earlier entries open, and a wrong password is named as one`, {
    skip,
  }, async (t) => {
    const url = MongoDB.urlFor(t);
    await inMongo(url, (database) => database.collection('keyv').insertMany(JSON.parse(released('mongo'))));
    const store = storeAt(t, url, root);
    for (const [key, value] of ENTRIES) assert.deepEqual(await store.get(SCOPE, key), value);
    const stranger = storeAt(t, Object.assign(new URL(url), { username: 'me', password: 'wrong' }).href, root);
    for (const use of ['get', 'set'])
      await assert.rejects(stranger[use](SCOPE, 'k', 1), /user name or password is wrong/);
  });
}
