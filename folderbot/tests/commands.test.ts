import { test } from 'node:test';
import { EmbedBuilder, Message } from 'discord.js';
import { assert, botWith, converse, requestsOf, SORRY, show } from './support/bots';

test('a command gets its words, its text, the real Message and the bot', async () => {
  const callback = (message, args, text, bot) =>
    show(message, { args, text, real: message instanceof Message && bot === message.client });
  await converse(
    await botWith({ echo: { callback } }),
    ['!echo', { args: [], text: '', real: true }],
    [
      '!ECHO\nOne  two\u3000三\u00a0x ',
      { args: ['One', 'two', '三', 'x'], text: 'One  two\u3000三\u00a0x', real: true },
    ],
  );
});

test('a wrong count names the prefix and alias that were used', async () => {
  const bot = await botWith(
    {
      add: { commands: ['add', 'addition'], expectedArgs: '<a> <b>', minArgs: 2, maxArgs: 2 },
      none: { maxArgs: 0 },
      any: { maxArgs: null },
    },
    { prefix: ['!', '?'] },
  );
  await converse(
    bot,
    ['?addition 1', 'Incorrect syntax! Use ?addition <a> <b>'],
    ['!add 1 2 3', 'Incorrect syntax! Use !add <a> <b>'],
    ['@Folderbot   add', 'Incorrect syntax! Use @Folderbot add <a> <b>'],
    ['!none x', 'Incorrect syntax! Use !none'],
    ['!add "1 2"', ['"1', '2"']],
    ['!any a b c', ['a', 'b', 'c']],
  );
});

test('names work in any script and letter case', async () => {
  const bot = await botWith({ Привет: {}, straße: {}, café: {}, οδός: {}, iptal: {}, 你好: {} });
  await converse(bot, ...['ПРИВЕТ', 'STRASSE', 'cafe\u0301', 'ΟΔΌΣ', 'İPTAL', '你好'].map((name) => [`!${name}`, []]));
  await converse(bot, ['!constructor', ''], ['!__proto__', ''], ['!', ''], ['你好', '']);
});

test('prefixes are plain text in any case, and the longest wins', async () => {
  const bot = await botWith(
    { ping: {}, '!ping': { callback: () => 'wrong' } },
    { prefix: ['!', '!!', '.*', 'Hey Bot '] },
  );
  await converse(
    bot,
    ['!!ping', []],
    ['.*ping', []],
    ['abping', ''],
    ['HEY BOT ping', []],
    ['! ping', []],
    ['@Folderbot ping', []],
    ['@bob ping', ''],
  );
  await converse(await botWith({ ping: {} }, { mentionPrefix: false }), ['@Folderbot ping', '']);
});

test('without message content, mentions and DMs still work', async () => {
  await converse(
    await botWith({ ping: {} }, { messageContent: false }),
    ['!ping', ''],
    ['@Folderbot ping', []],
    ['!ping', [], { in: 'dm' }],
  );
});

test('only what people type counts', async () => {
  const bot = await botWith({ ping: {} });
  const { world } = bot.discord;
  const send = (author, extra) =>
    bot.watch(() => bot.discord.type(author, world.channel('general'), '!ping', [], extra));
  assert.deepEqual(await send(world.bot), []);
  for (const extra of [{ webhook_id: world.bot.id }, { type: 24 }, { type: 18 }, { type: 20 }]) {
    assert.deepEqual(await send(world.user('bob'), extra), []);
  }
  assert.equal((await send(world.user('bob'), { type: 19 })).length, 1);
});

test('there is one listener, however many commands there are', async () => {
  const bot = await botWith(Object.fromEntries(Array.from({ length: 50 }, (_, i) => [`c${i}`, {}])));
  assert.equal(bot.client.listenerCount('messageCreate'), 1);
});

test('suggestions name only what that person may run', async () => {
  const table = { ping: {}, secret: { hidden: true }, banish: { permissions: 'BanMembers' } };
  await converse(await botWith(table), ['!pign', '']);
  await converse(
    await botWith(table, { suggestions: true }),
    ['!pign', /Did you mean !ping\?/],
    ['!xylophone', ''],
    ['!secrte', ''],
    ['!bansih', ''],
    ['!bansih', /!banish/, { as: 'mod' }],
  );
});

