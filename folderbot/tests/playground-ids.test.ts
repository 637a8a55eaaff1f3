// The "playgroundIds" setting, and the note that leads to it.
import { test } from 'node:test';
import { testBot } from '#testing';
import { World } from '../playground/discord/world';
import { assert, botWith, converse } from './support/bots';
import { tempFolder, write } from './support/folders';

const [A, B, C, D, E] = [2, 3, 4, 5, 6].map((last) => `98765432109876543${last}`);
const command = (name, options) => `module.exports = { commands: '${name}', ${options} };`;
const settings = (playgroundIds, more = {}) => ({ 'config.json': JSON.stringify({ playgroundIds, ...more }) });

test('channels, roles, people and the server take the given IDs, and what is missing is made', async () => {
  const playgroundIds = { '#news': A, '@moderator': B, bob: ` ${C} `, server: D, '@Night Owl': E };
  const bot = await botWith(
    {
      shout: { callback: async ({ client }) => void (await client.channels.cache.get(A).send('Hear ye')) },
      staff: { requiredRoles: B, callback: () => 'Come in' },
      here: { requiredChannel: A, slash: true, description: 'Here', callback: ({ guild }) => guild.id },
      owl: {
        botPermissions: 'ManageRoles',
        callback: async ({ guild }) => void (await (await guild.members.fetch(C)).roles.add(E)),
      },
    },
    { playgroundIds, testGuild: D },
  );
  for (const _ of ['at the start', 'after a restart']) {
    await converse(
      bot,
      ['!shout', 'Hear ye'],
      ['!staff', /"Moderator" role/],
      ['!staff', 'Come in', { as: 'mod' }],
      ['/here', /#news/],
      ['/here', D, { in: 'news', as: 'bob' }],
    );
    await bot.restart();
  }
  await bot.say('!owl');
  assert.deepEqual(bot.actions, ['gave bob the Night Owl role']);
  assert.deepEqual([bot.logs, bot.notes, bot.discord.commands.get(D).length > 0], [[], [], true]);
  assert.equal(bot.discord.world.user('carol').id, new World().user('carol').id);
});

test('a thing keeps its rules under its new ID, and a later server keeps its names apart', async () => {
  const playgroundIds = { '#bots': A, '@Bot': B, bot: C, owner: D, '#welcome': E };
  const where = { ownerOnly: true, callback: ({ channel, client }) => `${channel.parentId} ${client.user.id}` };
  const bot = await botWith({ where }, { playgroundIds });
  await converse(bot, ['!where', `${A} ${C}`, { as: 'owner', in: 'thread' }]);
  assert.equal(await bot.say('!where', { as: 'owner', in: 'quiet' }), '');
  await bot.invite();
  assert.deepEqual(
    bot.discord.world.servers[2].channels.map(({ name }) => name),
    ['welcome-2', 'games', 'music'],
  );
});

test('a restart takes up entries that were added, swapped or removed, and the store and the chat follow', async (t) => {
  const root = tempFolder(t, {
    'commands/count.js': command(
      'count',
      `async callback({ guildId, author, channel }, args, text, bot) {
        const count = await bot.store.update(guildId, author.id, (old = 0) => old + 1);
        return [author.id, count, (await channel.messages.fetch()).size].join();
      }`,
    ),
  });
  const bot = await testBot({ root });
  const { id } = bot.discord.world.user('alice');
  const after = async (playgroundIds) => {
    write(root, settings(playgroundIds));
    await bot.restart();
    return bot.say('!count');
  };
  assert.equal(await bot.say('!count'), `${id},1,1`);
  assert.equal(await after({ alice: A, bob: B, server: C, '#general': D }), `${A},2,3`);
  assert.equal(await after({ alice: B, bob: A, server: C }), `${B},3,5`);
  await assert.rejects(after({ alise: A }), /Did you mean "alice"/);
  assert.equal(await bot.say('!count'), `${B},4,7`);
  assert.equal(await after({}), `${id},5,9`);
});

test('a wrong entry is named', async (t) => {
  const root = tempFolder(t, { 'commands/a.js': command('a', "callback: () => 'a'") });
  for (const [playgroundIds, expected] of [
    [[A], /"playgroundIds" must be an object, like/],
    [null, /"playgroundIds" must be an object, like/],
    [{ '#news': Number(A) }, /In "playgroundIds": "#news" has a number. Put an ID in quotes/],
    [{ '#news': 'news' }, /"#news" must be an ID of 17 to 20 digits/],
    [{ '#news': A, bob: `${A} ` }, /"#news" and "bob" have the same ID/],
    [{ '#news': A, '#News': B }, /"#news" and "#News" are the same/],
    [{ welcome: A }, /Unknown person "welcome". Use one of: alice, .* A channel starts with #/],
    [{ '#': A, '#two words': B, '@': C }, /"#" is no channel's.*"#two words" is no channel's.*"@" is no role's/s],
    [{ '#dm': A, '@everyone': B }, /direct message.*Write "server"/s],
    [{ '#news': new World().user('bob').id }, /"#news" has an ID that the playground uses already/],
  ]) {
    write(root, settings(playgroundIds));
    await assert.rejects(
      testBot({ root }),
      ({ message }) => message.startsWith('config.json\n') && expected.test(message),
    );
  }
});
