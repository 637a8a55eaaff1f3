import { spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { DatabaseBackend } from '../../src/handler/features/store/database';
import { FileBackend } from '../../src/handler/features/store/files';
import { GuildStore } from '../../src/handler/features/store/store';
import { MemoryBackend } from '../../src/playground/simulation/memory';
import { assert, botWith, converse, SORRY, sleep, until } from './support/bots';
import { commandFile, projectCopy, ROOT, tempFolder, write } from './support/folders';
import { launch, loopbackDiscord } from './support/processes';

const newId = () => `1${String(randomInt(2 ** 47)).padStart(17, '0')}`;
const DATABASES = { Redis: 'TEST_REDIS_URL', PostgreSQL: 'TEST_POSTGRES_URL' };

function behavesAsAStore(makeBackend) {
  const check = (name, body) =>
    test(name, async (t) => {
      const store = new GuildStore(makeBackend(t));
      await body(store, newId()).finally(() => store.close());
    });

  check('keeps JSON values, each server apart', async (store, id) => {
    for (const value of [0, false, null, '', ':base64:AA==', '\0\ud800', { a: [1, { b: ':x' }] }]) {
      await store.set(id, 'k', value);
      assert.deepEqual([await store.get(id, 'k'), await store.get(newId(), 'k')], [value, undefined]);
    }
    (await store.get(id, 'k')).a = 'changed';
    assert.notEqual((await store.get(id, 'k')).a, 'changed');
    await store.delete(id, 'k');
    await store.delete(id, 'k');
    assert.equal(await store.get(id, 'k'), undefined);
  });

  check('any string is a key', async (store, id) => {
    const keys = [
      '',
      '__proto__',
      'constructor',
      'toJSON',
      'version',
      '../x',
      'a',
      'A',
      '*',
      '\0',
      '\ud800',
      '\ud801',
      'k'.repeat(5000),
      `${'k'.repeat(5000)}2`,
    ];
    for (const key of keys) assert.equal(await store.get(id, key), undefined);
    await Promise.all(keys.map((key, index) => store.set(id, key, index)));
    assert.deepEqual(await Promise.all(keys.map((key) => store.get(id, key))), [...keys.keys()]);
  });

  check('list gives the keys that start so, in order, and takes the prefix as plain text', async (store, id) => {
    const keys = [...'%_*?[]\\.^$("aAé\n\0'].flatMap((sign) => [sign, `${sign}x`]);
    keys.push('', '10', '9', '[a]', '😀!', '\ud83d', 'k'.repeat(148), 'k'.repeat(149), `${'\n'.repeat(80)}!`);
    await Promise.all([store.set(newId(), 'a', 1), ...keys.map((key) => store.set(id, key, [key]))]);
    for (const prefix of [...keys, 'k', 'none', '\n'.repeat(80)]) {
      const expected = keys.filter((key) => key.startsWith(prefix)).sort();
      assert.deepEqual(
        await store.list(id, prefix),
        expected.map((key) => ({ key, value: [key] })),
      );
    }
    assert.deepEqual([(await store.list(id)).length, await store.list(newId())], [keys.length, []]);
  });

  check("the handler's own keys are in no scope of the author's", async (store, id) => {
    const hidden = store.hidden(id);
    await Promise.all([hidden.set('a', 1), hidden.set('b', 2), hidden.delete('b'), store.set('global', id, 3)]);
    assert.deepEqual([await hidden.list(), await hidden.get('a')], [[{ key: 'a', value: 1 }], 1]);
    assert.deepEqual([await store.list(id), await store.list('global', id)], [[], [{ key: id, value: 3 }]]);
    await assert.rejects(store.list(`_${id}`), /server's ID/);
  });

  check('loses no concurrent update', async (store, id) => {
    const results = await Promise.all(
      Array.from({ length: 30 }, () => store.update(id, 'n', (n = 0) => sleep(1, n + 1))),
    );
    assert.deepEqual([new Set(results).size, await store.get(id, 'n')], [30, 30]);
    assert.equal(
      await store.update(id, 'n', async (n) => (await store.get(id, 'n')) + (await store.update(id, 'other', () => n))),
      60,
    );
  });

  check('a failed change changes nothing', async (store, id) => {
    await store.set(id, 'k', [1]);
    await assert.rejects(
      store.update(id, 'k', (list) => list.push(2) && JSON.parse('{')),
      SyntaxError,
    );
    for (const junk of [undefined, Number.NaN, 1n, new Date(), { deep: new Map() }, [undefined], () => {}]) {
      await assert.rejects(store.set(id, 'k', junk), /only JSON/);
      await assert.rejects(
        store.update(id, 'k', () => junk),
        /only JSON/,
      );
    }
    assert.deepEqual(await store.get(id, 'k'), [1]);
  });

  check("only an ID or 'global' is a scope", async (store, id) => {
    for (const scope of [null, undefined, '', '../x', '_jobs', '1', Number(id), `${id}\n`]) {
      for (const use of ['get', 'set', 'delete', 'update'])
        await assert.rejects(store[use](scope, 'k', 1), /server's ID/);
    }
    await assert.rejects(store.get(id, 1), /must be a string/);
  });
}

describe('in memory', () => behavesAsAStore(() => new MemoryBackend()));
describe('in files', () => behavesAsAStore((t) => new FileBackend(join(tempFolder(t), 'data'))));

for (const [name, variable] of Object.entries(DATABASES)) {
  const url = process.env[variable];
  describe(`in ${name}`, { skip: !url && `set ${variable} to test against a real ${name} server` }, () => {
    behavesAsAStore(() => new DatabaseBackend(url));

    test('being down is an error, at start-up or later, and it recovers', async (t) => {
      let up = false;
      const sockets = [];
      const target = new URL(url);
      const relay = createServer((near) => {
        if (!up) return near.destroy();
        const far = connect(Number(target.port), target.hostname);
        for (const socket of [near, far]) sockets.push(socket.on('error', () => {}));
        near.pipe(far).pipe(near);
      }).listen(0, '127.0.0.1');
      await once(relay, 'listening');
      const cut = () => sockets.map((socket) => socket.destroy());
      t.after(() => relay.close() && cut());

      const STORE_URL = Object.assign(new URL(url), { host: `127.0.0.1:${relay.address().port}` }).href;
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
        up = true;
        assert.deepEqual([await server.say('!add'), await server.say('!get')], [count, count]);
        up = false;
        cut();
      }
      assert.match(run.output, /database of STORE_URL failed/);
      assert.ok(!run.output.includes(STORE_URL));
    });
  });
}

test('a database that cannot be used says what to do', () => {
  assert.throws(
    () => new DatabaseBackend('mysql://me:secret@127.0.0.1'),
    ({ message }) => /must start with/.test(message) && !/secret/.test(message),
  );
  assert.throws(() => new DatabaseBackend('mongodb://127.0.0.1'), /npm install keyv@5 @keyv\/mongo@3/);
});

test('format 1 is read and written', async (t) => {
  const id = newId();
  const folder = tempFolder(t, { [`${id}.json`]: '{"version":1,"values":{"prefix":"?","coins:1":5}}\n' });
  await new GuildStore(new FileBackend(folder)).update(id, 'coins:1', (coins) => coins + 1);
  assert.equal(readFileSync(join(folder, `${id}.json`), 'utf8'), '{"version":1,"values":{"prefix":"?","coins:1":6}}\n');
  assert.deepEqual(readdirSync(folder), [`${id}.json`]);
});

test('a damaged or newer file is reported, never overwritten, and harms only its server', async (t) => {
  const [id, folder] = [newId(), tempFolder(t)];
  const store = new GuildStore(new FileBackend(folder));
  for (const text of [
    '',
    '{"n": 4',
    'null',
    '{"n":4}',
    '{"version":1,"values":[]}',
    '{"version":2,"values":{}}',
    Buffer.from('{"version":1,"values":{"a":"é"}}', 'latin1'),
  ]) {
    write(folder, { [`${id}.json`]: text });
    for (const use of ['get', 'set', 'delete'])
      await assert.rejects(store[use](id, 'n', 1), new RegExp(`${id}\\.json is (damaged|from a newer)`));
    assert.deepEqual(readFileSync(join(folder, `${id}.json`)), Buffer.from(text));
    assert.equal(await store.update(newId(), 'n', () => 1), 1);
  }
  write(folder, { [`${id}.json`]: '\ufeff{"version":1,"values":{"n":4}}' });
  assert.equal(await store.get(id, 'n'), 4);
});

test('an acknowledged write survives a kill', async (t) => {
  const [id, folder] = [newId(), tempFolder(t)];
  const script = `const store = new (require('./src/handler/features/store/store').GuildStore)(new (require('./src/handler/features/store/files').FileBackend)(process.argv[1]));
    (async () => { for (let i = 0; i < 1e5; i++) console.log(await store.update('${id}', 'n', (n = 0) => n + 1)) })()`;
  const child = spawn(process.execPath, ['-r', 'tsx/cjs', '-e', script, folder], { cwd: ROOT });
  t.after(() => child.kill('SIGKILL'));
  let output = '';
  child.stdout.on('data', (data) => {
    output += data;
  });
  await until(() => output.includes('\n20\n'));
  child.kill('SIGKILL');
  await once(child, 'close');
  assert.ok((await new GuildStore(new FileBackend(folder)).get(id, 'n')) >= Number(output.trim().split('\n').at(-1)));
});

test("a server's prefix replaces the configured ones, and is read once", async (t) => {
  const bot = await botWith({ hi: {} });
  const [{ id }] = bot.discord.world.servers;
  const reads = t.mock.method(MemoryBackend.prototype, 'read');
  await converse(bot, ['!hi', []], ['chat', ''], ['!hi', []]);
  assert.equal(reads.mock.callCount(), 1);
  await bot.client.store.set(id, 'prefix', '(');
  await converse(
    bot,
    ['(hi', []],
    ['!hi', ''],
    ['@Folderbot hi', []],
    ['!hi', [], { in: 'elsewhere' }],
    ['!hi', [], { in: 'dm' }],
  );
  await bot.client.store.set(id, 'prefix', '');
  await converse(bot, ['hi', ''], ['!hi', []]);
});
