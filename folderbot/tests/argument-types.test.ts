import { test } from 'node:test';
import { cast, compose, fail, isFailure, product, range, tagged, union, validate, withInput } from '#command-base';
import { builtInTypes } from '../handler/features/arguments/built-in-types';
import { World } from '../playground/discord/world';
import { assert, botWith, converse, expect, requestsOf, SORRY } from './support/bots';

const world = new World();
const [bob, math, bots] = [world.user('bob').id, world.role('Math').id, world.channel('bots').id];
const NOBODY = '123456789012345678';
const NO = /should be/;
const botFor = (type, more) =>
  botWith({ x: { commands: ['x', 'alias'], args: { value: { type, match: 'rest', ...more } } } });

/** Each row is a phrase, and its value or a pattern for its refusal. */
function rows(name, type, table) {
  test(name, async () => {
    const turns = table.map(([phrase, value, where]) => [
      `!x ${phrase}`,
      value instanceof RegExp ? value : { value },
      where,
    ]);
    await converse(await botFor(type), ...turns);
  });
}

const TABLES = {
  string: [['Hi there', 'Hi there']],
  lowercase: [['ÀB', 'àb']],
  uppercase: [['àb', 'ÀB']],
  number: [
    ['-2.5', -2.5],
    ['+.5', 0.5],
    ['−3', -3],
    ['１２', 12],
    ['٣٫٥', 3.5],
    ['४२', 42],
    ['𝟜𝟸', 42],
    ['1e3', 1000],
    ['-0', 0],
    ['1,000', /comma/],
    ['1.000.000', /separator/],
    ['1e999', /too large/],
    ...['5²', '½', '0x10', 'Infinity', 'NaN', '5x', '--5', '1_0'].map((junk) => [junk, NO]),
  ],
  integer: [
    ['007', 7],
    ['–4', -4],
    ['2.5', /whole/],
    ['1.000', /digits/],
    ['9007199254740992', /too large/],
  ],
  bigint: [
    ['9007199254740993', '9007199254740993n'],
    ['1.5', NO],
    ['1n', NO],
  ],
  boolean: [
    ['YES', true],
    ['off', false],
    ['0', false],
    ['nope', NO],
  ],
  url: [
    ['<https://example.com/a?b>', 'https://example.com/a?b'],
    ['HTTP://Example.com', 'http://example.com/'],
    ...['file:///a', 'javascript:1', 'https:a', 'example.com', 'https://a b', 'http://['].map((junk) => [junk, NO]),
  ],
  date: [
    ['2028-02-29', '2028-02-29T00:00:00.000Z'],
    ['2030-01-02 noon', /no such day or time/],
    ['2030-01-02 3:04', '2030-01-02T03:04:00.000Z'],
    ['2030-01-02T03:04:05.5+02:00', '2030-01-02T01:04:05.500Z'],
    ['<t:86400:R>', '1970-01-02T00:00:00.000Z'],
    ['03/04/2026', /two ways/],
    ['3.4.26', /two ways/],
    ['2026-02-29', /no such day/],
    ['2026-13-01', /no such day/],
    ['2026-01-01T25:00', /no such day/],
    ['5', NO],
    ['tomorrow', NO],
  ],
  duration: [
    ['1h30m', 5_400_000],
    ['1 Hour, and 30 mins', 5_400_000],
    ['1.5d', 129_600_000],
    ['2w', 1_209_600_000],
    ['250ms', 250],
    ['0s', 0],
    ['10', /Add a unit/],
    ['1h30', /Add a unit/],
    ['1 month', /differ in length/],
    ['-5m', /out of range/],
    ['1,5h', /comma/],
    ['9999999999999999w', /too large/],
    ['h', NO],
    ['5 mice', NO],
    ['1h!', NO],
  ],
  color: [
    ['#FF8800', 0xff8800],
    ['0x000000', 0],
    ['ff8800', 0xff8800],
    ['#f80', 0xff8800],
    ['bad', NO],
    ['#12345', NO],
  ],
  user: [
    [bob, 'bob'],
    ['@bob', 'bob', { in: 'dm' }],
    ['BOB', 'bob'],
    ['alice', 'alice', { in: 'dm' }],
    [NOBODY, /could not find/],
    ['99999999999999999999', NO],
  ],
  member: [
    ['@bob', 'bob'],
    [`<@!${bob}>`, 'bob'],
    [bob, 'bob'],
    ['@BOB', 'bob'],
    ['caz lee', 'carol'],
    ['“Caz Lee”', 'carol'],
    ['bo', NO],
    ['@', NO],
    ['@Math', NO],
    [NOBODY, /could not find/],
    ['bob', /only works in a server/, { in: 'dm' }],
  ],
  members: [
    ['a', ['alice', 'admin']],
    ['@bob', ['bob']],
    ['zz', NO],
  ],
  role: [
    ['@Math', 'Math'],
    [math, 'Math'],
    ['@math', 'Math'],
    ['Mat', NO],
    [world.role('Math', world.servers[1]).id, /could not find/],
    ['Math', /server/, { in: 'dm' }],
  ],
  channel: [
    ['#bots', 'bots'],
    ['#LOUNGE', 'lounge'],
    ['thread', 'thread'],
    [NOBODY, /could not find/],
    [world.channel('elsewhere').id, /could not find/],
    ['elsewhere', NO],
  ],
  textChannel: [
    [bots, 'bots'],
    ['thread', 'thread'],
    ['lounge', NO],
    ['#lounge', NO],
  ],
  voiceChannel: [
    ['lounge', 'lounge'],
    ['#bots', NO],
  ],
  emoji: [
    ['👍🏽', '👍🏽'],
    ['❤', '❤️'],
    ['🇫🇷', '🇫🇷'],
    [':folder:', 'folder'],
    ['FOLDER', 'folder'],
    [`<:other:${NOBODY}>`, /could not find/],
    ['1', NO],
    ['👍👍', NO],
  ],
  message: [
    [NOBODY, /could not find/],
    ['hello', NO],
  ],
  attachment: [
    ['', 'cat.png', { files: ['cat.png'] }],
    ['', /attached file/],
  ],
  command: [
    ['ALIAS', 'x'],
    ['!x', 'x'],
    ['x y', NO],
    ['nope', NO],
  ],
};
for (const name of Object.keys(builtInTypes)) rows(name, name, TABLES[name]);

