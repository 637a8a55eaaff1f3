import { test } from 'node:test';
import { range } from '#command-base';
import { testBot } from '#testing';
import { register } from '../handler/features/slash/register';
import { World } from '../playground/discord/world';
import { assert, botWith, converse, requestsOf } from './support/bots';

const server = new World().servers[0].id;
const table = {
  a: { slash: true, args: { n: range('integer', 0, 5), where: 'textChannel', f: { match: 'flag' } } },
  b: { slash: true, maxArgs: 0 },
};

/** Registers again, as a restart would, after Discord's list has been changed. Gives the number of writes. */
async function writesAfter(bot, change, wanted = (all) => all) {
  const scope = bot.client.config.testGuild ?? 'global';
  bot.discord.commands.set(scope, change(bot.discord.commands.get(scope)));
  const requests = requestsOf(bot);
  await register(wanted(bot.client.registration.definitions), bot.client);
  return requests.filter((line) => line.startsWith('PUT')).length;
}

test('writes only on a real change', async () => {
  for (const config of [{}, { testGuild: server }]) {
    const bot = await botWith(table, config);
    assert.deepEqual([...bot.discord.commands.keys()], [config.testGuild ?? 'global']);
    assert.equal(
      await writesAfter(bot, (all) => all.map((each) => ({ id: '1', nsfw: false, version: '2', ...each })).reverse()),
      0,
    );
    assert.equal(await writesAfter(bot, (all) => all.map((each) => ({ ...each, description: 'old' }))), 1);
    assert.equal(
      await writesAfter(bot, ([a, b]) => [
        { ...a, options: a.options.map(({ min_value: _, ...option }) => option) },
        b,
      ]),
      1,
    );
    assert.equal(await writesAfter(bot, (all) => all), 0);
  }
});

test('removes what is gone, and keeps context menus', async () => {
  const bot = await botWith(table);
  const menu = { type: 2, name: 'Report' };
  assert.equal(await writesAfter(bot, (all) => [...all, menu]), 0);
  assert.equal(
    await writesAfter(
      bot,
      (all) => all,
      () => [],
    ),
    1,
  );
  assert.deepEqual(bot.discord.commands.get('global'), [menu]);
});

test('while a command has a context menu, those are kept in step too', async () => {
  const bot = await botWith({ who: { contextMenu: 'Who', args: { who: 'user' } } });
  assert.equal(await writesAfter(bot, (all) => all.map((each) => ({ ...each, description: '' }))), 0);
  assert.equal(await writesAfter(bot, (all) => [...all, { type: 3, name: 'Old' }]), 1);
  assert.deepEqual(
    bot.discord.commands.get('global').map(({ name }) => name),
    ['Who'],
  );
});

test('names what it removes and nothing that stays, even if the answer to the write is lost', async () => {
  for (const config of [{}, { testGuild: server }]) {
    const bot = await botWith({ ...table, who: { contextMenu: 'Who', args: { who: 'user' } } }, config);
    const where = config.testGuild ? `in server ${server}` : 'globally';
    const old = [
      { type: 1, name: 'jukebox' },
      { type: 3, name: 'Who' },
      { type: 4, name: 'launch' },
    ];
    const scope = config.testGuild ?? 'global';
    bot.discord.commands.set(scope, [...bot.discord.commands.get(scope), ...old]);
    bot.wire.intercept = ({ method }) => (method === 'PUT' ? new Response(null, { status: 502 }) : undefined);
    await register(bot.client.registration.definitions, bot.client);
    assert.equal(
      bot.logs[0],
      `Removing what is registered ${where} but is not a command of this bot: /jukebox, "Who" (right-click)`,
    );

    bot.discord.commands.set(scope, bot.discord.commands.get(scope).slice(1, -old.length));
    bot.logs.length = 0;
    assert.equal(await writesAfter(bot, (all) => all), 1);
    assert.match(bot.logs.join('|'), /^Registered[^|]*$/);
  }
});

test('warns of commands that would show twice', async () => {
  for (const [config, other] of [
    [{ testGuild: server }, 'global'],
    [{}, server],
  ]) {
    const bot = await botWith(table, config);
    assert.deepEqual(bot.logs, []);
    bot.discord.commands.set(other, [{ type: 1, name: 'b' }]);
    await writesAfter(bot, (all) => all);
    assert.match(bot.logs.join(), new RegExp(`/b will show twice in server ${server}`));
  }
});

