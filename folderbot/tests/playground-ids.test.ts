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

/** What each note suggests, by its file. */
const suggested = (bot) =>
  Object.fromEntries(
    bot.notes.splice(0).map((text) => [text.match(/^Note: (.*?):/)[1], text.match(/"[^"]+": "\d+"/g).join()]),
  );

test('each use of an ID that the simulation lacks gets a note, whose line makes the code work', async (t) => {
  const root = tempFolder(t, {
    'commands/shout.js': command(
      'shout',
      `callback: async (m) => void (await m.client.channels.cache.get('${A}').send('Hi'))`,
    ),
    'commands/staff.js': command(
      'staff',
      `requiredRoles: [\n// Staff\n"${B}",\n], requiredChannel: '${A}', callback: () => 'In'`,
    ),
    'commands/me.js': command('me', `callback: (m) => String(m.author.id === '${C}')`),
    'src/events/hello.js': `module.exports = { event: 'messageCreate', callback: (m) => m.guild.id === '${D}' };`,
    'src/jobs/tick.js': `module.exports = { every: '1h', callback: (bot) => bot.users.fetch(\`${E}\`) };`,
  });
  const bot = await testBot({ root });
  assert.match(bot.notes[0], /Add "playgroundIds": \{ "alice": "\d+" \} to config.json/);
  const lines = suggested(bot);
  assert.deepEqual(lines, {
    'commands/me.js': `"alice": "${C}"`,
    'commands/shout.js': `"#general": "${A}"`,
    'commands/staff.js': `"@Moderator": "${B}","#general": "${A}"`,
    'src/events/hello.js': `"server": "${D}"`,
    'src/jobs/tick.js': `"bob": "${E}"`,
  });

  write(root, settings(JSON.parse(`{${Object.values(lines)}}`)));
  await bot.restart();
  await converse(bot, ['!shout', 'Hi'], ['!staff', 'In', { as: 'mod' }], ['!me', 'true']);
  assert.deepEqual(bot.notes, []);

  write(root, { 'commands/new.js': command('new', "callback: () => 'See <#11111111111111111>'") });
  bot.client.reload();
  bot.client.reload();
  assert.match(
    bot.notes.join(),
    /^Note: commands\/new.js.*\n {2}Add "#bots": "1{17}" to "playgroundIds" in config.json.*\n.*$/,
  );
  assert.deepEqual((await testBot({ root, commands: [] })).notes, []);
});

test('an ID is found in a constant, a helper or a setting that the code reads', async (t) => {
  process.env.FOLDERBOT_TEST_GUILD = E;
  t.after(() => delete process.env.FOLDERBOT_TEST_GUILD);
  const root = tempFolder(t, {
    ...settings(undefined, { staff: { vip: [B] }, guildId: '1'.repeat(18) }),
    'people.json': JSON.stringify({ friend: C, rows: [{ id: '2'.repeat(18) }] }),
    'commands/_defaults.js': `const MUTED = '${A}';\nmodule.exports = { check: (m) => !m.member.roles.cache.has(MUTED) };`,
    'commands/_helper.js': `exports.trusts = (m) => ['${D}'].includes(m.author.id);`,
    'commands/a.js': `require('./_helper');\nconst { friend } = require('../people.json');\n${command(
      'a',
      `callback(m, args, text, bot) {
        m.member.roles.add(bot.config.staff.vip);
        m.client.users.fetch(friend);
        return m.guildId === process.env.FOLDERBOT_TEST_GUILD;
      }`,
    )}`,
  });
  assert.deepEqual(suggested(await testBot({ root })), {
    'commands/_defaults.js': `"@Moderator": "${A}"`,
    'commands/a.js': `"@Math": "${B}","server": "${E}","alice": "${C}"`,
    'commands/_helper.js': `"bob": "${D}"`,
  });
});

test("an emoji, a link, a message, an owner, a comment, the simulation's own ID and a typed one get no note", async (t) => {
  const unused = [
    `'<:wave:${A}> <a:wave:${A}>'`,
    `m.react('${A}')`,
    `m.guild.emojis.cache.get('${A}')`,
    `({ emoji: { id: '${A}' } })`,
    `'https://discord.com/channels/${A}/${A}'`,
    `m.channel.messages.fetch('${A}')`,
    `m.author.id === '${B}'`,
    `m.author.id === '${new World().user('bob').id}'`,
    `0 /* m.client.channels.fetch('${A}') */`,
  ];
  const root = tempFolder(t, {
    ...settings(undefined, { owners: [B], testGuild: C }),
    'commands/a.js': `const unused = (m) => [\n${unused.join(',\n')}\n];
      ${command('a', "callback: (m, [id]) => m.client.channels.fetch(id).catch(() => 'None')")}`,
  });
  const bot = await testBot({ root });
  assert.deepEqual([await bot.say(`!a ${D}`), bot.notes], ['None', []]);
});

test('a long list of IDs gets one short note', async (t) => {
  const ids = Array.from({ length: 5000 }, (_, index) => String(BigInt(A) + BigInt(index)));
  const root = tempFolder(t, {
    'commands/a.js': command('a', `requiredChannel: ${JSON.stringify(ids)}, callback() {}`),
  });
  const entries = suggested(await testBot({ root }))['commands/a.js'].split(',');
  assert.deepEqual([entries.length, entries[9]], [10, `"#channel-8": "${ids[9]}"`]);
});
