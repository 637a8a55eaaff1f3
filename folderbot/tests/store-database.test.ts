import { spawnSync } from 'node:child_process';
import { cpSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { SetupError } from '../handler/basics/report';
import { DatabaseBackend } from '../handler/features/store/database';
import { importData, isLeftBehind } from '../handler/features/store/import-data';
import { openBackend } from '../handler/features/store/open-backend';
import { ScopedStore } from '../handler/features/store/store';
import { ENTRIES, LONG_KEY, SCOPE } from './fixtures/release-1/entries';
import { assert, SORRY, sleep, until } from './support/bots';
import { commandFile, projectCopy, ROOT, tempFolder, write } from './support/folders';
import { launch, loopbackDiscord } from './support/processes';
import { dataFile, inEachDatabase, newId, putRaw, relayTo, released } from './support/stores';

function open(t, url) {
  const store = new ScopedStore(new DatabaseBackend(url));
  t.after(() => store.close());
  return store;
}

inEachDatabase((url, kind) => {
  test('what the first release stored opens whole, and a long key is listed once it is written again', async (t) => {
    const [store, id] = [open(t, url), newId()];
    await putRaw(url, JSON.parse(released(kind).replaceAll(SCOPE, id)));
    for (const [key, value] of ENTRIES) assert.deepEqual(await store.get(id, key), value);
    const listed = async () => new Map((await store.list(id)).map(({ key, value }) => [key, value]));
    assert.deepEqual(await listed(), new Map(ENTRIES.filter(([key]) => key !== LONG_KEY)));
    await store.update(id, LONG_KEY, (same) => same);
    assert.deepEqual(await listed(), new Map(ENTRIES));
  });

  test('beside 100,000 other keys, list fetches only its own', async (t) => {
    const [relay, id, other] = [await relayTo(t, url), newId(), newId()];
    const store = open(t, relay.url);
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
    const store = open(t, relay.url);
    await store.get(id, 'n');
    relay.received = 0;
    await Promise.all(Array.from({ length: 3000 }, () => store.update(id, 'n', (n = 0) => n + 1)));
    assert.ok(relay.received < 3000, `${relay.received} bytes`);
    assert.equal(await open(t, url).get(id, 'n'), 3000);
  });

  test('waiting for a turn is no silence', async (t) => {
    const [relay, id] = [await relayTo(t, url), newId()];
    const store = open(t, relay.url);
    await store.get(id, 'k');
    // Ten connections at 250 ms for each answer need over six seconds for these.
    relay.delay = 250;
    await Promise.all(Array.from({ length: 250 }, (_, i) => store.set(id, `${i}`, i)));
    assert.equal((await store.list(id)).length, 250);
  });

  test('once it is known to be silent, calls fail at once, until it answers again', async (t) => {
    const [relay, id] = [await relayTo(t, url), newId()];
    const store = open(t, relay.url);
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
    const store = open(t, relay.url);
    process.on('warning', (warning) => warnings.push(warning));
    for (let n = 1; n <= 15; n++) {
      assert.equal(await store.update(id, 'n', (n = 0) => n + 1), n);
      await relay.cut();
    }
    relay.close();
    await assert.rejects(store.get(id, 'n'), /ECONNREFUSED/);
    assert.deepEqual(warnings, []);
  });

  test('closing leaves no connection open, even with a read on its way', async (t) => {
    const relay = await relayTo(t, url);
    const store = open(t, relay.url);
    await store.get(newId(), 'k');
    relay.delay = 50;
    const reading = store.get(newId(), 'k');
    await sleep(10);
    await Promise.all([reading, store.close()]);
    await until(() => relay.sockets.size === 0);
  });

  test('the import copies every scope, can be run twice, and undoes nothing', async (t) => {
    const [store, id, broken, log] = [open(t, url), newId(), newId(), []];
    const root = tempFolder(t, {
      [`data/${id}.json`]: released(SCOPE),
      [`data/${broken}.json`]: '{\n"version": 1\n"values": {} }',
      [`data/_${id}.json`]: dataFile({ job: 1 }),
      'data/global.json': dataFile({ [id]: 1 }),
      'data/notes.json': 'not ours',
    });
    const run = () => importData(root, url, (text) => log.push(text));
    await store.set(id, 'prefix', 'newer');
    await assert.rejects(run(), (error) => error instanceof SetupError && error.message.includes(`${broken}.json`));
    assert.deepEqual(new Map((await store.list(id)).map(Object.values)), new Map([...ENTRIES, ['prefix', 'newer']]));
    assert.deepEqual([await store.hidden(id).list(), await store.get('global', id)], [[{ key: 'job', value: 1 }], 1]);

    await Promise.all([store.hidden(id).delete('job'), store.set('global', id, 2)]);
    write(root, { [`data/${broken}.json`]: dataFile({ mended: true }) });
    await run();
    assert.deepEqual([await store.hidden(id).list(), await store.get('global', id)], [[], 2]);
    assert.equal(await store.get(broken, 'mended'), true);
    assert.match(log.at(-1), /^Copied 1 of 15 keys/);
  });

  test('data/ that is left behind gets a warning, until it is imported', async (t) => {
    const [name, log] = [`data/${newId()}.json`, []];
    const root = tempFolder(t, { [name]: dataFile({ a: 1 }) });
    const backend = openBackend(root, url, (text) => log.push(text));
    t.after(() => backend.close());
    await until(() => log.length > 0);
    assert.match(log[0], /data\/.*npm run import-data/s);
    await importData(root, url, () => {});
    assert.deepEqual([await isLeftBehind(root, backend), await isLeftBehind(tempFolder(t), backend)], [false, false]);
    utimesSync(join(root, name), new Date(), new Date(Date.now() + 1000));
    assert.equal(await isLeftBehind(root, backend), true);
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

test('an address that cannot be used says what to do', async (t) => {
  assert.throws(
    () => new DatabaseBackend('mysql://me:secret@127.0.0.1'),
    ({ message }) => /must start with/.test(message) && !/secret/.test(message),
  );
  await assert.rejects(importData(tempFolder(t), undefined, assert.fail), /Set STORE_URL/);
});

test('a version of Keyv or of its adapter that is not tested is refused', (t) => {
  const folder = tempFolder(t);
  cpSync(join(ROOT, 'folderbot/handler'), join(folder, 'handler'), { recursive: true });
  const check = (versions) => {
    for (const [name, version] of Object.entries(versions)) {
      write(folder, { [`node_modules/${name}/package.json`]: JSON.stringify({ version }) });
    }
    const script = "require(process.argv[1]).adapterFor('redis://127.0.0.1')";
    const file = join(folder, 'handler/features/store/adapters.ts');
    return String(spawnSync(process.execPath, ['-r', 'tsx/cjs', '-e', script, file], { cwd: ROOT }).stderr);
  };
  assert.match(check({}), /none is installed. Run:\s+npm install keyv@5 @keyv\/redis@5/);
  assert.match(check({ keyv: '6.0.0', '@keyv/redis': '5.1.6' }), /needs keyv 5\.6 .* 6\.0\.0 is installed/);
  assert.match(check({ keyv: '5.3.0' }), /5\.3\.0 is installed/);
  assert.match(check({ keyv: '5.10.0', '@keyv/redis': '6.1.0' }), /needs @keyv\/redis 5\.1 .* 6\.1\.0 is installed/);
  assert.equal(check({ '@keyv/redis': '5.1.6' }), '');
});
