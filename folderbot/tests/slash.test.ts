import { describe, test } from 'node:test';
import { ActionRowBuilder, ButtonBuilder, ButtonStyle, PermissionFlagsBits } from 'discord.js';
import { continueWith, range, union } from '#command-base';
import { assert, botWith, converse, DENIED, SORRY, show, sleep } from './support/bots';

const slashBot = (table, config) =>
  botWith(
    Object.fromEntries(Object.entries(table).map(([name, options]) => [name, { slash: true, ...options }])),
    config,
  );
const registered = (bot, name) => bot.discord.commands.get('global').find((command) => command.name === name);
const seen = async (bot, line) => {
  const answers = await bot.send(line);
  assert.deepEqual(bot.rejections, []);
  return answers.map((answer) => `${answer.text.slice(0, 5)}${answer.private ? ' (private)' : ''}`);
};

test('options come from args, in their native form where there is one', async () => {
  const optional = (type, more) => ({ type, optional: true, ...more });
  const bot = await slashBot({
    Warn: {
      permissions: 'BanMembers',
      args: {
        points: { type: range('integer', 0, 10), default: 5 },
        member: 'member',
        dryRun: { match: 'flag' },
        hue: optional(['red', ['grey', 'gray']]),
        note: optional(range('string', 1, 9)),
        where: optional('voiceChannel'),
        file: optional('attachment'),
        role: optional('role'),
        ratio: optional(range('number', 0, Infinity)),
        many: optional(Array.from({ length: 26 }, (_, i) => `c${i}`)),
        either: optional(union('integer', 'member')),
        list: optional('integer', { match: 'separate', limit: 2 }),
        wait: optional('duration'),
        v: { match: 'flag', multipleFlags: true },
        unseen: { match: 'none', default: 1 },
      },
    },
  });
  const { options, default_member_permissions, contexts } = registered(bot, 'warn');
  assert.deepEqual([default_member_permissions, contexts], [String(PermissionFlagsBits.BanMembers), [0]]);
  assert.deepEqual(
    options.map(({ description: _, ...option }) => option),
    [
      { name: 'member', type: 6, required: true },
      { name: 'points', type: 4, min_value: 0, max_value: 10 },
      { name: 'dry-run', type: 5 },
      {
        name: 'hue',
        type: 3,
        choices: [
          { name: 'red', value: 'red' },
          { name: 'grey', value: 'grey' },
        ],
      },
      { name: 'note', type: 3, min_length: 1, max_length: 9 },
      { name: 'where', type: 7, channel_types: [2, 13] },
      { name: 'file', type: 11 },
      { name: 'role', type: 8 },
      { name: 'ratio', type: 10, min_value: 0 },
      ...['many', 'either', 'list', 'wait'].map((name) => ({ name, type: 3 })),
      { name: 'v', type: 4, min_value: 0, max_value: 100 },
    ],
  );
  const mod = { as: 'mod' };
  await converse(
    bot,
    ['/warn member:bob dry-run:false', { points: 5, member: 'bob', dryRun: false, v: 0, unseen: 1 }, mod],
    [
      '/warn member:carol points:0 dry-run:true hue:grey note:a "b" where:lounge file:a.png role:Math ratio:1e-7 many:C25 either:bob list:1 2 wait:1 hour v:2',
      {
        points: 0,
        member: 'carol',
        dryRun: true,
        hue: 'grey',
        note: 'a "b"',
        where: 'lounge',
        file: 'a.png',
        role: 'Math',
        ratio: 1e-7,
        many: 'c25',
        either: 'bob',
        list: [1, 2],
        wait: 3_600_000,
        v: 2,
        unseen: 1,
      },
      mod,
    ],
    ['/warn member:bob wait:soon', /wait\*\* should be a duration/, mod],
    ['/warn member:bob list:1 2 3', /did not expect `3`/, mod],
    ['/warn member:bob', DENIED],
  );
});

test('without an args object there is one text option', async () => {
  const bot = await slashBot({
    words: { minArgs: 2, callback: (message, args, text) => show(message, { args, text }) },
    steps: { args: async (read) => [await read('integer'), await read({ prompt: true })] },
    only: {
      slash: 'only',
      maxArgs: 0,
      callback: ({ author, guild, member, channel, slash }) =>
        [author.username, guild?.name, member?.displayName, channel.id === slash.channelId].join(),
    },
  });
  assert.deepEqual(
    [registered(bot, 'only').options, registered(bot, 'words').default_member_permissions],
    [undefined, null],
  );
  await converse(
    bot,
    ['/words input:a  b', { args: ['a', 'b'], text: 'a  b' }],
    ['/words input:a', 'Incorrect syntax! Use /words'],
    ['/steps input:1 "a b"', [1, 'a b']],
    ['/steps input:1', /missing/],
    ['/only', 'alice,Playground,alice,true', { in: 'quiet' }],
    ['/only', 'alice,,,true', { in: 'dm' }],
    ['!only', ''],
  );
});

