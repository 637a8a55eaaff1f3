import { test } from 'node:test';
import { menu, plain, range, rows } from '#command-base';
import { testBot } from '#testing';
import { completeLine } from '../playground/simulation/complete';
import { Session } from '../playground/simulation/session';
import { complete } from '../playground/terminal/tab';
import { assert, botWith, sleep } from './support/bots';
import { tempFolder, write } from './support/folders';
import { shows } from './support/screen';

const ZONES = ['Antarctica/Vostok', 'Asia/Tokyo', 'Asia/Vladivostok'];
const zones = (typed) => ZONES.filter((zone) => zone.toLowerCase().includes(typed));
const change = (commands) => ({ commands, slash: true, args: { role: 'role', user: 'member' }, callback: () => 'ok' });

/** Real colours are left out where the output is no terminal. */
const paint = (style, text) => `<${style} ${text}>`;

const sampleBot = () =>
  botWith({
    ping: { slash: true, description: 'Says pong', callback: () => 'Pong!' },
    pick: {},
    add: {},
    average: { requiredRoles: 'Math' },
    daily: { guildOnly: true },
    help: { slash: true, ephemeral: true, args: { command: 'string' }, callback: () => '/ping' },
    time: { slash: true, args: { zone: { autocomplete: zones } } },
    userinfo: { slash: true, args: { member: 'member' } },
    roll: { slash: true, args: { dice: { type: range('integer', 1, 100), default: 1 }, each: { match: 'flag' } } },
    role: {
      subcommands: ['single', 'mass'].map((commands) => ({ commands, subcommands: ['add', 'remove'].map(change) })),
    },
  });

