// Time in the playground: waiting, restarting, and what `say` waits for.
import { execFile, spawnSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { test } from 'node:test';
import timers from 'node:timers';
import promises from 'node:timers/promises';
import { promisify } from 'node:util';
import { testBot } from '#testing';
import { assert, botWith, gate, PATIENCE, sleep } from './support/bots';
import { commandFile, tempFolder, write } from './support/folders';

const HOUR = 3_600_000;
const nap = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));

test('wait moves Date and cooldowns', async () => {
  const bot = await botWith({ nap: { cooldown: 3600, callback: () => 'ok' } });
  const before = Date.now();
  assert.equal(await bot.say('!nap'), 'ok');
  await bot.wait('30m');
  assert.match(await bot.say('!nap'), /wait/);
  await bot.wait(HOUR / 2);
  assert.equal(await bot.say('!nap'), 'ok');
  for (const time of [Date.now(), Date.parse(new Date().toISOString()), Date.parse(Date()) + 1000])
    assert.ok(time >= before + HOUR);
  assert.equal(new Date(5).getTime(), 5);
  assert.equal(new Date().constructor, Date);
  assert.ok(new (class extends Date {})() instanceof Date);
  for (const bad of ['soon', '5', '-1h', '', -1, Number.NaN, '9999d']) await assert.rejects(bot.wait(bad), /30s|most/);
});

test('every kind of timer fires in order, at its own time, and none that was cleared', async () => {
  const fired = [];
  const bot = await botWith({
    set: {
      callback() {
        const start = Date.now();
        const note = (name) => fired.push(`${name} ${Math.round((Date.now() - start) / HOUR)}`);
        setTimeout(note, 7 * HOUR, 'global');
        timers.setTimeout(note, 2 * HOUR, 'timers').unref();
        promises.setTimeout(3 * HOUR, 'promises').then(note);
        promisify(setTimeout)(HOUR, 'promisified').then(note);
        promises.scheduler.wait(6 * HOUR).then(() => note('scheduler'));
        const interval = setInterval(() => note('interval') > 8 && clearInterval(interval), 5 * HOUR);
        const idle = setTimeout(note, 5.6 * HOUR, 'refreshed');
        setTimeout(() => idle.refresh(), 3.4 * HOUR);
        clearTimeout(setTimeout(note, HOUR, 'cleared'));
        timers.clearTimeout(Number(setTimeout(note, HOUR, 'cleared by number')));
        const controller = new AbortController();
        promises.setTimeout(20 * HOUR, 'aborted', controller).then(note, ({ name }) => note(name));
        setTimeout(() => controller.abort(), 4 * HOUR);
        (async () => {
          for await (const name of promises.setInterval(11 * HOUR, 'ticks')) note(name);
        })();
      },
    },
  });
  await bot.say('!set');
  await bot.wait('1d');
  assert.equal(
    fired.join(', '),
    'promisified 1, timers 2, promises 3, AbortError 4, interval 5, scheduler 6, global 7, refreshed 9, interval 10, ticks 11, ticks 22',
  );
});

test('a day of one-second ticks has every tick', async () => {
  const ticks = { interval: 0, loop: 0 };
  const callback = async () => {
    // They start in the course of the wait, where no real time goes by.
    await nap(HOUR);
    const timer = setInterval(() => ticks.interval++, 1000);
    for (const end = Date.now() + 24 * HOUR; Date.now() < end; ticks.loop++) await nap(1000);
    clearInterval(timer);
    return 'done';
  };
  const bot = await botWith({ tick: { callback } });
  await bot.say('!tick');
  assert.equal(await bot.wait('26h'), 'done');
  assert.deepEqual(ticks, { interval: 86_400, loop: 86_400 });
});

test("a timer's work is done before the next one fires", async () => {
  const callback = ({ channel }) => {
    setTimeout(async () => {
      await promisify(execFile)(process.execPath, ['-e', '']);
      await channel.send('first');
    }, HOUR);
    setTimeout(() => channel.send('second'), 2 * HOUR);
  };
  const bot = await botWith({ two: { callback } });
  await bot.say('!two');
  assert.equal(await bot.wait('2h'), 'first\nsecond');
});

test("prompts and collectors follow the clock, and a test's own timers do not", async () => {
  const bot = await botWith({
    ask: { args: { n: { type: 'integer', prompt: { timeout: 'Too slow.' } } } },
    hear: { callback: async ({ channel }) => `heard ${(await channel.awaitMessages({ time: HOUR })).size}` },
  });
  const own = setTimeout(() => assert.fail('It fired.'), HOUR / 2);
  await bot.say('!ask');
  assert.equal(await bot.wait('30s'), 'Too slow.');
  await bot.say('!hear');
  await bot.say('hi');
  assert.deepEqual([await bot.wait('30m'), await bot.wait('30m')], ['', 'heard 1']);
  clearTimeout(own);
});

