// Jobs on the playground's clock. later.test.ts has what needs a real store.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { testBot } from '#testing';
import { nextRun } from '../handler/features/jobs/schedule';
import { assert, gate, sleep, until } from './support/bots';
import { tempFolder, write } from './support/folders';

const DAY = 86_400_000;
const job = (name, options) => ({ [`src/jobs/${name}.js`]: `module.exports = { ${options} }` });
const RING = job('ring', 'callback: (bot, data) => bot.log(JSON.stringify(data))');

async function start(t, files) {
  const root = tempFolder(t, files);
  const bot = await testBot({ root });
  t.after(() => bot.client.destroy());
  return { bot, root, server: bot.discord.world.servers[0].id, heard: () => bot.logs.splice(0) };
}

test('every: first after one period, and a throw stops nothing', async (t) => {
  const { bot, heard } = await start(t, job('tick', "every: '1h', callback() { throw 'tick' }"));
  await bot.wait('55m');
  assert.deepEqual(heard(), []);
  await bot.wait('1d');
  assert.deepEqual(heard(), Array(24).fill('src/jobs/tick.js failed.\ntick'));
});

test("a job's callback is a method of its options, as a command's is", async (t) => {
  const { bot, heard } = await start(t, job('tick', "every: '1h', callback(bot) { bot.log(this.every) }"));
  await bot.wait('1h');
  assert.deepEqual(heard(), ['1h']);
});

test('a run never overlaps the one before, across a reload too', async (t) => {
  const slow = (word) => `async callback(bot) { bot.log('${word}'); await new Promise((go) => setTimeout(go, 9e6)) }`;
  const { bot, root, heard } = await start(t, job('slow', `every: '1h', ${slow('old')}`));
  await bot.wait('65m');
  write(root, job('slow', `every: '60m', ${slow('new')}`));
  bot.client.reload();
  await bot.wait('170m');
  assert.deepEqual(heard(), ['old']);
  await bot.wait('10m');
  assert.deepEqual(heard(), ['new']);
  await bot.wait('150m');
});

test('a reload keeps the beat, unless the schedule changed or the file is gone', async (t) => {
  const tick = (every, word) => job('tick', `every: '${every}', callback: (bot) => bot.log('${word}')`);
  const { bot, root, heard } = await start(t, tick('1h', 'one'));
  async function after(change, time) {
    change();
    assert.ok(bot.client.reload());
    await bot.wait(time);
    return heard();
  }
  await bot.wait('50m');
  assert.deepEqual(await after(() => write(root, tick('1h', 'two')), '15m'), ['two']);
  assert.deepEqual(await after(() => write(root, tick('3h', 'three')), '350m'), ['three']);
  assert.deepEqual(await after(() => rmSync(join(root, 'src/jobs'), { recursive: true }), '1d'), []);
});

test('at: daily, by the clocks of its zone', async (t) => {
  const shown = "new Date().toLocaleTimeString('en-GB', { timeZone: 'Asia/Kathmandu' }).slice(0, 5)";
  const { bot, heard } = await start(
    t,
    job('a', `at: '9:05', timeZone: 'Asia/Kathmandu', callback: (bot) => bot.log(${shown})`),
  );
  await bot.wait('3d');
  assert.deepEqual(heard(), ['09:05', '09:05', '09:05']);
});

test('at: a time that a clock change skips or repeats', () => {
  const next = (now) => new Date(nextRun({ at: '02:30', timeZone: 'Europe/Paris' }, 0, Date.parse(now))).toISOString();
  assert.equal(next('2027-03-27T12:00Z'), '2027-03-28T01:30:00.000Z');
  assert.equal(next('2027-03-28T01:30Z'), '2027-03-29T00:30:00.000Z');
  assert.equal(next('2027-10-30T12:00Z'), '2027-10-31T00:30:00.000Z');
  assert.equal(next('2027-10-31T00:30Z'), '2027-11-01T01:30:00.000Z');
  assert.equal(next('2027-10-31T01:10Z'), '2027-11-01T01:30:00.000Z');
});

