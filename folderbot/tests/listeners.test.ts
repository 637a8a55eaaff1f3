import { test } from 'node:test';
import { Events, GatewayIntentBits } from 'discord.js';
import { testBot } from '#testing';
import { assert } from './support/bots';
import { tempFolder, write } from './support/folders';

/** A file for each event, which logs that event's name and this expression of its parameters `a` and `b`. */
const listening = (events, detail = "''") =>
  Object.fromEntries(
    events.map((event) => [
      `src/events/${event}.js`,
      `module.exports = { event: '${event}', callback: (a, b, ...more) => [b, ...more].at(-1).log('${event} ' + (${detail})) }`,
    ]),
  );
const start = (t, files, config) => testBot({ root: tempFolder(t, files), config });
const intentsOf = (bot) => bot.client.options.intents.toArray().filter((name) => name !== 'None');

/** Sends events about a message, 1, that the bot has never seen. */
function hear(bot, events) {
  const { world } = bot.discord;
  const place = { guild_id: world.servers[0].id, channel_id: world.channel('general').id };
  return bot.watch(() => {
    for (const [event, data] of Object.entries(events)) bot.discord.emit('dispatch', event, { ...place, ...data });
  });
}
const REACTION = { message_id: '1', user_id: '2', emoji: { id: null, name: '⭐' } };

test('the bot asks for what its listeners need, and no more', async (t) => {
  const basic = intentsOf(await start(t, listening(['guildCreate', 'messageDelete'])));
  assert.deepEqual(basic.sort(), ['DirectMessages', 'GuildMessages', 'Guilds', 'MessageContent']);
  const bot = await start(t, listening(['voiceStateUpdate', 'inviteCreate']));
  assert.deepEqual(intentsOf(bot).sort(), [...basic, 'GuildInvites', 'GuildVoiceStates'].sort());
  assert.equal(bot.discord.intents, bot.client.options.intents.bitfield);
});

test('every intent has a listener that asks for it, but a privileged one only gets a warning', async (t) => {
  const files = Object.values(Events).map((event) => [
    `src/events/${event}.js`,
    `module.exports = { event: '${event}', callback() {} }`,
  ]);
  const bot = await start(t, Object.fromEntries(files));
  const all = Object.keys(GatewayIntentBits).filter((name) => GatewayIntentBits[name] > 0);
  assert.deepEqual(
    all.filter((name) => !bot.client.options.intents.has(name)),
    ['GuildMembers', 'GuildPresences'],
  );
  assert.match(bot.logs.join(), /guildMemberAdd\.js\n.*"intents": \["GuildMembers"\].*\n.*Server Members Intent/);
  assert.match(bot.logs.join(), /presenceUpdate\.js\n.*GuildPresences.*\n.*Presence Intent/);
  assert.deepEqual(
    (await start(t, Object.fromEntries(files), { intents: ['GuildMembers', 'GuildPresences'] })).logs,
    [],
  );
});

test('a reload says when a listener needs a restart', async (t) => {
  const root = tempFolder(t, listening(['messageReactionAdd']));
  const bot = await testBot({ root });
  const before = intentsOf(bot);
  assert.ok(!bot.client.events.needsRestart);
  write(root, listening(['messageReactionRemove', 'typingStart']));
  assert.ok(bot.client.reload() && bot.client.events.needsRestart);
  assert.match(bot.logs.join(), /^src\/events\/typingStart\.js\n.*GuildMessageTyping.*restart/);
  assert.doesNotMatch(bot.logs.join(), /Reaction/);
  assert.deepEqual(intentsOf(bot), before);
});

test('a reload says so of a new or changed listener whose only moment is past', async (t) => {
  const once = (word) => ({
    'src/events/once.js': `module.exports = { event: 'messageCreate', once: true, callback: (m) => m.client.log('${word}') }`,
  });
  const root = tempFolder(t, once('old'));
  const bot = await testBot({ root });
  function reload(files) {
    bot.logs.length = 0;
    write(root, files);
    assert.ok(bot.client.reload());
    return [bot.client.events.needsRestart, bot.logs.join().match(/\w+\.js(?=\n.*restart)/g)];
  }
  assert.deepEqual(reload(once('in time')), [false, null]);
  await bot.say('hello');
  assert.deepEqual(bot.logs, ['in time']);
  assert.deepEqual(reload(listening(['clientReady'])), [true, ['clientReady.js']]);
  assert.deepEqual(reload(once('too late')), [true, ['once.js']]);
  assert.deepEqual(reload(listening(['guildCreate'])), [false, null]);
});

