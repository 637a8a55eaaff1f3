import { test } from 'node:test';
import { range } from '#command-base';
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
  await register(wanted(bot.client.slashCommands), bot.client);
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
