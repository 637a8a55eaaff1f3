// bot.later on real stores, and in real processes.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { Bot } from '../handler/bot/bot';
import { DEFAULT_CONFIG } from '../handler/features/settings/config';
import { openBackend } from '../handler/features/store/open-backend';
import { findStarter } from '../handler/loading/starter';
import { SimulatedDiscord } from '../playground/discord/discord';
import { Transport } from '../playground/discord/transport';
import { assert, sleep, until } from './support/bots';
import { commandFile, projectCopy, tempFolder, write } from './support/folders';
import { launch, loopbackDiscord } from './support/processes';
import { relayTo } from './support/stores';

const STORES = { files: undefined, Redis: 'TEST_REDIS_URL', PostgreSQL: 'TEST_POSTGRES_URL' };

/** A bot's folder whose one job logs its data. It has a name of its own, since the tests share a database. */
function project(t, url) {
  const name = randomUUID();
  const root = tempFolder(t, {
    [`src/jobs/${name}.js`]: "module.exports = { callback: (bot, data) => bot.log('rang ' + data) }",
  });
  const logs = [];
  async function start(storeUrl = url) {
    const print = (entry) => logs.push(entry);
    const client = new Transport(new SimulatedDiscord()).clientOptions;
    const bot = new Bot({
      starter: { ...findStarter(), root },
      config: DEFAULT_CONFIG,
      backend: openBackend(root, storeUrl, print),
      client,
      print,
    });
    t.after(() => bot.stopping || bot.stop());
    bot.load();
    await Promise.all([once(bot, 'clientReady'), bot.login('simulated')]);
    return bot;
  }
  const waiting = async (bot) => (await bot.store.hidden('jobs').list()).filter(({ value }) => value.job === name);
  return { root, name, logs, start, waiting, rung: () => logs.filter((entry) => entry.startsWith('rang')) };
}

