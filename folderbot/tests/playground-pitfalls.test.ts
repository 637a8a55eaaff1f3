// The notes on what passes in the simulation and would fail on a real server. Right code gets none.
import { test } from 'node:test';
import { testBot } from '#testing';
import { assert, botWith } from './support/bots';
import { tempFolder } from './support/folders';
import { button, options, row } from './support/simulated';

/** A command whose callback gets the message, and whose result is not sent. */
const doing = (work, more = {}) => ({ ...more, callback: async (message, args) => void (await work(message, args)) });
const math = ({ guild }) => guild.roles.cache.find(({ name }) => name === 'Math');

/** Types each line, and checks the one note that it gives, or that it gives none. */
async function notesFor(bot, turns) {
  for (const [line, expected, where] of turns) {
    await bot.say(line, where);
    const notes = bot.notes.splice(0);
    assert.equal(notes.length, expected ? 1 : 0, `${line} gave: ${notes.join('\n')}`);
    if (expected) assert.match(notes[0], expected);
  }
  assert.deepEqual(bot.logs, []);
}

test('a permission that the invite link does not ask for is named, once, with its file', async () => {
  const bot = await botWith({
    paint: doing(({ guild }) => guild.roles.create({ name: 'Red' })),
    slow: doing(({ channel }) => channel.setRateLimitPerUser(0), { botPermissions: 'ManageChannels' }),
    room: doing(({ guild }) => guild.channels.create({ name: 'room' })),
    thread: doing((message) => message.startThread({ name: 'talk' })),
    pin: doing((message) => message.pin()),
    later: doing(async (message) => {
      const sent = await message.reply({ components: [row(button('Go'))] });
      sent.createMessageComponentCollector().on('collect', async (click) => {
        await click.deferUpdate();
        await message.delete();
      });
    }),
  });
  await notesFor(bot, [
    ['!paint', /^Note: commands\[0\]: it used the ManageRoles permission.*\n.*botPermissions: \['ManageRoles'\]/],
    ['!paint'],
    ['!slow'],
    ['!room'],
    ['!thread'],
  ]);
  await bot.give('bot', 'Admin');
  await notesFor(bot, [['!pin', /PinMessages/], ['!later']]);
  await bot.click('Go');
  assert.match(bot.notes.join(), /^Note: commands\[5\]: it used the ManageMessages/);
});

test('listeners and jobs are told too, and can declare what they need', async (t) => {
  const files = (key) => ({
    'src/events/paint.js': `module.exports = { event: 'guildCreate', ${key('ManageRoles')} callback: (guild) => guild.roles.create({}) }`,
    'src/jobs/room.js': `module.exports = { every: '1h', ${key('ManageChannels')} callback: (bot) => bot.guilds.cache.first().channels.create({ name: 'a' }) }`,
  });
  const notesWith = async (key) => {
    const bot = await testBot({ root: tempFolder(t, files(key)), commands: [] });
    await bot.invite();
    await bot.wait('1h');
    assert.equal(bot.actions.length, 2);
    return bot.notes.join('\n');
  };
  assert.match(await notesWith(() => ''), /paint\.js.*ManageRoles[\s\S]*room\.js.*ManageChannels/);
  assert.equal(await notesWith((name) => `botPermissions: '${name}',`), '');
});

test('an event that is waited for and that no intent lets through is named', async () => {
  const commands = {
    vote: doing((message) => void message.awaitReactions({ time: 1000 })),
    greet: doing(({ client }) => void client.once('guildMemberAdd', () => {})),
    ask: doing(({ channel }) => void channel.awaitMessages({ time: 1000 })),
  };
  await notesFor(await botWith(commands), [
    ['!vote', /commands\[0\]: it waits for messageReactionAdd.*\n.*"intents": \["GuildMessageReactions"\]/],
    ['!greet', /"GuildMembers".*Server Members Intent/],
    ['!ask'],
  ]);
  const bot = await botWith(commands, { intents: ['GuildMessageReactions'] });
  await notesFor(bot, [['!vote'], ['!vote', /DirectMessageReactions/, { in: 'dm' }]]);
  await bot.wait('1m');
  assert.equal(bot.client.listenerCount('messageReactionAdd'), 0);
});

