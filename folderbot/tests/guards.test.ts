import { test } from 'node:test';
import { PermissionFlagsBits } from 'discord.js';
import { continueWith } from '#command-base';
import { cooldownsOf, locksOf, sweepCooldowns } from '../handler/features/guards/limits';
import { World } from '../playground/discord/world';
import { assert, botWith, burst, converse, DENIED, gate, SORRY, sleep } from './support/bots';

const world = new World();
const REFUSED = 'You cannot use this command right now.';

test('permissions are what the person has in that channel', async () => {
  const bot = await botWith({
    purge: { permissions: 'MANAGE_MESSAGES' },
    both: { permissions: ['BanMembers', PermissionFlagsBits.ManageGuild], permissionError: 'Staff only.' },
    old: { permissions: ['USE_VAD', 'MANAGE_EMOJIS', 'SEND_TTS_MESSAGES', 'USE_PUBLIC_THREADS'] },
    open: { permissions: [], requiredRoles: [] },
  });
  await converse(
    bot,
    ['!purge', DENIED],
    ['!purge', [], { as: 'mod' }],
    ['!purge', [], { as: 'owner' }],
    ['!purge', [], { as: 'mod', in: 'thread' }],
    ['!purge', DENIED, { as: 'mod', in: 'archive' }],
    ['!purge', /only works in a server/, { as: 'admin', in: 'dm' }],
    ['!both', 'Staff only.', { as: 'mod' }],
    ['!both', [], { as: 'admin' }],
    ['!old', DENIED, { as: 'mod' }],
    ['!old', [], { as: 'admin' }],
    ['!open', [], { in: 'dm' }],
  );
});

test('a timeout takes permissions away, from people and from the bot', async () => {
  const bot = await botWith({ ban: { permissions: 'BanMembers' }, hi: {} });
  const { discord } = bot;
  const [server] = discord.world.servers;
  const timeOut = (name) =>
    Object.assign(
      server.members.find(({ user }) => user.username === name),
      { communication_disabled_until: '2999-01-01T00:00:00Z' },
    );
  timeOut('mod');
  const [answer] = await bot.watch(() =>
    discord.type(discord.world.user('mod'), discord.world.channel('general'), '!ban'),
  );
  assert.equal(answer.text, DENIED);
  discord.emit('dispatch', 'GUILD_MEMBER_UPDATE', { guild_id: server.id, ...timeOut('Folderbot') });
  await converse(bot, ['!hi', '']);
});

test('roles and channels go by name or ID', async () => {
  const bot = await botWith({
    math: { requiredRoles: 'Math' },
    byid: { requiredRoles: world.role('Math').id },
    two: { requiredRoles: ['Math', 'Ghost'] },
    here: { requiredChannel: ['#bots', world.channel('archive').id] },
  });
  const noMath = 'You must have the "Math" role to use this command.';
  await converse(
    bot,
    ['!math', []],
    ['!math', noMath, { as: 'admin' }],
    ['!byid', []],
    ['!byid', noMath, { as: 'bob' }],
    ['!two', /"Ghost"/],
    ['!math', /server/, { in: 'dm' }],
    ['!here', [], { in: 'bots' }],
    ['!here', [], { in: 'thread' }],
    ['!here', [], { in: 'archive' }],
    ['!here', 'This command only works in #bots or #archive.'],
    ['!here', /server/, { in: 'dm' }],
  );
});

test('a role named after an ID does not stand in for it', async () => {
  const { id } = world.role('Admin');
  const bot = await botWith({ byid: { requiredRoles: id } });
  bot.discord.emit('dispatch', 'GUILD_ROLE_UPDATE', {
    guild_id: world.servers[0].id,
    role: { ...world.role('Math'), name: id },
  });
  await converse(bot, ['!byid', /must have/]);
});

test('ownerOnly, guildOnly and botPermissions', async () => {
  const bot = await botWith(
    {
      own: { ownerOnly: true },
      server: { guildOnly: true },
      needs: { botPermissions: ['EmbedLinks', 'AttachFiles', 'BanMembers'] },
    },
    { owners: world.user('bob').id },
  );
  await converse(
    bot,
    ['!own', [], { as: 'bob' }],
    ['!own', [], { as: 'owner', in: 'dm' }],
    ['!own', /owner/, { as: 'admin' }],
    ['!server', []],
    ['!server', /server/, { in: 'dm' }],
    ['!needs', []],
    ['!needs', [], { in: 'dm' }],
    ['!needs', 'I need the Embed Links and Attach Files permissions here to do that.', { in: 'plain' }],
  );
});

test('only true passes a check', async () => {
  const verdicts = [
    [true, []],
    ['No.', 'No.'],
    ['', REFUSED],
    [1, REFUSED],
    [undefined, REFUSED],
    [false, REFUSED],
  ];
  const bot = await botWith({
    ask: { check: async ({ content }) => verdicts[content.length - 4][0], callback: () => '=[]' },
  });
  await converse(bot, ...verdicts.map(([, expected], index) => [`!${' '.repeat(index)}ask`, expected]), [
    `!${' '.repeat(9)}ask`,
    REFUSED,
  ]);
  assert.match(bot.logs.join(), /a guard failed[\s\S]*TypeError/);
});