test('what a listener returns is awaited, even a query that starts only then', async (t) => {
  const query = "{ then: (_done, fail) => fail('no database') }";
  const bot = await start(t, {
    'src/events/a.js': `module.exports = { event: 'messageCreate', callback: () => (${query}) }`,
  });
  await bot.say('hello');
  assert.deepEqual(bot.logs, ['src/events/a.js failed.\nno database']);
});

test('reactions, votes and leaving are heard for what is not cached', async (t) => {
  const bot = await start(
    t,
    {
      ...listening(['messageReactionRemove', 'messageReactionAdd'], 'a.message.id + a.emoji.name + b.id'),
      ...listening(['messagePollVoteAdd'], 'a.id + b'),
      ...listening(['guildMemberRemove'], 'a.user.username'),
    },
    { intents: ['GuildMembers'] },
  );
  await hear(bot, {
    MESSAGE_REACTION_REMOVE: REACTION,
    MESSAGE_REACTION_ADD: { ...REACTION, message_id: '3' },
    MESSAGE_POLL_VOTE_ADD: { message_id: '4', user_id: '5', answer_id: 1 },
    GUILD_MEMBER_REMOVE: { user: { id: '6', username: 'dave' } },
  });
  assert.deepEqual(bot.logs, [
    'messageReactionRemove 1⭐2',
    'messageReactionAdd 3⭐2',
    'messagePollVoteAdd 15',
    'guildMemberRemove dave',
  ]);
});

test('other listeners get half-empty messages only if config.json asks', async (t) => {
  const files = listening(['messageUpdate', 'messageDelete', 'messageDeleteBulk'], 'a.size ?? a.partial');
  async function heard(more, config) {
    const bot = await start(t, { ...files, ...more }, config);
    await bot.say('cached');
    const [cached] = bot.client.channels.cache.get(bot.discord.world.channel('general').id).messages.cache.keys();
    await hear(bot, {
      MESSAGE_UPDATE: { id: '1', content: 'new' },
      MESSAGE_DELETE: { id: '2' },
      MESSAGE_DELETE_BULK: { ids: ['3', cached] },
    });
    return bot.logs;
  }
  assert.deepEqual(await heard(), ['messageDeleteBulk 1']);
  assert.deepEqual(await heard(listening(['messageReactionAdd', 'messagePollVoteAdd'])), ['messageDeleteBulk 1']);
  assert.deepEqual(await heard({}, { partials: 'Message' }), [
    'messageUpdate true',
    'messageDelete true',
    'messageDeleteBulk 2',
  ]);
});

test('with the GuildMember partial, a listener hears of a member from before the restart', async (t) => {
  const files = listening(['guildMemberUpdate'], '[a.partial, a.pending, b.pending]');
  async function heard(partials) {
    const bot = await start(t, files, { intents: ['GuildMembers'], partials });
    await bot.join('dave', { pending: true });
    await bot.restart();
    await bot.accept('dave');
    return bot.logs;
  }
  assert.deepEqual(await heard([]), []);
  assert.deepEqual(await heard(['GuildMember']), ['guildMemberUpdate true,,false']);
});

test("the guide's events run, in each style of export, and its dispatcher is skipped", async (t) => {
  const bot = await start(t, {
    'src/events/a.js':
      "module.exports = { name: 'clientReady', once: true, execute(client) { client.log(this.name) } }",
    'src/events/b.ts':
      "export const name = 'messageCreate';\nexport async function execute(m) { if (!m.author.bot) await m.reply('b') }",
    'src/events/c.ts': "export default { name: 'messageCreate', once: true, execute: (m) => m.client.log('c') }",
    'src/events/interactionCreate.js': `module.exports = { name: 'interactionCreate', async execute(interaction) {
      const command = interaction.client.commands.get(interaction.commandName);
      await command.execute(interaction);
    } }`,
    'commands/hi.js': "module.exports = { commands: 'hi', slash: true, callback: () => 'hi' }",
  });
  assert.match(bot.logs.shift(), /^src\/events\/interactionCreate\.js\n.*skipped.*Delete the file/);
  assert.equal(await bot.say('one'), 'b');
  assert.equal(await bot.say('/hi'), 'hi');
  assert.deepEqual(bot.logs, ['clientReady', 'c']);
});

test('reaction roles work after a restart, for removal too', async (t) => {
  const role = (event, change) => `module.exports = { event: '${event}', callback: ({ message: { guild } }, user) =>
    guild.members.${change}({ user: user.id, role: guild.roles.cache.find(({ name }) => name === 'Math') }) }`;
  const bot = await start(t, {
    'src/events/give.js': role('messageReactionAdd', 'addRole'),
    'src/events/take.js': role('messageReactionRemove', 'removeRole'),
  });
  await bot.say('React for a role');
  await bot.restart();
  await bot.react('👍', { as: 'carol' });
  await bot.restart();
  await bot.unreact('👍', { as: 'carol' });
  assert.match(bot.actions.join('|'), /^gave carol the Math role\|took .*Math.*$/);
  assert.deepEqual([bot.logs, bot.rejections], [[], []]);
});