test('switches who and where you are', async () => {
  const session = await shows(await sampleBot(), [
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

test('explains silence and mistyped lines', async () => {
  await shows(await sampleBot(), [
    ['hello there', ''],
    [':)', ''],
    ['npm test', /still the playground/],
    ['alice #general> !ping', /only what follows/],
    ['', ''],
    ['!pign', '! There is no command !pign. Did you mean !ping?'],
    ['/pign', /Did you mean \/ping/],
    [':hlep', /Did you mean :help/],
    ['!zzz', /Type ! and press Tab/],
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
  const table = {
    mute: { cooldown: 60, callback() {} },
    only: { slash: 'only' },
    tap: { clickable: 'only' },
    nap: { callback: () => sleep(60_000) },
  };
  await shows(await botWith(table), [
    ['!mute', /ran, but has said nothing/],
    ['!mute', /wait/],
    ['!mute', ''],
    ['!only', /Try \/only/],
    ['!tap', /cannot be typed/],
    ['!nap', /:wait/],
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
  await shows(await botWith({ hi: { callback: () => '**hi**' } }), [['!hi', '<cyan Folderbot>: <bold hi>']], { paint });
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
    [({ channel }) => channel.createInvite(), /does not simulate/],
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

test('Tab completes', async () => {
  const bot = await sampleBot();
  const session = new Session(bot, () => {});
  for (const [line, expected] of [
    ['!pi', ['!ping ', '!pick ']],
    ['!role s', ['single ']],
    ['!whois @bo', ['@Bot ', '@bob ']],
    [':a', [':as ', ':attach ', ':accept ']],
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
    assert.deepEqual((await complete(line, session))[0], expected, line);
  }
  assert.deepEqual(await completeLine('!pin', bot, {}), {
    items: [{ text: '!ping ', description: 'Says pong' }],
    typed: '!pin',
  });
});

test('the screen hides what plain() adds, and a test sees it', async () => {
  const bot = await botWith({ echo: { callback: (_message, _args, text) => `${plain(text)} \`a\\_b\`` } });
  await shows(bot, [['!echo `_x_` \\ @everyone', 'Folderbot: `_x_` \\ @everyone `a\\_b`']]);
  assert.equal(await bot.say('!echo _x_'), '\\_x\\_ `a\\_b`');
});

test('a command from the guide is hidden from whoever Discord would hide it from', async (t) => {
  const guide = (name, data) => [
    `commands/${name}.js`,
    `module.exports = { data: { name: '${name}', toJSON: () => (${JSON.stringify({ name, description: data.type ? undefined : 'A test', ...data })}) }, execute: (i) => i.reply('ran') }`,
  ];
  const files = Object.fromEntries([
    guide('ban', { default_member_permissions: '4' }),
    guide('setup', { default_member_permissions: '0' }),
    guide('here', { contexts: [0] }),
    guide('secret', { contexts: [1] }),
    guide('adult', { nsfw: true }),
    guide('Expel', { type: 2, default_member_permissions: '4' }),
    ['commands/own.js', `module.exports = { commands: 'own', slash: true, permissions: 'BanMembers', callback() {} }`],
  ]);
  const bot = await testBot({ root: tempFolder(t, files) });
  for (const [line, refused, reason, allowed] of [
    ['/ban', {}, /hide \/ban from alice here: it needs BanMembers/, { as: 'mod' }],
    ['/setup', { as: 'mod' }, /Administrator/, { as: 'admin' }],
    ['/here', { in: 'dm' }, /not for DMs/, {}],
    ['/secret', {}, /not for servers/, { in: 'dm' }],
    ['/adult', {}, /age-restricted/, { in: 'adults' }],
  ]) {
    await assert.rejects(bot.say(line, refused), reason);
    assert.equal(await bot.say(line, allowed), 'ran');
  }
  await assert.rejects(bot.rightClick('Expel', { on: 'bob' }), /BanMembers/);
  assert.equal(await bot.rightClick('expel', { on: 'bob', as: 'mod' }), 'ran');
  assert.match(await bot.say('/own'), /You do not have permission/);
  assert.deepEqual(
    (await completeLine('/', bot, {})).items.map(({ text }) => text),
    ['/here ', '/own '],
  );
});

test('a command that is missing after a broken save is blamed on that save', async (t) => {
  const root = tempFolder(t, {});
  const bot = await testBot({ root });
  write(root, { 'commands/pi.js': 'module.exports = }' });
  bot.client.reload();
  await shows(bot, [
    ['!pi', /last save did not load/],
    ['/pi', /last save did not load/],
  ]);
  write(root, { 'commands/pi.js': "module.exports = { commands: 'pi', callback: () => 3 }" });
  bot.client.reload();
  await shows(bot, [['!zzz', /press Tab/]]);
});

test('a menu is told from a button, and a right-click command is missed in plain words', async () => {
  const bot = await botWith({
    roles: { callback: () => ({ components: rows(menu('Roles', 'roles', 'role')) }) },
    report: { contextMenu: 'Report message', args: { target: 'message' } },
  });
  await shows(bot, [
    ['!roles', /Roles/],
    [':click roles', /is a menu.*:choose/],
    [':rightclick flag', /no command in a message's right-click menu called "flag".*Report message/],
  ]);
});

test('relative times and plain() text read as on Discord, and tests keep the date', async () => {
  const inSeconds = (seconds) => `<t:${Math.floor(Date.now() / 1000) + seconds}:R>`;
  const bot = await botWith({
    soon: { callback: () => [600, 3600, 86_400, -7200].map(inSeconds).join() },
    echo: { callback: () => plain('*<@1>* <#1>') },
  });
  await shows(bot, [
    ['!soon', 'Folderbot: in 10 minutes,in 1 hour,in 1 day,2 hours ago'],
    ['!echo', 'Folderbot: *<@1>* <#1>'],
  ]);
  assert.match(await bot.say('!soon'), /^\d{4}-\d\d-\d\d \d\d:\d\d UTC,/);
});

test('asterisks in code, or escaped, are not painted as bold', async () => {
  const bot = await botWith({ power: { callback: () => '`2**3**4` \\**a\\** **b `c`**' } });
  const painted = '<cyan Folderbot>: `2**3**4` **a** <bold b `c`>';
  await shows(bot, [['!power', painted]], { paint });
});

test('null in an embed or a component is absent, as on Discord', async () => {
  const embeds = [{ title: 'T', fields: null }];
  const components = [{ type: 1, components: [{ type: 5, custom_id: 'a', options: null }] }];
  const send = ({ client, channel }) =>
    client.rest.post(`/channels/${channel.id}/messages`, { body: { embeds, components } }).then(() => {});
  const bot = await botWith({ send: { callback: send } });
  assert.equal(await bot.say('!send'), '┃ **T**\n[ menu ▾ any person ]');
});

test('an interaction carries the ID that its command was registered with', async () => {
  const callback = async ({ client, slash, click }) =>
    (await client.application.commands.fetch()).get((slash ?? click).commandId)?.name ?? 'unknown';
  const bot = await botWith({
    which: { slash: true, callback },
    profile: { contextMenu: 'Profile', args: { target: 'user' }, callback },
  });
  assert.deepEqual([await bot.say('/which'), await bot.rightClick('Profile', { on: 'bob' })], ['which', 'Profile']);
});

test('many lines may be said at once, with no warning from Node', async (t) => {
  const bot = await botWith({ hi: { callback: () => 'hi' } });
  const warn = t.mock.method(process, 'emitWarning');
  await Promise.all(Array.from({ length: 20 }, () => bot.say('!hi')));
  assert.equal(warn.mock.callCount(), 0);
});