test('guards hold on every way in', async () => {
  let runs = 0;
  const guarded = { permissions: 'BanMembers', slash: true, callback: () => `ran ${++runs}` };
  const bot = await botWith({
    ban: { ...guarded, trigger: /^begone$/ },
    parent: {
      permissions: 'BanMembers',
      subcommands: [{ ...guarded, commands: 'child', permissions: [], check: () => true }],
    },
    via: { slash: true, args: () => continueWith('ban') },
  });
  const lines = ['!ban', '/ban', '!parent child', '/parent child', '!via', '/via'];
  await converse(bot, ...lines.map((line) => [line, DENIED]), ['begone', ''], ['!bann', '']);
  assert.equal(await bot.edit('!ban'), DENIED);
  await converse(bot, ...[...lines, 'begone'].map((line, index) => [line, `ran ${index + 1}`, { as: 'mod' }]));
});

test('someone who loses the right during a prompt is refused', async () => {
  const bot = await botWith({ ban: { permissions: 'BanMembers', args: { who: { prompt: { start: 'who?' } } } } });
  await converse(bot, ['!ban', 'who?', { as: 'mod' }]);
  bot.discord.world.servers[0].members.find(({ user }) => user.username === 'mod').roles = [];
  await converse(bot, ['bob', DENIED, { as: 'mod' }]);
});

test('a cooldown is spent only by a run, announced once, and exact at any length', async (t) => {
  t.mock.timers.enable({ apis: ['Date'], now: Date.now() });
  const bot = await botWith({
    rare: { commands: ['rare', 'r'], cooldown: 40 * 86400, slash: true, args: { n: 'integer' } },
  });
  await converse(
    bot,
    ['!rare x', /whole number/],
    ['!rare 1', { n: 1 }],
    ['!r 1', '', { in: 'quiet' }],
    ['!r 1', /wait 40 days before/],
    ['!rare 1', ''],
    ['/rare n:1', /wait/],
    ['/rare n:1', /wait/],
    ['!rare 1', { n: 1 }, { as: 'bob' }],
    ['!rare 1', { n: 1 }, { in: 'elsewhere' }],
    ['!rare 1', { n: 1 }, { in: 'dm' }],
  );
  t.mock.timers.tick(40 * 86_400_000 - 1);
  await converse(bot, ['/rare n:1', /wait 1 second before/]);
  t.mock.timers.tick(1);
  await converse(bot, ['!rare 1', { n: 1 }], ['!rare 1', /wait/]);
  sweepCooldowns(bot.client);
  assert.equal(cooldownsOf(bot.client).size, 1);
});

test('uses count in a sliding window, per channel or server', async (t) => {
  t.mock.timers.enable({ apis: ['Date'], now: Date.now() });
  const bot = await botWith({
    two: { cooldown: { seconds: 10, uses: 2, per: 'channel' } },
    all: { cooldown: { seconds: 10, per: 'guild' } },
  });
  await converse(
    bot,
    ['!two', []],
    ['!all', []],
    ['!all', /wait/, { as: 'bob', in: 'bots' }],
    ['!all', [], { in: 'elsewhere' }],
  );
  t.mock.timers.tick(6000);
  await converse(
    bot,
    ['!two', [], { as: 'bob' }],
    ['!two', /4 seconds/, { as: 'carol' }],
    ['!two', /4 seconds/],
    ['!two', [], { in: 'bots' }],
  );
  t.mock.timers.tick(4000);
  await converse(bot, ['!two', []], ['!two', /6 seconds/]);
});

test('a burst gets exactly the uses there are', async () => {
  const bot = await botWith({ rush: { cooldown: { seconds: 60, uses: 3 }, args: { n: () => sleep(5, 1) } } });
  const answers = await burst(bot, Array(30).fill('!rush x'));
  assert.deepEqual([answers.filter((text) => text.startsWith('=')).length, answers.length], [3, 4]);
});

test('a lock covers prompts and is freed on every way out', async () => {
  const how = { type: ['fine', 'throw'], prompt: { start: 'how?', cancel: 'cancelled', ended: 'ended', retries: 0 } };
  const bot = await botWith({
    game: { lock: 'channel', args: { how }, callback: (_message, { how }) => (how === 'fine' ? 'ok' : how.no.such) },
  });
  await converse(
    bot,
    ['!game', 'how?'],
    ['!game fine', /already running/, { as: 'bob' }],
    ['!game fine', 'ok', { as: 'bob', in: 'bots' }],
    ['!game fine', 'ok'],
    ['!game', 'how?'],
    ['cancel', 'cancelled'],
    ['!game', 'how?'],
    ['x', 'ended'],
    ['!game throw', SORRY],
    ['!game fine extra', /did not expect/],
  );
  assert.equal(locksOf(bot.client).size, 0);
});

test('a lock can have any scope, and one that cannot decide refuses', async () => {
  for (const [lock, expected] of [
    ['user', 3],
    ['guild', 2],
    [({ content }) => content, 3],
    [() => undefined, 0],
  ]) {
    const { opened, open } = gate();
    let runs = 0;
    const bot = await botWith({ hold: { lock, callback: () => ++runs && opened } });
    for (const [line, where] of [
      ['!hold a', {}],
      ['!hold a', { in: 'bots' }],
      ['!hold b', { as: 'bob' }],
      ['!hold a', { in: 'elsewhere' }],
    ])
      bot.type(line, where);
    await sleep(20)
      .then(open)
      .then(() => bot.settle());
    assert.equal(runs, expected, String(lock));
  }
});

test('a parent passes its cooldown on, and the nearest wins', async () => {
  const child = (commands, options) => ({ commands, callback: () => 'ok', ...options });
  const bot = await botWith({
    top: { cooldown: 60, subcommands: [child('a'), child('b'), child('free', { cooldown: 0 })] },
  });
  await converse(bot, ['!top a', 'ok'], ['!top a', /wait/], ['!top b', 'ok'], ['!top free', 'ok'], ['!top free', 'ok']);
});