test('a crowd that a message calls and does not ping is named, but not one that it only shows', async () => {
  const call = (allowedMentions) => ({
    callback: (message) => ({ content: `${math(message)} meeting!`, allowedMentions }),
  });
  const bot = await botWith({
    call: call(),
    all: { callback: () => 'Hello @everyone' },
    ping: call({ parse: ['roles'] }),
    show: call({ parse: [] }),
    shout: { callback: () => ({ content: '@here', allowedMentions: { parse: ['everyone'] } }) },
    list: { callback: ({ guild }) => guild.roles.cache.map(String).join(' ') },
    code: { callback: () => 'Try `!say @everyone`' },
    about: { args: { role: 'role' }, callback: (_, { role }) => `Nobody has ${role}` },
    summon: { args: { role: 'role' }, callback: (_, { role }) => `${role} come here` },
    say: { callback: (_message, _args, text) => text },
  });
  await notesFor(bot, [
    ['!call', /has @Math in it, but pings nobody.*\n.*allowedMentions: \{ roles: \[role.id\] \}/],
    ['!all', /parse: \['everyone'\]/],
    ['!ping'],
    ['!show'],
    ['!shout', /used the MentionEveryone permission/],
    ['!shout', /lacks in #plain/, { in: 'plain' }],
    ['!list'],
    ['!code'],
    ['!about math'],
    ['!summon math', /@Math/],
    ['!say @Moderator'],
    ['!say @everyone'],
  ]);
});

test('a ping in a deferred answer notifies nobody, and gets a note if it was plainly meant to', async () => {
  const late = (answer) => ({
    slash: true,
    args: { who: 'user' },
    async callback({ slash }, { who }) {
      await slash.deferReply();
      await slash.editReply(answer(who));
    },
  });
  const bot = await botWith({
    name: late((who) => `Kicked ${who}`),
    call: late((who) => ({ content: `${who}!`, allowedMentions: { users: [who.id] } })),
  });
  assert.deepEqual((await bot.send('/name who:bob'))[0].pings, []);
  await notesFor(bot, [['/call who:alice'], ['/call who:bob', /took the place of "thinking…"/]]);
});

test('a bot that shuts itself out of a channel is told', async () => {
  const ticket = (more) =>
    doing(
      ({ guild }) =>
        guild.channels.create({
          name: 'ticket',
          permissionOverwrites: [{ id: guild.id, deny: 'ViewChannel' }, ...more(guild)],
        }),
      { botPermissions: ['ManageChannels', 'ManageRoles'] },
    );
  const bot = await botWith({
    wrong: ticket(() => []),
    right: ticket((guild) => [{ id: guild.members.me, allow: 'ViewChannel' }]),
    hide: doing(({ channel, guild }) => channel.permissionOverwrites.edit(guild.id, { ViewChannel: false })),
  });
  await notesFor(bot, [
    ['!wrong', /shut itself out of #ticket/],
    ['!right'],
    ['!hide', /out of #bots/, { in: 'bots' }],
  ]);
});

test('a menu that keeps its pick is named when someone picks that again', async () => {
  const bot = await botWith({
    menu: doing(async (message) => {
      const sent = await message.reply({ components: [row({ type: 3, custom_id: 'm', options: options('a') })] });
      sent.createMessageComponentCollector().on('collect', (pick) => pick.reply('Picked'));
    }),
  });
  await bot.say('!menu');
  assert.deepEqual([await bot.choose('A'), bot.notes.length, await bot.choose('A')], ['Picked', 0, '']);
  assert.match(bot.notes.join(), /^Note: commands\[0\]: someone picked/);
});

test('a bot that sets itself off is stopped by the depth of the chain, not by the count', async (t) => {
  const start = (event, callback, commands = []) =>
    testBot({
      root: tempFolder(t, { 'src/events/loop.js': `module.exports = { event: '${event}', callback: ${callback} }` }),
      commands,
    });

  const echo = await start('messageCreate', "(message) => message.channel.send('echo')");
  assert.deepEqual([(await echo.send('hi')).length, (await echo.send('again')).length], [21, 21]);
  assert.equal(echo.notes.length, 1);
  assert.match(echo.notes[0], /loop\.js.*own messages.*\n.*author\.bot/);

  const thrice = await start(
    'messageCreate',
    "(message) => Promise.all(['a', 'b', 'c'].map((text) => message.reply(text)))",
  );
  assert.ok((await thrice.send('hi')).length < 1000);

  const edit = { commands: 'edit', ...doing(async (message) => (await message.reply('a')).edit('b')) };
  const edits = await start(
    'messageUpdate',
    "(_, message) => Promise.all([message.edit(message.content + '!'), message.reply('edited')])",
    [edit],
  );
  await edits.say('!edit');
  assert.match(edits.notes.join('\n'), /^.*loop\.js.*causes messageUpdate.*\n.*$/);

  const flood = doing(({ channel }) => Promise.all(Array.from({ length: 150 }, () => channel.send('line'))));
  const mirror = await start(
    'messageCreate',
    "(message) => message.content === 'line' && message.channel.send('seen')",
    [{ commands: 'flood', ...flood }],
  );
  assert.deepEqual([(await mirror.send('!flood')).length, mirror.notes], [300, []]);

  const hourly = await start(
    'messageCreate',
    "(message) => void setTimeout(() => message.channel.send('bump'), 3_600_000)",
  );
  await hourly.say('hi');
  assert.deepEqual([(await hourly.wait('30h30m')).split('\n').length, hourly.notes], [30, []]);
});