/** A proxy that holds up a connection from the first request that `stalls`, and delivers it all at `resume`. */
async function stallingProxy(t, url) {
  const target = new URL(url);
  const stalled = new Set();
  const server = createServer((near) => {
    const far = connect(Number(target.port), target.hostname).on('data', (data) => near.writable && near.write(data));
    for (const socket of [near, far]) socket.on('error', () => {}).unref();
    near.on('close', () => stalled.has(far) || far.end());
    near.on('data', (data) => {
      if (!stalled.has(far) && proxy.stalls(String(data))) stalled.add(far.cork() ?? far);
      far.write(data);
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.after(() => server.close());
  const proxy = {
    url: Object.assign(new URL(url), { host: `127.0.0.1:${server.address().port}` }).href,
    stalls: () => false,
    /** Resolves once the database has read it all. */
    resume: () => Promise.all([...stalled].map((far) => new Promise((closed) => far.end().on('close', closed)))),
  };
  return proxy;
}

for (const [store, variable] of Object.entries(STORES)) {
  const url = variable && process.env[variable];
  describe(`later, on ${store}`, {
    skip: variable && !url && `${variable} is not set`,
    concurrency: true,
  }, () => {
    test('what came due while the bot was off runs once, in order, and the rest keeps waiting', async (t) => {
      const { name, start, waiting, rung } = project(t, url);
      const first = await start();
      await first.later('global', name, 40 * 86_400_000, 'far');
      const words = Array.from({ length: 30 }, (_, index) => index);
      const saved = words.map((index) => first.later('global', name, new Date(1000 - index), index));
      await Promise.all([...saved, first.stop()]);
      assert.deepEqual(rung(), []);

      const second = await start();
      await until(async () => (await waiting(second)).length === 1);
      await second.stop();
      const third = await start();
      await third.later('global', name, 0, 'now');
      await until(async () => (await waiting(third)).length === 1);
      assert.deepEqual(
        rung(),
        [...words.reverse(), 'now'].map((word) => `rang ${word}`),
      );
      await third.store.hidden('jobs').delete((await waiting(third))[0].key);
    });

    test('format 1 runs, and what is newer or damaged is kept', async (t) => {
      const { name, logs, start, waiting, rung } = project(t, url);
      const first = await start();
      const saved = { version: 1, scope: 'global', job: name, time: 1, data: 'old' };
      const values = [saved, { ...saved, version: 2 }, { ...saved, time: 'noon' }];
      for (const value of values) await first.store.hidden('jobs').set(randomUUID(), value);
      await first.stop();
      const second = await start();
      await until(async () => (await waiting(second)).length === 2);
      assert.deepEqual(rung(), ['rang old']);
      assert.match(logs.join(), /newer version.*kept/);
      for (const { key } of await waiting(second)) await second.store.hidden('jobs').delete(key);
    });

    if (!url) return;
    for (const [title, stalls] of [
      ['the stall outlasts the bot', () => true],
      ['its write arrives after its removal', (request) => request.includes('rejected')],
    ]) {
      test(`a later that rejected in a stall is not saved: ${title}`, async (t) => {
        const { name, start, waiting } = project(t, url);
        const proxy = await stallingProxy(t, url);
        const first = await start(proxy.url);
        await first.waiting('global', name);
        proxy.stalls = stalls;
        await assert.rejects(first.later('global', name, 3_600_000, 'rejected'), /STORE_URL/);
        if (!stalls('a read')) await until(() => waiting(first).catch(() => false));
        await first.stop();
        await proxy.resume();
        assert.deepEqual(await waiting(await start()), []);
      });
    }

    test('a database that is down at start-up delays its jobs, and loses none', async (t) => {
      const { name, logs, start, waiting, rung } = project(t, url);
      const first = await start();
      await Promise.all([first.later('global', name, 0, 'kept'), first.stop()]);
      const relay = Object.assign(await relayTo(t, url), { mode: 'down' });
      const second = await start(relay.url);
      await until(() => /waiting jobs cannot be read/.test(logs.join()));
      await assert.rejects(second.later('global', name, 0, 'refused'));
      relay.mode = 'up';
      await until(() =>
        second.later('global', name, 0, 'new').then(
          () => true,
          () => sleep(200),
        ),
      );
      await until(async () => rung().length === 2 && (await waiting(second)).length === 0);
      assert.deepEqual(rung().sort(), ['rang kept', 'rang new']);
      await second.stop();
    });
  });
}

test('the file that version 0.2.0 wrote opens whole, and what is not due stays as it is', async (t) => {
  const written = readFileSync(join(__dirname, 'fixtures/release-2/_jobs.json.txt'), 'utf8');
  const [tea, cake, far] = Object.values(JSON.parse(written).values);
  const { root, logs, start } = project(t);
  write(root, {
    'data/_jobs.json': written,
    'src/jobs/reminder.js': 'module.exports = { retry: true, callback: (bot, data) => bot.log(JSON.stringify(data)) }',
  });
  const bot = await start();
  await until(() => logs.length === 2);
  assert.deepEqual(logs, [JSON.stringify(tea.data), JSON.stringify(cake.data)]);
  const { time, data } = (await bot.waiting('global', 'reminder')).at(-1);
  assert.deepEqual([time, data], [new Date(far.time), far.data]);
  await bot.stop();
  assert.deepEqual(Object.values(JSON.parse(readFileSync(join(root, 'data/_jobs.json'), 'utf8')).values), [far]);
});

test('after the computer has slept, what is due runs as soon as the bot has reconnected', async (t) => {
  const { name, start, rung } = project(t);
  const bot = await start();
  await bot.later('global', name, 3_600_000, 'awake');
  const morning = Date.now() + 3_600_000;
  t.mock.method(Date, 'now', () => morning);
  bot.emit('shardResume', 0, 0);
  await until(() => rung().length === 1);
  await bot.stop();
});

const ASK = commandFile(
  'ask',
  "callback: (m, [scope], _t, bot) => bot.later(scope, 'ring', 0, scope).then(() => 'saved', (error) => error.message)",
);
const RING = `module.exports = { async callback(_bot, scope) { console.log('began ' + scope);
  while (!require('fs').existsSync('go')) await new Promise((go) => setTimeout(go, 10)); console.log('ended ' + scope) } }`;

test('a job that the bot died in runs again, and only in the process that has its scope', async (t) => {
  const server = await loopbackDiscord(t);
  const folder = projectCopy(t, { 'commands/ask.js': ASK, 'src/jobs/ring.js': RING });
  const shards = (SHARDS) => launch(t, folder, { env: { ...server.env, SHARD_COUNT: '2', SHARDS } });
  const [onZero, onOne] = [2n ** 60n, 2n ** 60n + 2n ** 22n];

  const both = shards('[0,1]');
  await both.prints(/is online/);
  for (const scope of ['global', onZero, onOne]) assert.equal(await server.say(`!ask ${scope}`), 'saved');
  await both.prints(new RegExp(`began ${onOne}`));
  both.signal('SIGKILL');
  await both.exited;

  write(folder, { go: '' });
  const [zero, one] = [shards('[0]'), shards('[1]')];
  await zero.prints(new RegExp(`ended global[\\s\\S]*ended ${onZero}`));
  await one.prints(new RegExp(`ended ${onOne}`));
  assert.match(await server.say(`!ask ${onOne}`), /Another process/);
  assert.deepEqual(
    [zero, one].map(({ output }) => output.match(/began/g).length),
    [2, 1],
  );
});