test('what a callback returns is sent, or ignored', async () => {
  const answers = [
    [0, '0'],
    [7n, '7'],
    ['', ''],
    [' \n', ''],
    [null, ''],
    [true, ''],
    [[1], ''],
    [{ other: 1 }, ''],
    [{ content: '' }, ''],
    [new EmbedBuilder().setDescription('box'), '┃ box'],
    [{ content: 'hi', ephemeral: true, flags: 64 }, 'hi'],
    [{ files: [{ name: 'a.txt', attachment: Buffer.from('a') }] }, '[file: a.txt]'],
  ];
  const bot = await botWith({
    give: { callback: (_message, [index]) => answers[index][0] },
    self: { callback: (message) => message.reply('once') },
  });
  await converse(bot, ...answers.map(([, text], index) => [`!give ${index}`, text]), ['!self', 'once']);
  assert.equal((await bot.send('!give 10'))[0].private, false);
});

test('an answer fits what the bot may do in the channel', async () => {
  const bot = await botWith({ hi: {}, box: { callback: () => new EmbedBuilder().setDescription('box') } });
  await converse(
    bot,
    ['!hi', [], { in: 'plain' }],
    ['!box', /I need the Embed Links permission/, { in: 'plain' }],
    ['!hi', [], { in: 'thread' }],
  );
  const requests = requestsOf(bot);
  await converse(bot, ['!hi', '', { in: 'quiet' }]);
  assert.deepEqual(requests, []);
  assert.match(bot.logs.join(), /may not send/);
});

test('a long answer arrives whole and in order, with its embed last', async () => {
  const content = Array.from({ length: 600 }, (_, i) => `line ${i}`).join('\n');
  const bot = await botWith({ long: { callback: () => ({ content, embeds: [{ description: 'end' }] }) } });
  await converse(bot, ['!long', `${content}\n┃ end`]);
});

test('a deleted message is still answered', async () => {
  const bot = await botWith({ hi: { callback: async (message) => (await message.delete()) && 'gone' } });
  await converse(bot, ['!hi', 'gone']);
});

test('nothing pings a crowd, and refusals ping nobody', async () => {
  const bot = await botWith({
    give: { callback: (_message, _args, text) => text },
    send: { callback: (message, _args, text) => message.channel.send(text) },
    number: { args: { n: { type: 'number', match: 'rest' } } },
  });
  const pings = async (name) => (await bot.send(`!${name} @everyone @here @Math @bob`))[0].pings;
  const bob = [bot.discord.world.user('bob').id];
  assert.deepEqual([await pings('give'), await pings('send'), await pings('number')], [bob, bob, []]);
});

test('a throw is logged with its file and kept out of chat', async () => {
  const bot = await botWith({
    boom: { callback: async () => Promise.reject(new Error('the detail', { cause: new Error('the cause') })) },
    hi: {},
  });
  await converse(bot, ['!boom', SORRY], ['!hi', []]);
  assert.match(bot.logs.join(), /commands\[0\].*"boom"[\s\S]*the detail[\s\S]*the cause/);
});

test("a builder's refusal is logged with the rule that was broken", async () => {
  const cases = [
    [() => new EmbedBuilder().setTitle(''), 'Invalid string length (expected.length >= 1)'],
    [() => new EmbedBuilder().addFields({ name: 'Coins', value: 5 }), '0: value: Expected a string primitive'],
    [() => new EmbedBuilder().setURL('nowhere'), 'Invalid URL (expected to match a URL)'],
  ];
  const bot = await botWith({ make: { callback: (_message, [index]) => cases[index][0]() } });
  for (const [index, [, rule]] of cases.entries()) {
    await converse(bot, [`!make ${index}`, SORRY]);
    assert.equal(bot.logs.pop().split('\n')[1], `Error: ${rule}`);
  }
});

test('a refused request does not stop the bot', async () => {
  const bot = await botWith({ hi: { maxArgs: 0 } });
  bot.wire.intercept = () => Response.json({ code: 50013, message: 'Missing Permissions' }, { status: 403 });
  await converse(bot, ['!hi', ''], ['!hi x', '']);
  assert.match(bot.logs.join(), /Missing Permissions/);
  bot.wire.intercept = undefined;
  await converse(bot, ['!hi', []]);
});