test('subcommands nest, in chat and slash alike', async () => {
  const leaf = (commands, more) => ({ commands, slash: true, callback: show, args: { role: 'role' }, ...more });
  const bot = await botWith({
    role: {
      permissions: 'ManageRoles',
      argumentDefaults: { modifyOtherwise: (_message, text) => `Oops. ${text}` },
      subcommands: [
        { commands: 'mass', permissions: 'Administrator', subcommands: [leaf('add')] },
        leaf(['one', 'give']),
        leaf('chat', { slash: false }),
        leaf('secret', { hidden: true }),
        leaf('quick', { slash: 'only' }),
      ],
    },
    tag: { callback: show, subcommands: [{ commands: 'new', callback: () => 'made' }] },
  });
  const { options, default_member_permissions } = registered(bot, 'role');
  assert.deepEqual(
    options.map(({ name, type }) => `${name} ${type}`),
    ['mass 2', 'one 1', 'secret 1', 'quick 1'],
  );
  assert.equal(default_member_permissions, String(PermissionFlagsBits.ManageRoles));
  const [mod, admin, math] = [{ as: 'mod' }, { as: 'admin' }, { role: 'Math' }];
  const list = 'Choose one of these:\n!role one <role>\n!role chat <role>';
  await converse(
    bot,
    ['!ROLE  MASS add Math', math, admin],
    ['/role mass add role:Math', math, admin],
    ['!role mass add Math', DENIED, mod],
    ['/role mass add role:Math', DENIED, mod],
    ['!role give', /^Oops[\s\S]*!role give <role>/, mod],
    ['!role', list, mod],
    ['!role quick Math', list, mod],
    ['!role', DENIED],
    ['!tag new', 'made'],
    ['!tag old', ['old']],
  );
});

test('a slash command hands over only what is unread, and never to a chat-only callback', async () => {
  const child = (commands, slash) => ({ commands, slash, callback: show });
  const bot = await slashBot({
    via: {
      args: {
        to: 'string',
        next: { match: 'none', default: ({ slash }) => continueWith(slash.options.getString('to')) },
      },
    },
    words: {},
    parent: { slash: false, callback: () => 'chat only', subcommands: [child('chat', false), child('both', true)] },
    list: { args: { all: { match: 'rest', prompt: { infinite: true } } } },
  });
  await converse(
    bot,
    ['/via to:words', []],
    ['/via to:parent', 'Choose one of these:\n/parent both'],
    ['/via to:parent chat', SORRY],
    ['/list all:a b', { all: ['a b'] }],
  );
});

test('refusals, errors and silence are answered in private', async () => {
  const bot = await slashBot({
    refused: { ownerOnly: true },
    throws: { callback: () => JSON.parse('{') },
    quiet: { callback: () => {} },
    hush: { args: { n: { type: 'duration', optional: true, otherwise: '' } } },
    long: { callback: () => ({ content: 'x'.repeat(4001), ephemeral: true }) },
    mixed: {
      ephemeral: true,
      callback: async (message) => (await message.reply('one')) && { content: 'two', ephemeral: false },
    },
    racy: { callback: (message) => Promise.all(['a', 'b', 'c'].map((text) => message.reply(text))) },
    direct: { callback: async ({ slash }) => (await slash.deferReply()) && 'mine' },
    file: { callback: () => ({ files: [{ name: 'a', attachment: Buffer.from('a') }], ephemeral: true }) },
  });
  const expected = {
    refused: ['Only  (private)'],
    throws: ['Sorry (private)'],
    quiet: ['Done. (private)'],
    hush: ['Cance (private)'],
    long: ['xxxxx (private)', 'xxxxx (private)', 'x (private)'],
    mixed: ['one (private)', 'two'],
    racy: ['a', 'b', 'c'],
    direct: ['mine'],
    file: ['[file (private)'],
  };
  for (const [name, answers] of Object.entries(expected)) assert.deepEqual(await seen(bot, `/${name}`), answers, name);
  bot.discord.commands.get('global').push({ name: 'gone' });
  assert.deepEqual(await seen(bot, '/gone'), ['That  (private)']);
});

test('an answer that Discord rejects is followed by the apology', async () => {
  const bot = await slashBot({ bad: { callback: () => ({ embeds: [{ title: 'x'.repeat(300) }] }) } });
  assert.equal(await bot.say('/bad'), SORRY);
});

test('a private reply can be edited, deleted and clicked', async () => {
  const components = [
    new ActionRowBuilder().addComponents(
      new ButtonBuilder().setCustomId('ok').setLabel('OK').setStyle(ButtonStyle.Primary),
    ),
  ];
  const callback = async (message) => {
    const reply = await message.reply({ content: 'Sure?', components });
    const click = await reply.awaitMessageComponent({ time: 20_000 });
    await click.deferUpdate();
    await reply.edit({ content: `${click.user.username} is sure`, components: [] });
    await reply.delete();
  };
  const bot = await slashBot({ sure: { ephemeral: true, callback } });
  for (const line of ['/sure', '!sure']) {
    await converse(bot, [line, 'Sure?\n[ OK ]']);
    assert.equal(await bot.click('OK'), 'alice is sure');
  }
  assert.deepEqual(
    [bot.rejections, bot.logs, [...bot.discord.posts.values()].map(({ content }) => content)],
    [[], [], ['!sure']],
  );
});

