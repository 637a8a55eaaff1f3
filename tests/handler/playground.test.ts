import { test } from 'node:test';
import { complete } from '../../src/playground/simulation/complete';
import { color, noColor } from '../../src/playground/simulation/render';
import { Session } from '../../src/playground/simulation/session';
import { assert, botWith } from './support/bots';
import { exampleBot } from './support/folders';

/** Each turn is a line, and what the screen must then show. */
async function shows(bot, turns, paint = noColor) {
  const screen = [];
  const session = new Session(bot, (text) => screen.push(text), paint);
  for (const [line, expected] of turns) {
    await session.enter(line);
    assert[typeof expected === 'string' ? 'equal' : 'match'](screen.splice(0).join('\n'), expected, line);
  }
  return session;
}

test('switches who and where you are', async (t) => {
  const session = await shows(await exampleBot(t), [
    [':as BOB', ''],
    ['!average 1', /"Math" role/],
    [':as nobody', /no person "nobody".*alice, bob/],
    [':in', /Write it like this/],
    [':in #nowhere', /no channel/],
    [':who', /alice +role Math[\s\S]*#general/],
    [':help', /:click/],
    [':in dm', ''],
    ['!daily', /only works in a server/],
    [':edit !ping', 'Folderbot (edited): Pong!'],
    [':quit', ''],
  ]);
  assert.deepEqual([session.prompt, session.finished], ['bob dm> ', true]);
});

test('explains silence and mistyped lines', async (t) => {
  await shows(await exampleBot(t), [
    ['hello there', ''],
    [':)', ''],
    ['npm test', /still the playground/],
    ['alice #general> !ping', /only what follows/],
    ['', ''],
    ['!pign', '! There is no command !pign. Did you mean !ping?'],
    ['/pign', /Did you mean \/ping/],
    [':hlep', /Did you mean :help/],
    ['!zzz', /Press Tab/],
    ['add 1 2', /start with !/],
    ['/add 1 2', /not a slash command/],
    ['/role', /choose one of: single, mass/],
    ['/role nope', /no subcommand "nope"/],
    ['/time', /\/time zone:…/],
    ['/roll 3', /Write it like this/],
    ['/roll dice:500', /at most 100/],
    ['/roll dice:x', /whole number/],
    ['/userinfo member:zed', /no person/],
    [':click Yes', /no button/],
    ['/help command:ping', /^Folderbot \(private\): \/ping/],
  ]);
});

test('explains a command that says nothing', async () => {
  const table = { mute: { cooldown: 60, callback() {} }, only: { slash: 'only' } };
  await shows(await botWith(table), [
    ['!mute', /ran, but has said nothing/],
    ['!mute', /wait/],
    ['!mute', ''],
    ['!only', /Try \/only/],
  ]);
  await shows(await botWith(table, { messageContent: false }), [['!mute', /start with @Folderbot/]]);
});

test('draws what the bot does', async () => {
  const bot = await botWith({
    busy: {
      args: { who: 'member', file: 'attachment' },
      async callback(message, { who, file }) {
        await message.react('👍');
        const sent = await message.reply(`${who} ${message.channel} ${file.name}\x1b[2J`);
        await sent.edit({ content: '', embeds: [{ title: 'T', fields: [{ name: 'a', value: 'b' }] }] });
        await sent.delete();
        await who.send('psst');
        await who.timeout(60_000);
        await who.kick();
      },
    },
  });
  const lines = [
    "* Folderbot reacted with 👍 to alice's message",
    'Folderbot: @bob #general cat.png[2J',
    'Folderbot (edited):',
    '  ┃ **T**',
    '  ┃ **a:** b',
    '* Folderbot deleted Folderbot\'s message "┃ **T**"',
    'Folderbot (in DM with bob): psst',
    '* Folderbot timed bob out',
    '* Folderbot kicked bob',
  ];
  await shows(bot, [
    [':attach cat.png', ''],
    ['!busy @bob', lines.join('\n')],
    [':as bob', /no longer in this server/],
  ]);
  await shows(
    await botWith({ hi: { callback: () => '**hi**' } }),
    [['!hi', `${color('cyan', 'Folderbot')}: ${color('bold', 'hi')}`]],
    color,
  );
});

test('rejects what Discord would, and says what it does not simulate', async () => {
  const attempts = [
    [(message) => message.reply('x'.repeat(2001)), /Discord would reject this.*2000/],
    [(message) => message.reply(' '), /empty message/],
    [(message) => message.reply({ embeds: Array(2).fill({ description: 'x'.repeat(4000) }) }), /6000/],
    [(message) => message.react('smile'), /Unknown Emoji/],
    [(message) => message.edit('mine'), /another user/],
    [({ guild }) => guild.members.ban(guild.ownerId), /highest role/],
    [({ guild }) => guild.channels.cache.find(({ name }) => name === 'quiet').send('hi'), /needs SendMessages/],
    [({ guild }) => guild.channels.create({ name: 'new' }), /does not simulate POST \/guilds\/\{id\}\/channels/],
    [({ guild }) => guild.members.fetch({ time: 50 }), /GuildMembers/],
  ];
  const bot = await botWith({ try: { callback: (message, [index]) => attempts[index][0](message) } });
  await shows(
    bot,
    attempts.map(([, pattern], index) => [`!try ${index}`, pattern]),
  );
});

test('a command that collects messages does not hold the playground up', async () => {
  const callback = async ({ channel, author }) =>
    `heard ${(await channel.awaitMessages({ max: 1, filter: (other) => other.author === author })).first().content}`;
  await shows(await botWith({ listen: { callback } }), [
    ['!listen', ''],
    ['hi', 'Folderbot: heard hi'],
  ]);
});

test('Tab completes', async (t) => {
  const bot = await exampleBot(t);
  for (const [line, expected] of [
    ['!pi', ['!pick ', '!ping ']],
    ['!role s', ['single ']],
    ['!whois @bo', ['@Bot ', '@bob ']],
    [':a', [':as ', ':attach ']],
    [':as m', ['mod']],
    [':in d', ['dm']],
    ['/ro', ['/roll ', '/role ']],
    ['/role single ', ['add ', 'remove ']],
    ['/role single add ', ['role:', 'user:']],
    ['/role single add role:Ma', ['Math']],
    ['/role single add role:Math u', ['user:']],
    ['/time zone:toky', ['Asia/Tokyo']],
    ['/time zone:vostok', ['vostok', 'Antarctica/Vostok', 'Asia/Vladivostok']],
    ['/roll each:t', ['true']],
  ]) {
    assert.deepEqual((await complete(line, bot, {}))[0], expected, line);
  }
});