test('a failure is explained, and chat keeps working', async () => {
  const bot = await botWith(table, { testGuild: server });
  bot.wire.intercept = ({ path }) =>
    path.endsWith('/commands') ? Response.json({ code: 50001, message: 'Missing Access' }, { status: 403 }) : undefined;
  await register([], bot.client);
  assert.match(bot.logs.join(), /Missing Access[\s\S]*testGuild/);
  await converse(bot, ['!b', []]);
});

test('every field that is sent is compared, when it comes, changes and goes', async () => {
  const bot = await testBot({ root: __dirname, commands: [] });
  const option = { type: 11, name: 'file', description: 'A file' };
  const plainest = { type: 1, name: 'up', description: 'Uploads', options: [option] };
  const writesFor = (command) =>
    writesAfter(
      bot,
      (all = []) => all,
      () => [command],
    );
  for (const fields of [
    { options: [{ ...option, file_types: ['image', '.pdf'] }] },
    { options: [{ ...option, name_localizations: { fr: 'fichier', de: 'datei' } }] },
    { description_localizations: { fr: 'Envoie' } },
    { contexts: [1, 0] },
    { nsfw: true },
  ]) {
    const changed = { ...plainest, ...fields };
    const writes = [await writesFor(plainest), await writesFor(changed), await writesFor(changed)];
    assert.deepEqual(writes, [1, 1, 0], JSON.stringify(fields));
  }
  const later = (field_of_next_year) => ({ ...plainest, options: [{ ...option, field_of_next_year }] });
  assert.deepEqual([await writesFor(later(1)), await writesFor(later(2)), await writesFor(later(2))], [1, 1, 0]);
  await writesFor({ ...plainest, name_localizations: { fr: 'haut', de: 'hoch' } });
  assert.equal(await writesFor({ ...plainest, name_localizations: { de: 'hoch', it: null, fr: 'haut' } }), 0);
});

/** Restarts the bot with nothing registered, and with this answer to every request about commands. */
async function restartInto(bot, answer) {
  const asked = [];
  bot.discord.commands.clear();
  bot.wire.intercept = ({ path }) => (path.endsWith('/commands') ? asked.push(path) && answer() : undefined);
  await bot.restart();
  return asked;
}

test('testGuild gets its commands when the bot is invited there, and no other server sets that off', async () => {
  const bot = await botWith(table, { testGuild: server });
  const asked = await restartInto(bot, () => Response.json({ code: 50001, message: 'No' }, { status: 403 }));
  await bot.wait('1h');
  assert.deepEqual([asked.length, bot.logs.length], [1, 1]);
  assert.match(bot.logs[0], /as soon as it joins/);
  bot.wire.intercept = undefined;
  const invite = (id) =>
    bot.watch(() => {
      bot.client.guilds.cache.delete(id);
      bot.discord.emit('dispatch', ...bot.discord.greeting().find(([, data]) => data.id === id));
    });
  await invite(bot.discord.world.servers[1].id);
  assert.equal(bot.discord.commands.size, 0);
  await invite(server);
  assert.equal(bot.discord.commands.get(server).length, 2);
});

test('a registration that meets an outage is tried until it works, and is logged once', async () => {
  const bot = await botWith(table);
  const asked = await restartInto(bot, () => new Response(null, { status: 503 }));
  await bot.wait('1h');
  assert.ok(asked.length > 10 && asked.length < 100, `${asked.length} requests`);
  assert.equal(bot.logs.length, 1);
  assert.match(bot.logs[0], /keeps trying/);
  bot.wire.intercept = undefined;
  await bot.wait('10m');
  assert.equal(bot.discord.commands.get('global').length, 2);
  const requests = requestsOf(bot);
  await bot.wait('1d');
  assert.deepEqual(requests, []);
});

test('a bot that is told to stop before it is ready registers nothing, and logs no failure', async () => {
  const bot = await botWith(table);
  bot.discord.commands.clear();
  const asked = [];
  const stops = [];
  bot.wire.intercept = ({ path }) => {
    if (path.endsWith('/commands')) asked.push(path);
    if (path.startsWith('/gateway')) stops.push(bot.client.stop());
  };
  await bot.restart();
  await Promise.all(stops);
  assert.deepEqual([stops.length, asked, bot.logs], [1, [], []]);
});