test('reply still works once the interaction has expired', async (t) => {
  t.mock.timers.enable({ apis: ['Date'], now: Date.now() });
  const callback = async (message) => {
    await message.reply('soon');
    t.mock.timers.tick(16 * 60_000);
    bot.discord.interactions.clear();
    return 'late';
  };
  const bot = await slashBot({ slow: { callback } });
  assert.deepEqual(await seen(bot, '/slow'), ['soon', 'late']);
});

describe('the three-second deadline is met by a slow', { concurrency: true }, () => {
  const slowly = (value) => () => sleep(3100, value);
  const cases = {
    callback: [{ callback: slowly('done') }, ['done']],
    guard: [{ check: slowly('no') }, ['no (private)']],
    default: [{ args: { n: { default: slowly(1) } } }, ['={"n"']],
    'private command': [{ ephemeral: true, callback: slowly('psst') }, ['psst (private)']],
    'private answer': [
      { callback: slowly({ content: 'x'.repeat(2001), ephemeral: true }) },
      ['xxxxx (private)', 'x (private)'],
    ],
    'silent callback': [{ callback: slowly() }, ['Done. (private)']],
  };
  for (const [name, [options, expected]] of Object.entries(cases)) {
    test(name, async () => assert.deepEqual(await seen(await slashBot({ x: options }), '/x'), expected));
  }

  test('network, when a reply and the defer race', async () => {
    const bot = await slashBot({
      early: { callback: () => sleep(1400, 'a') },
      late: { callback: () => sleep(1600, 'b') },
    });
    bot.wire.intercept = () => sleep(300);
    assert.deepEqual([await seen(bot, '/early'), await seen(bot, '/late')], [['a'], ['b']]);
  });

  test('autocomplete', async () => {
    const bot = await slashBot({ x: { args: { q: { autocomplete: slowly(['late']) } } } });
    assert.deepEqual(await bot.suggestions('/x q:'), []);
    assert.deepEqual([[...bot.discord.interactions.values()][0].acknowledged, bot.rejections], [true, []]);
  });
});

test('autocomplete is cut to what Discord takes, and guarded', async () => {
  const results = {
    many: Array.from({ length: 40 }, (_, i) => `n${i}`),
    odd: ['', null, 'x'.repeat(200), 5, { name: 'Name', value: 'v' }],
    junk: 7,
  };
  const bot = await slashBot({
    find: {
      requiredRoles: 'Math',
      args: {
        someText: { autocomplete: async (typed) => results[typed] },
        n: {
          type: range('integer', 0, 9),
          optional: true,
          autocomplete: () => ['1', 2.5, 'x', 50, { name: 'two', value: 2 }],
        },
      },
    },
  });
  assert.equal((await bot.suggestions('/find some-text:many')).length, 25);
  assert.deepEqual(await bot.suggestions('/find some-text:odd'), [
    { name: `${'x'.repeat(99)}…`, value: 'x'.repeat(100) },
    { name: '5', value: '5' },
    { name: 'Name', value: 'v' },
  ]);
  assert.deepEqual(await bot.suggestions('/find n:'), [
    { name: '1', value: 1 },
    { name: 'two', value: 2 },
  ]);
  assert.deepEqual(
    [await bot.suggestions('/find some-text:junk'), await bot.suggestions('/find some-text:many', { as: 'bob' })],
    [[], []],
  );
  assert.deepEqual(bot.rejections, []);
  assert.match(bot.logs.join(), /autocomplete for "find" failed/);
});

test("Discord's limits are checked at load", async () => {
  const many = (count, value) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`n${i}`, value]));
  const leaf = { commands: 'leaf', slash: true, callback: show };
  const nest = (child) => ({ commands: 'group', subcommands: [child] });
  const cases = [
    [{ 'what?': {} }, /names of 1 to 32/],
    [{ x: { args: { ['a'.repeat(33)]: 'string' } } }, /names of 1 to 32/],
    [{ x: { description: 'x'.repeat(101) } }, /101 characters.*100/],
    [{ x: { args: many(26, 'string') } }, /26 arguments/],
    [{ x: { args: { dryRun: 'string', 'dry-run': 'string' } } }, /both called "dry-run"/],
    [
      {
        x: {
          args: many(
            2,
            Object.keys(many(25)).map((name) => name.padEnd(100, 'x')),
          ),
        },
      },
      /8000/,
    ],
    [many(101, {}), /commands\[100\]\n.*100 slash commands/],
    [{ x: { subcommands: [nest(nest(leaf))] } }, /no deeper/],
    [{ x: { subcommands: [{ ...leaf, slash: false }] } }, /on each subcommand/],
    [{ x: { callback: show, subcommands: [leaf] } }, /by itself/],
  ];
  for (const [table, pattern] of cases) await assert.rejects(slashBot(table), pattern);
  await slashBot({ ...many(99, {}), x: { description: '😀'.repeat(100), args: many(25, 'string') } });
});
