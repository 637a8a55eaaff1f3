// Saved runs that fail or are cancelled, and jobs on a host whose clock jumps.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { testBot } from '#testing';
import { assert } from './support/bots';
import { tempFolder } from './support/folders';

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];

/** A bot with one job, `work`, which notes each run and then does what `state.work` says. */
async function start(t, options = '') {
  const root = tempFolder(t, {
    'src/jobs/work.js': `module.exports = { ${options} callback: (bot, data) => globalThis.runJob(data, bot) }`,
    'src/jobs/other.js': 'module.exports = { callback() {} }',
  });
  const state = { runs: [], work() {} };
  globalThis.runJob = (data, bot) => {
    state.runs.push({ time: Date.now(), data: structuredClone(data) });
    return state.work(data, bot);
  };
  const bot = await testBot({ root });
  t.after(() => bot.client.destroy());
  return Object.assign(state, {
    ...{ bot, root, server: bot.discord.world.servers[0].id },
    later: (when, data) => bot.client.later('global', 'work', when, data),
    waiting: () => bot.client.waiting('global', 'work'),
    stored: () => bot.client.store.hidden('jobs').list(),
    async runsIn(time) {
      await bot.wait(time);
      return state.runs.splice(0).map(({ data }) => data ?? 'run');
    },
  });
}

function fail() {
  throw new Error('down');
}

/** Gives the way to move the calendar while timers go on as they were. */
function clockOf(t) {
  const { now } = Date;
  let offset = 0;
  Date.now = () => now() + offset;
  t.after(() => Object.assign(Date, { now }));
  return (by) => {
    offset += by;
  };
}

test('retry: a run is tried until it works, each time with the data that was saved', async (t) => {
  const job = await start(t, 'retry: true,');
  job.work = (data) => data.pop() && job.runs.length < 3 && fail();
  await job.later(0, ['tea']);
  assert.deepEqual(await job.runsIn('1h'), [['tea'], ['tea'], ['tea']]);
  assert.match(job.bot.logs.join('|'), /^[^|]*work\.js failed\. This run stays saved[^|]*down[^|]*$/);
  assert.deepEqual(await job.stored(), []);
});

test('retry: tries thin out, and end three days after the first failure, across restarts', async (t) => {
  const job = await start(t, 'retry: true,');
  job.work = fail;
  await job.later(-30 * DAY, { word: 'tea' });
  await job.bot.wait('2d');
  const pauses = job.runs.slice(1).map(({ time }, index) => time - job.runs[index].time);
  assert.ok(pauses[0] <= 5000 && pauses.at(-1) >= HOUR, String(pauses));
  assert.ok(pauses.every((pause, index) => index === 0 || pause > pauses[index - 1] - 1000));

  await job.bot.restart();
  await job.bot.wait('3d');
  const lasted = job.runs.at(-1).time - job.runs[0].time;
  assert.ok(lasted >= 3 * DAY && lasted < 3 * DAY + 2 * HOUR && job.runs.length < 120, `${job.runs.length} ${lasted}`);
  assert.match(job.bot.logs.at(-1), /given up, after three days.*\{"word":"tea"\}\nError: down/);
  assert.deepEqual([job.bot.logs.length, await job.stored()], [3, []]);
});

test('what falls due while the connection is down waits for it, and keeps its order', async (t) => {
  const job = await start(t);
  const gateway = job.bot.client.ws._ws;
  for (const [minutes, word] of [
    [2, 'second'],
    [1, 'first'],
    [3, 'cancelled'],
  ])
    await job.later(minutes * MINUTE, word);
  gateway.emit('closed', { code: 1006, shardId: 0 });
  assert.deepEqual(await job.runsIn('1h'), []);
  await (await job.waiting())[2].cancel();
  job.bot.client.reload();
  assert.deepEqual(await job.runsIn('1h'), []);
  gateway.options.updateSessionInfo(0, { sequence: 1 });
  gateway.emit('resumed', { shardId: 0 });
  job.bot.discord.emit('dispatch', 'RESUMED', {});
  assert.deepEqual(await job.runsIn('1s'), ['first', 'second']);

  // A session that cannot be resumed starts over.
  await job.later(MINUTE, 'third');
  gateway.emit('closed', { code: 4009, shardId: 0 });
  assert.deepEqual(await job.runsIn('1h'), []);
  const greeting = job.bot.discord.greeting();
  gateway.emit('ready', { data: greeting[0][1], shardId: 0 });
  for (const event of greeting) job.bot.discord.emit('dispatch', ...event);
  assert.deepEqual(await job.runsIn('1s'), ['third']);
});

test('waiting: the runs of one job in one scope, soonest first, as copies', async (t) => {
  const job = await start(t);
  const due = new Date(Date.now() + HOUR);
  await job.bot.client.later(job.server, 'work', DAY, 'elsewhere');
  await job.bot.client.later('global', 'other', DAY, 'another job');
  await job.later(2 * HOUR, ['late']);
  await job.bot.restart();
  void job.later(due, ['soon']);
  const runs = await job.waiting();
  assert.deepEqual([runs.map(({ data }) => data), runs[0].time], [[['soon'], ['late']], due]);
  runs[0].data.push('changed');
  assert.deepEqual(await job.runsIn('3h'), [['soon'], ['late']]);
  assert.deepEqual(await job.waiting(), []);
  await runs[0].cancel();

  await assert.rejects(job.bot.client.waiting(undefined, 'work'), /bot\.waiting\(scope, job\): The scope must/);
  await assert.rejects(job.bot.client.waiting('global', 'wrok'), /Did you mean "work"/);
});