test('at: once on each day around clock changes, at midnight and of half an hour too', () => {
  for (const [timeZone, at, from] of [
    ['America/New_York', '02:00', '2025-03-06'],
    ['America/New_York', '01:59', '2025-10-30'],
    ['America/Santiago', '00:00', '2024-09-05'],
    ['America/Santiago', '23:30', '2024-04-03'],
    ['Australia/Lord_Howe', '02:15', '2024-10-02'],
    ['Pacific/Kiritimati', '00:00', '2025-01-01'],
    ['Pacific/Pago_Pago', '23:59', '2025-01-01'],
  ]) {
    let now = Date.parse(from);
    const runs = Array.from({ length: 7 }, () => (now = nextRun({ at, timeZone }, 0, now)));
    const days = runs.map((run) => Date.parse(new Date(run).toLocaleDateString('sv', { timeZone })) / DAY);
    const times = runs.map((run) => new Date(run).toLocaleTimeString('sv', { timeZone }).slice(0, 5));
    assert.ok(runs[0] - Date.parse(from) <= DAY, timeZone);
    assert.deepEqual(
      days.map((day) => day - days[0]),
      [0, 1, 2, 3, 4, 5, 6],
      timeZone,
    );
    assert.ok(times.filter((time) => time === at).length >= 6, `${timeZone} ${times}`);
  }
});

test('on: only on those days, by the calendar of its zone', async (t) => {
  const weekly = (timeZone, at, on) => {
    const shown = `new Date().toLocaleString('en-GB', { timeZone: '${timeZone}', weekday: 'short', hour: '2-digit' })`;
    return job(at.slice(0, 2), `at: '${at}', on: ${on}, timeZone: '${timeZone}', callback: (bot) => bot.log(${shown})`);
  };
  const { bot, heard } = await start(t, {
    ...weekly('Pacific/Pago_Pago', '23:30', "['Monday', 'friday']"),
    ...weekly('Pacific/Kiritimati', '00:30', "'sunday'"),
  });
  await bot.wait('14d');
  const runs = heard().map((entry) => entry.replace(',', ''));
  assert.deepEqual(runs.sort(), ['Fri 23', 'Fri 23', 'Mon 23', 'Mon 23', 'Sun 00', 'Sun 00']);
});

test('a time zone that means what it seems to gets no warning', async (t) => {
  const zones = ['UTC', 'GMT', 'CET', 'Etc/GMT+0', 'Europe/Kyiv', 'Europe/Kiev', 'Asia/Kolkata'];
  const files = zones.map((zone, at) => job(at, `at: '09:00', timeZone: '${zone}', callback() {}`));
  assert.deepEqual((await start(t, Object.assign({}, ...files))).heard(), []);
});