rows(
  'choices',
  ['Red', ['grey', 'gray']],
  [
    ['RED', 'Red'],
    ['Gray', 'grey'],
    ['blue', /Red or grey/],
  ],
);
rows('a RegExp, even a global one', /^(\d+)d(\d+)$/g, [
  ['2d6', ['2d6', '2', '6']],
  ['1d4', ['1d4', '1', '4']],
  ['d', NO],
]);
rows('a function', async (_message, phrase) => ({ zero: 0, no: false, null: null })[phrase], [
  ['zero', 0],
  ['no', false],
  ['null', NO],
  ['other', NO],
]);
rows('union and tagged', union(tagged('n', range('integer', 1, 9)), tagged('m', 'member')), [
  ['7', { tag: 'n', value: 7 }],
  ['bob', { tag: 'm', value: 'bob' }],
  ['70', /out of range/],
  ['zz', /1 to 9 or a member/],
]);
rows('product and withInput', withInput(product('integer', 'string')), [
  ['07', { input: '07', value: [7, '07'] }],
  ['a', NO],
]);
rows(
  'validate and compose',
  compose(
    validate('integer', async (_message, n) => n % 2 === 0),
    (_message, n) => (n < 9 ? n / 2 : null),
  ),
  [
    ['0', 0],
    ['3', /not allowed/],
    ['10', /not allowed/],
  ],
);
rows('a range of numbers', range('number', 1, Infinity), [
  ['1', 1],
  ['0.9', /at least 1/],
]);
rows('a range of lengths', range('string', 2, 3), [
  ['😀😀😀', '😀😀😀'],
  ['😀', /from 2 to 3 characters/],
  ['abcd', /out of range/],
]);
rows('a range of durations', range('duration', 60_000, 3_600_000), [
  ['1h', 3_600_000],
  ['2h', /from 1 minute to 1 hour/],
]);
rows('a range of dates', range('date', new Date('2030-01-01'), new Date('2030-12-31')), [
  ['2030-12-31', '2030-12-31T00:00:00.000Z'],
  ['2031-01-01', /out of range/],
]);

test('cast, fail and isFailure', async () => {
  const type = async (message, phrase) => {
    const all = await cast('members', message, phrase);
    return isFailure(all) ? fail(0) : all.length === 1 ? all[0] : fail(all.length);
  };
  await converse(
    await botFor(type, { otherwise: (_message, { failure }) => `${failure.value}` }),
    ['!x bo', { value: 'bob' }],
    ['!x a', '2'],
    ['!x z', '0'],
  );
});