test('cancel: for good, be the run unsaved, failing, under way or without its file', async (t) => {
  const job = await start(t, 'retry: true,');
  const cancel = async () => Promise.all((await job.waiting()).map((run) => run.cancel()));
  await Promise.all([job.later(MINUTE), cancel()]);
  assert.deepEqual(await job.runsIn('1h'), []);

  job.work = fail;
  await job.later(0);
  assert.ok((await job.runsIn('1m')).length > 1);
  await cancel();
  assert.deepEqual(await job.runsIn('1h'), []);

  job.work = () => cancel().then(fail);
  await job.later(0);
  assert.deepEqual(await job.runsIn('1h'), ['run']);

  await job.later(DAY);
  rmSync(join(job.root, 'src/jobs/work.js'));
  await job.bot.restart();
  assert.equal((await cancel()).length, 1);
  assert.deepEqual(await job.stored(), []);
});

test('a store that cannot save delays neither a retry nor a cancel, and catches up', async (t) => {
  const job = await start(t, 'retry: true,');
  job.work = () => job.runs.length === 1 && fail();
  await job.later(MINUTE, 'retried');
  await job.later(2 * MINUTE, 'cancelled');
  const { backend } = job.bot;
  const broken = t.mock.method(backend, 'write', async () => fail());
  await assert.rejects((await job.waiting())[1].cancel(), /down/);
  assert.deepEqual(await job.runsIn('5m'), ['retried', 'retried']);
  assert.equal((await job.stored()).length, 2);
  broken.mock.restore();
  await job.bot.wait('1m');
  assert.deepEqual(await job.stored(), []);
});

test('a later that rejected does not run after a restart, though the store did save it', async (t) => {
  const job = await start(t);
  const { backend } = job.bot;
  const write = backend.write.bind(backend);
  async function rejectInOutage() {
    const broken = t.mock.method(backend, 'write', async () => fail());
    broken.mock.mockImplementationOnce((...change) => write(...change).then(fail));
    await assert.rejects(job.later(HOUR, 'rejected'), /down/);
    await job.bot.wait('1s');
    assert.deepEqual([await job.waiting(), (await job.stored()).length], [[], 1]);
    return () => broken.mock.restore();
  }

  (await rejectInOutage())();
  await job.bot.wait('10s');
  assert.deepEqual(await job.stored(), []);

  // The bot is stopped before its next try.
  (await rejectInOutage())();
  await job.bot.client.stop();
  await job.bot.restart();
  assert.deepEqual(await job.runsIn('2h'), []);

  // The outage outlasts the bot, which can only say so.
  await rejectInOutage();
  await job.bot.client.stop();
  assert.match(job.bot.logs.at(-1), /1 change.* could not be saved.*may run after the next start/s);
});

test('while the saved runs cannot be read, waiting rejects instead of listing too few', async (t) => {
  const job = await start(t);
  await job.later(HOUR, 'kept');
  const broken = t.mock.method(job.bot.backend, 'list', async () => fail());
  await job.bot.restart();
  await assert.rejects(job.waiting(), /down/);
  broken.mock.restore();
  assert.equal((await job.waiting()).length, 1);
  assert.deepEqual(await job.runsIn('2h'), ['kept']);
});

test('the clock jumps: a saved run comes within a minute of its time, and never before', async (t) => {
  const job = await start(t);
  const jump = clockOf(t);
  for (const days of [2, 1, 9]) await job.later(days * DAY, days);
  jump(3 * DAY);
  assert.deepEqual(await job.runsIn('61s'), [1, 2]);
  jump(-DAY);
  assert.deepEqual(await job.runsIn('167h'), []);
  assert.deepEqual(await job.runsIn('1h'), [9]);
});

test('the clock jumps: tries go on', async (t) => {
  const job = await start(t, 'retry: true,');
  const jump = clockOf(t);
  job.work = fail;
  await job.later(0);
  await job.runsIn('10s');
  jump(-365 * DAY);
  assert.ok((await job.runsIn('1m')).length > 0);
  await job.bot.wait('74h');
  assert.deepEqual(await job.stored(), []);
});

test('the clock jumps: every keeps going, and does not make up for the runs between', async (t) => {
  const job = await start(t, "every: '1h',");
  const jump = clockOf(t);
  assert.equal((await job.runsIn('90m')).length, 1);
  jump(-365 * DAY);
  assert.equal((await job.runsIn('3h')).length, 3);
  jump(730 * DAY);
  assert.equal((await job.runsIn('2m')).length, 1);
  assert.equal((await job.runsIn('3h')).length, 3);
});

test('the clock jumps: at follows it, and does not come twice', async (t) => {
  const jump = clockOf(t);
  jump(8 * HOUR - (Date.now() % DAY));
  const job = await start(t, "at: '09:00',");
  const timesIn = async (time) => {
    await job.bot.wait(time);
    return job.runs.splice(0).map(({ time }) => new Date(time).toISOString().slice(11, 16));
  };
  assert.deepEqual(await timesIn('65m'), ['09:00']);
  jump(-30 * MINUTE);
  assert.deepEqual(await timesIn('2h'), []);
  jump(-365 * DAY);
  assert.deepEqual(await timesIn('1d'), ['09:00']);
  jump(22 * HOUR);
  assert.deepEqual(await timesIn('1h'), ['09:00']);
});