test('say waits for a brief sleep and for real work, but not for a long sleep', async (t) => {
  const server = createServer((_, response) => void sleep(200).then(() => response.end('fetched')));
  await new Promise((ready) => server.listen(0, '127.0.0.1', ready));
  t.after(() => server.close().closeAllConnections());
  const held = gate();
  const bot = await botWith({
    brief: { callback: () => nap(200).then(() => 'brief') },
    long: { callback: () => readFile(__filename).then(() => sleep(HOUR, 'long')) },
    race: {
      callback: async () =>
        (await Promise.race([fetch(`http://127.0.0.1:${server.address().port}`), nap(HOUR)]))?.text(),
    },
    beside: {
      callback() {
        setTimeout(() => {}, HOUR);
        return held.opened;
      },
    },
  });
  assert.deepEqual([await bot.say('!long'), await bot.say('!brief')], ['', 'brief']);
  for (const _ of ['new connection', 'kept connection']) assert.equal(await bot.say('!race'), 'fetched');
  sleep(200, 'opened').then(held.open);
  assert.equal(await bot.say('!beside'), 'opened');
  assert.equal(await bot.wait('1h'), 'long');
  assert.deepEqual(bot.logs, []);
});

test("Node's fake timers hang nothing", async (t) => {
  t.mock.timers.enable();
  const bot = await botWith({
    hi: { slash: true, callback: () => 'hi' },
    nap: { callback: () => nap(100).then(() => 'up') },
  });
  assert.deepEqual([await bot.say('!hi'), await bot.say('/hi'), await bot.say('!nap')], ['hi', 'hi', '']);
  assert.equal((await bot.watch(() => t.mock.timers.tick(100)))[0].text, 'up');
  await assert.rejects(bot.wait('1h'), /fake timers/);
  assert.deepEqual(bot.logs, []);

  t.mock.timers.reset();
  t.mock.timers.enable({ apis: ['Date'], now: 1e12 });
  await bot.wait('1h');
  assert.deepEqual([Date.now(), Date.parse(new Date().toISOString())], [1e12 + HOUR, 1e12 + HOUR]);
});

const counter = `let runs = 0, ticks = 0;
setInterval(() => { ticks++; globalThis.allTicks++ }, 3600000);
module.exports = { commands: 'count', callback: async (message, _args, _text, bot) => {
  setTimeout(() => message.channel.send('left behind'), 7200000);
  return [++runs, await bot.store.update(message.guild.id, 'runs', (old = 0) => old + 1), ticks].join(' ');
} }`;

test('a restart reads the files and settings again, keeps the store and the messages, and ends the timers', async (t) => {
  globalThis.allTicks = 0;
  const root = tempFolder(t, {
    'commands/count.js': counter,
    'commands/ask.js': commandFile('ask', "args: { n: { type: 'integer', prompt: true } }"),
    'src/events/up.js': `module.exports = { event: 'clientReady', once: true, callback: (bot) => bot.log('up') }`,
  });
  const bot = await testBot({ root });
  const { client } = bot;
  assert.deepEqual([await bot.say('!count'), await bot.wait('1h'), await bot.say('!count')], ['1 1 0', '', '2 2 1']);
  await bot.say('!ask');
  const { size } = bot.discord.posts;

  write(root, { 'config.json': '{ "prefix": "?" }' });
  assert.match(await bot.restart(), /restart|shutting/i);
  assert.notEqual(bot.client, client);
  assert.equal(bot.discord.posts.size, size + 1);
  assert.equal(await bot.wait('3h'), '');
  assert.equal(await bot.say('?count'), '1 3 3');
  assert.deepEqual([globalThis.allTicks, bot.logs, bot.rejections], [4, ['up', 'up'], []]);

  write(root, { 'commands/broken.js': 'module.exports = {' });
  await assert.rejects(bot.restart(), /commands\/broken\.js/);
  assert.equal(await bot.wait('2h'), 'left behind');
  assert.deepEqual([await bot.say('?count'), globalThis.allTicks], ['2 4 5', 6]);
});

test('a job that a test asks for itself runs at its time, and one that is due at once is part of the answer', async (t) => {
  const root = tempFolder(t, {
    'src/jobs/ring.js': `module.exports = { callback: (bot, word) => bot.channels.cache.find((c) => c.name === 'bots').send(word) }`,
    'commands/now.js': commandFile('now', "callback: (_m, _a, _t, bot) => bot.later('global', 'ring', 0, 'now')"),
  });
  const bot = await testBot({ root });
  await bot.client.later('global', 'ring', 40 * 24 * HOUR, 'far');
  assert.deepEqual([await bot.say('!now'), await bot.wait('39d'), await bot.wait('1d')], ['now', '', 'far']);
});

test('a slash command that sleeps past the life of its interaction still answers', async () => {
  const bot = await botWith({ nap: { slash: true, callback: () => sleep(HOUR, 'up') } });
  assert.deepEqual([await bot.say('/nap'), await bot.wait('1h'), bot.rejections], ['', 'up', []]);
});

test("an author's timers do not keep a test alive", (t) => {
  const root = tempFolder(t, { 'commands/count.js': counter });
  const script = `require('../testing.ts').testBot({ root: process.argv[1] })
    .then((bot) => bot.say('!count')).then(console.log)`;
  const flags = ['-r', '../preload.cjs', '-e', script, root];
  const { status, stdout } = spawnSync(process.execPath, flags, {
    cwd: __dirname,
    encoding: 'utf8',
    timeout: PATIENCE,
  });
  assert.deepEqual([status, stdout], [0, '1 1 0\n']);
});