test('members are looked up afresh, and two matches are a doubt', async () => {
  const bot = await botFor('member');
  const [server] = bot.discord.world.servers;
  const member = (name) => server.members.find(({ user }) => user.username === name);
  member('bob').user.global_name = 'Robert';
  await converse(bot, ['hello', '', { as: 'bob' }], ['!x robert', { value: 'bob' }]);
  member('mod').nick = 'Bob';
  await converse(bot, ['!x bob', /could be `bob` or `mod`/]);
  server.members.splice(server.members.indexOf(member('bob')), 1);
  await converse(bot, [`!x ${bob}`, /could not find/], ['!x robert', NO]);
});

test('two display names are a doubt however many others start the same way', async () => {
  const bot = await botFor('member');
  const { world } = bot.discord;
  for (const [index, name] of ['Rob', ...Array(60).fill('Robin'), 'Rob'].entries()) {
    const { user } = world.addMember(
      world.servers[0],
      Object.assign(world.addUser(`u${index}`), { global_name: name }),
    );
    bot.discord.type(user, world.channel('general'), 'hello');
  }
  await converse(bot, ['!x rob', /could be `u0` or `u61`/], ['!x robin', /too much to look up/]);
});

test('a nickname may start with a sign', async () => {
  const bot = await botFor('member');
  const [, bob, carol] = bot.discord.world.servers[0].members;
  bob.nick = '#1 fan';
  await converse(bot, ['!x #1 fan', { value: 'bob' }]);
  carol.nick = '1 fan';
  await converse(bot, ['!x #1 fan', /could be `bob` or `carol`/]);
});

test('an outage is an error, not "no such member"', async () => {
  const bot = await botFor('member');
  bot.wire.intercept = ({ method }) => (method === 'GET' ? new Response(null, { status: 503 }) : undefined);
  await converse(bot, [`!x ${bob}`, SORRY], ['!x bob', SORRY]);
});

test('one message cannot cause a flood of lookups, of any kind', async () => {
  const many = (make) => Array.from({ length: 105 }, (_, i) => make(i)).join(' ');
  const ids = many((i) => 810000000000000000n + BigInt(i));
  for (const [type, text, expected] of [
    ['member', many((i) => `zz${i}`), 50],
    ['member', 'zz '.repeat(1000), 1],
    ...['member', 'user', 'channel', 'message', union('member', 'user')].map((type) => [type, ids, 50]),
  ]) {
    const bot = await botFor(type, { match: 'unordered' });
    const requests = requestsOf(bot);
    expect(await bot.say(`!x ${text}`), /should be/);
    assert.equal(requests.filter((line) => line.startsWith('GET')).length, expected);
  }
  const bot = await botFor('member', { match: 'separate' });
  const { world } = bot.discord;
  const names = many((i) => world.addMember(world.servers[0], world.addUser(`u${i}x`)).user.username);
  expect(await bot.say(`!x ${names}`), /`u50x`.*too much to look up/);
});

test('a message is found only in this server, and only if the person can read it', async () => {
  const bot = await botFor('message');
  const { discord } = bot;
  const linkTo = (place) => {
    const { id, channel } = discord.type(discord.world.user('bob'), discord.world.channel(place), `said in ${place}`);
    return `https://discord.com/channels/${channel.guild_id}/${channel.id}/${id}`;
  };
  await converse(
    bot,
    [`!x ${linkTo('general').split('/').at(-1)}`, { value: 'said in general' }],
    [`!x ${linkTo('bots')}`, { value: 'said in bots' }],
    [`!x ${linkTo('elsewhere')}`, /could not find/],
  );
  discord.emit('dispatch', 'CHANNEL_UPDATE', {
    ...world.channel('bots'),
    permission_overwrites: [{ id: math, type: 0, allow: '0', deny: '1024' }],
  });
  await converse(
    bot,
    [`!x ${linkTo('bots')}`, /could not find/],
    [`!x ${linkTo('bots')}`, { value: 'said in bots' }, { as: 'bob' }],
  );
});

test('attachments are taken in turn, and take no phrase', async () => {
  const png = validate('attachment', (_message, file) => file.name.endsWith('.png'));
  const bot = await botWith({
    x: { args: { first: png, word: 'string', others: { type: 'attachment', match: 'separate', optional: true } } },
  });
  await converse(
    bot,
    ['!x hi', { first: 'a.png', word: 'hi', others: ['b', 'c'] }, { files: ['a.png', 'b', 'c'] }],
    ['!x hi', /not allowed/, { files: ['a.txt'] }],
  );
});