test('later: a timestamp for a delay gets a note, and a long delay or a Date does not', async (t) => {
  const { bot } = await start(t, {
    ...RING,
    'commands/soon.js': `module.exports = { commands: 'soon', callback: (_m, _a, _t, bot) =>
      bot.later('global', 'ring', Date.now() + 5000) }`,
  });
  for (const when of [3650 * DAY, new Date('2999-01-01')]) await bot.client.later('global', 'ring', when);
  assert.deepEqual(bot.notes, []);
  await bot.say('!soon');
  assert.match(bot.notes.join(), /soon\.js.*"ring" in the year \d{4}.*new Date\(/s);
});

test('later: once, in order, at any distance, across restarts, with the data as it was', async (t) => {
  const { bot, server, heard } = await start(t, RING);
  const data = { word: 'soon' };
  const saved = bot.client.later(server, 'ring', 3_600_000, data);
  data.word = 'changed';
  await saved;
  await bot.client.later('global', 'ring', new Date(Date.now() + 26 * DAY), 'far');
  await bot.client.later(server, 'ring', -5, 'past');
  await bot.wait('2h');
  assert.deepEqual(heard(), ['"past"', '{"word":"soon"}']);
  assert.deepEqual([await bot.client.store.list(server), await bot.client.store.list('global')], [[], []]);
  await bot.restart();
  await bot.wait('25d');
  assert.deepEqual(heard(), []);
  await bot.wait('1d');
  await bot.restart();
  await bot.wait('1d');
  assert.deepEqual(heard(), ['"far"']);
});

test('later: a job that threw does not run again', async (t) => {
  const { bot, server, heard } = await start(t, job('bad', "callback() { throw 'no' }"));
  await bot.client.later(server, 'bad', 0, { to: 'bob' });
  await bot.wait('1m');
  await bot.restart();
  await bot.wait('1m');
  assert.match(heard().join('|'), /^src\/jobs\/bad\.js failed\. [^|]*given up[^|]*retry: true[^|]*\{"to":"bob"\}\nno$/);
});

test('later: what cannot work is refused, and nothing is saved', async (t) => {
  const { bot, server } = await start(t, RING);
  for (const [input, pattern] of [
    [[undefined, 'ring', 1], /server's ID or 'global', not undefined/],
    [[server, 'rnig', 1], /Unknown job "rnig"\. Did you mean "ring"/],
    [[server, 'unban', 1], /Add src\/jobs\/unban\.ts/],
    ...['1h', '5', Number.NaN, Infinity, 1e300, null, undefined, 5n, new Date('x')].map((when) => [
      [server, 'ring', when],
      /The time must/,
    ]),
    [[server, 'ring', 1, { at: new Date() }], /JSON/],
    [[server, 'ring', 1, bot.client.user], /JSON/],
  ]) {
    await assert.rejects(bot.client.later(...input), pattern);
  }
  assert.deepEqual([await bot.client.store.hidden('jobs').list(), await bot.client.waiting(server, 'ring')], [[], []]);
});

test('later: work whose file is gone is kept, logged once, and runs when the file is back', async (t) => {
  const { bot, root, server, heard } = await start(t, RING);
  await bot.client.later(server, 'ring', 60_000, 'a');
  await bot.client.later(server, 'ring', 120_000, 'b');
  rmSync(join(root, 'src/jobs/ring.js'));
  await bot.restart();
  await bot.wait('1h');
  assert.match(heard().join('|'), /^[^|]*"ring"\. It is kept[^|]*$/);
  write(root, { 'src/jobs/moved/ring.js': RING['src/jobs/ring.js'] });
  bot.client.reload();
  await bot.wait('1s');
  assert.deepEqual(heard(), ['"a"', '"b"']);
});

test('later: waits out each outage of its server, and says so once', async (t) => {
  const { bot, server, heard } = await start(t, RING);
  const [, guild] = bot.discord.greeting().find(([, { id }]) => id === server);
  // The field is optional, and without it discord.js goes on calling the server unavailable.
  const { unavailable: _, ...withoutField } = guild;
  for (const comeback of [guild, withoutField]) {
    for (const number of [1, 2, 3]) await bot.client.later(server, 'ring', number * 60_000, number);
    bot.discord.emit('dispatch', 'GUILD_DELETE', { id: server, unavailable: true });
    await bot.wait('1h');
    bot.client.reload();
    await bot.wait('1h');
    assert.match(heard().join('|'), new RegExp(`^[^|]*ring\\.js is due, but server ${server} is unavailable[^|]*$`));
    bot.discord.emit('dispatch', 'GUILD_CREATE', comeback);
    await bot.wait('1m');
    assert.deepEqual(heard(), ['1', '2', '3']);
  }
});

test('later: an outage of many servers does not flood the log', async (t) => {
  const { bot, heard } = await start(t, RING);
  for (let number = 0n; number < 200n; number++) {
    const id = String(10n ** 17n + number);
    bot.discord.emit('dispatch', 'GUILD_CREATE', { id, unavailable: true });
    await bot.client.later(id, 'ring', 60_000);
  }
  await bot.wait('1h');
  assert.equal(bot.logs.length, 5);
  assert.match(heard().at(-1), /no more servers are named/);
});

test('stopping waits for a running job, and starts no other', async (t) => {
  const { bot, server, heard } = await start(t, {
    ...RING,
    ...job('tick', "every: '1h', callback: (bot) => bot.log('tick')"),
    ...job('slow', "async callback(bot) { await bot.hold(); bot.log('done') }"),
  });
  const finish = gate();
  bot.client.hold = () => bot.logs.push('began') && finish.opened;
  await bot.client.later(server, 'slow', 0);
  await bot.client.later(server, 'ring', 60_000, 'never');
  await until(() => bot.logs.length > 0);
  const stopped = bot.client.stop().then(() => bot.logs.push('stopped'));
  await sleep(20);
  finish.open();
  await stopped;
  await bot.wait('1d');
  assert.deepEqual(heard(), ['began', 'done', 'stopped']);
});

test('destroy leaves no timer, and a job that it cuts off is kept', async (t) => {
  const { bot, server, heard } = await start(t, {
    ...job('tick', "every: '1h', callback: (bot) => bot.log('tick')"),
    ...job('cut', "async callback(bot) { await bot.destroy(); throw 'cut off' }"),
  });
  await bot.client.later(server, 'cut', 0);
  await bot.wait('1d');
  assert.deepEqual(heard(), ['src/jobs/cut.js failed.\ncut off']);
  assert.equal((await bot.client.store.hidden('jobs').list()).length, 1);
});

test('a mistake in a job, or a file in the wrong folder, names the place and the fix', async (t) => {
  const mistakes = [
    ['jobs/a', "at: '25:00', callback() {}", /"at" must be a time from '00:00' to '23:59'/],
    ['jobs/b', "every: 'often', callback() {}", /"every" must be a length of time/],
    ['jobs/c', 'every: 600, callback() {}', /in quotes, like '30s'/],
    ['jobs/d', "every: '0s', callback() {}", /"every" must be/],
    ['jobs/e', "every: '10', callback() {}", /"every" must be/],
    ['jobs/f', "at: '09:00', timeZone: 'Paris', callback() {}", /'Europe\/Paris'/],
    ['jobs/g', "at: '09:00', timeZone: 'Tokyo', callback() {}", /'Asia\/Tokyo'/],
    ['jobs/h', "at: '09:00', timezone: 'UTC', callback() {}", /Did you mean "timeZone"/],
    ['jobs/i', "at: '09:00', every: '1d', callback() {}", /Keep one/],
    ['jobs/j', "every: '1d', timeZone: 'UTC', callback() {}", /Add at/],
    ['jobs/k', "every: '1d'", /needs a callback/],
    ['jobs/l', "cron: '* * * * *', callback() {}", /"cron" is ignored\. A job repeats with/],
    ['jobs/s', "at: '09:00', on: 'mon', callback() {}", /Unknown day "mon"\. Use one of: monday, /],
    ['jobs/t', "at: '09:00', on: ['Monday', 'thrusday'], callback() {}", /Did you mean "thursday"/],
    ['jobs/u', "at: '09:00', on: [], callback() {}", /empty list/],
    ['jobs/v', "at: '09:00', on: 1, callback() {}", /Unknown day "1"/],
    ['jobs/w', "on: 'monday', callback() {}", /Add at/],
    ['jobs/x', 'retry: 3, callback() {}', /true or false/],
    ['jobs/y', "every: '1d', retry: true, callback() {}", /Warning: "retry" is only for runs that bot\.later/],
    ...Object.entries({
      BST: /Warning: .*"BST" means the time in Bangladesh.*'Europe\/London'/,
      est: /Warning: .*no daylight saving.*'America\/New_York'/,
      'Etc/GMT+2': /Warning: .*means UTC-2/,
      PDT: /Unknown time zone.*'America\/Los_Angeles'/,
      Kyiv: /'Europe\/Kyiv'/,
      Calcutta: /'Asia\/Kolkata'/,
      'India/Kolkata': /'Asia\/Kolkata'/,
      'Europe/Kyev': /"Europe\/Kyiv"/,
      'New York': /'America\/New_York'/,
    }).map(([zone, pattern], at) => [`jobs/zone${at}`, `at: '09:00', timeZone: '${zone}', callback() {}`, pattern]),
    ['jobs/more/a', 'callback() {}', /src\/jobs\/a\.js is called "a" too/],
    ['jobs/m', "event: 'guildCreate', callback() {}", /Move it to src\/events\//],
    ['jobs/n', "name: 'guildCreate', execute() {}", /Move it to src\/events\//],
    ['jobs/o', "commands: 'hi', callback() {}", /Move it to commands\//],
    ['events/p', "commands: 'hi', callback() {}", /Move it to commands\//],
    ['events/q', "data: { name: 'hi' }, execute() {}", /Move it .*to commands\//],
    ['events/r', "every: '1h', callback() {}", /Move it to src\/jobs\//],
  ];
  const files = mistakes.map(([path, options]) => [`src/${path}.js`, `module.exports = { ${options} }`]);
  const { message } = await testBot({ root: tempFolder(t, Object.fromEntries(files)) }).catch((error) => error);
  for (const [path, , pattern] of mistakes) {
    const [, ...lines] =
      message
        .split('\n\n')
        .find((entry) => entry.startsWith(`src/${path}.js\n`))
        ?.split('\n') ?? [];
    assert.match(lines.join('\n'), pattern, path);
    assert.equal(lines.length, 1, lines.join('\n'));
  }
});