test("no listener hears the bot's private answers, cached or not", async (t) => {
  const files = listening(['messageCreate', 'messageUpdate', 'messageDelete', 'messageDeleteBulk'], 'a.size ?? a.id');
  const bot = await start(t, files, { partials: 'Message' });
  const author = { id: bot.client.user.id, username: 'bot', bot: true };
  async function heard(flags, [a, b, c]) {
    // Discord leaves the server out of a private answer.
    const message = (id) => ({ id, flags, author, type: 20, content: 'text', ...(flags && { guild_id: undefined }) });
    await hear(bot, { MESSAGE_CREATE: message(a), MESSAGE_UPDATE: message(a), MESSAGE_DELETE: { id: a } });
    await hear(bot, { MESSAGE_UPDATE: message(b), MESSAGE_CREATE: message(c), MESSAGE_DELETE_BULK: { ids: [b, c] } });
    return bot.logs.splice(0).join().replaceAll('message', '');
  }
  assert.equal(await heard(64, '123'), '');
  assert.equal(await heard(0, '456'), 'Create 4,Update 4,Delete 4,Update 5,Create 6,DeleteBulk 2');
});

test('what a person does in a DM is heard after a restart', async (t) => {
  const dm = { in: 'dm' };
  const place = (message) => `${message}.channel.recipientId + ' ' + ${message}.channel.isDMBased()`;
  const bot = await start(
    t,
    {
      ...listening(['messageReactionAdd', 'messageReactionRemove'], place('a.message')),
      ...listening(['messagePollVoteAdd', 'messagePollVoteRemove'], place('a.poll.message')),
      ...listening(['messageUpdate'], place('b')),
      'commands/poll.js': `module.exports = { commands: 'poll', callback: () =>
        ({ poll: { question: { text: 'Tea?' }, answers: [{ text: 'Yes' }, { text: 'No' }], duration: 1 } }) }`,
    },
    { partials: 'Message' },
  );
  await bot.say('!poll', dm);
  for (const [event, act] of Object.entries({
    messageReactionAdd: () => bot.react('👍', dm),
    messageReactionRemove: () => bot.unreact('👍', dm),
    messagePollVoteAdd: () => bot.vote('Yes', dm),
    messagePollVoteRemove: () => bot.vote([], dm),
    messageUpdate: () => bot.edit('never mind', dm),
  })) {
    await bot.restart();
    await act();
    assert.deepEqual(bot.logs.splice(0), [`${event} ${bot.discord.world.user('alice').id} true`]);
  }
  assert.match(await bot.say('!poll', dm), /Tea\?/);
});

test("a likely guess at an event's name is told the real one, and an author's own event still loads", async (t) => {
  const guesses = {
    guildMemberAdd: 'guildMemberJoin memberJoin on_member_join userJoined newMember memberAdd join',
    guildMemberRemove: 'guildMemberLeave memberLeft guildMemberKick',
    guildMemberUpdate: 'memberUpdate guildMemberBoost nicknameChange memberRoleAdd',
    guildCreate: 'guildJoin serverJoin guildAdd',
    guildDelete: 'guildLeave',
    guildBanAdd: 'guildMemberBan userBanned',
    guildBanRemove: 'memberUnban banRemove',
    messageCreate: 'onMessage messageSent newMessage directMessage',
    messageUpdate: 'messageEdit',
    messageDelete: 'messageRemove',
    messageReactionAdd: 'reactionAdd messageReact reaction',
    messageReactionRemove: 'reactionRemove',
    voiceStateUpdate: 'voiceJoin voiceChannelLeave',
    interactionCreate: 'interaction buttonClick modalSubmit',
    roleCreate: 'roleAdd',
    clientReady: 'onReady botReady start',
    commandFinished: 'commandRun commandError',
    undefined: 'levelUp',
  };
  const rows = Object.entries(guesses).flatMap(([real, names]) => names.split(' ').map((name) => `${name} ${real}`));
  const bot = await start(t, listening(rows.map((row) => row.split(' ')[0])));
  const told = [...bot.logs.join().matchAll(/event "(\w+)"\. discord\.js never emits it\.(?: Did you mean "(\w+)")?/g)];
  assert.deepEqual(told.map(([, name, real]) => `${name} ${real}`).sort(), rows.sort());
});
