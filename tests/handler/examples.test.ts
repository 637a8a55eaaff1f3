import { test } from 'node:test';
import help from '../../commands/general/help';
import { assert, botWith, converse, DENIED } from './support/bots';
import { exampleBot } from './support/folders';

const [mod, admin, bob] = [{ as: 'mod' }, { as: 'admin' }, { as: 'bob' }];
const rows = (name, ...turns) => test(name, async (t) => converse(await exampleBot(t), ...turns));

rows('ping', ['!ping', 'Pong!'], ['/ping', 'Pong!']);
rows(
  'add',
  ['!addition -1 2.5', 'The sum is 1.5', bob],
  ['!add five 10', 'Give me two numbers.'],
  ['!add 1e999 1', 'Give me two numbers.'],
);
rows('pick', ['!pick ice cream | ice cream', 'I pick ice cream!'], ['!pick |', /missing/]);
rows(
  'roll',
  ['!roll 3 --sides 2 --each', /^You rolled [12] \+ [12] \+ [12] = [3-6]$/],
  ['/roll', /^You rolled [1-6]$/],
  ['!roll 0', /1 to 100/],
);
rows('highestrole', ['!highestrole', 'Whose highest role?'], ['mod', "mod's highest role is Moderator."]);
rows(
  'convert',
  ['!convert 1 mi km', '1 mi is 1.60934 km.'],
  ['!convert 1 kg m', /g, kg, oz, or lb/],
  ['G', '1 kg is 1000 g.'],
  ['!convert 1 m m', /same unit/],
);
rows('userinfo', ['/userinfo member:carol', /Caz Lee[\s\S]*carol/], ['!userinfo', /alice[\s\S]*@Math/]);
rows(
  'purge',
  ['one', ''],
  ['!purge 5', DENIED],
  ['!purge 2', 'Deleted 2 message(s).', mod],
  ['!purge 9', 'Deleted 3 message(s).', mod],
  ['!purge 1', 'Deleted 0 message(s).', { ...mod, in: 'bots' }],
);
rows(
  'prefix',
  ['!prefix ?', DENIED],
  ['!prefix ?', /is \?/, admin],
  ['!ping', ''],
  ['?help add', /^\?add/],
  ['@Folderbot prefix --reset', /is !/, admin],
  ['!ping', 'Pong!'],
);
rows(
  'money and daily',
  ['!daily', /now have 100/],
  ['/daily', /wait (1 day|23 hours)/],
  ['!money add alice 5', DENIED],
  ['/money add member:alice amount:5', /105/, admin],
  ['!money check', 'alice has 105 coins.'],
  ['!money remove alice 500', /has 0/, admin],
  ['/money check member:bob', 'bob has 0 coins.'],
  ['!money', /server/, { in: 'dm' }],
);

test('time', async (t) => {
  const bot = await exampleBot(t);
  await converse(
    bot,
    ['!time europe/paris', /^It is \d\d:\d\d in Europe\/Paris\.$/],
    ['!time Asia/Kolkata', /^It is/],
    ['/time zone:Mars', /Name a time zone/],
  );
  assert.deepEqual(await bot.suggestions('/time zone:toky'), [{ name: 'Asia/Tokyo', value: 'Asia/Tokyo' }]);
});

test('role respects both hierarchies', async (t) => {
  const bot = await exampleBot(t);
  await converse(
    bot,
    ['/role single add role:Math user:bob', /now has/, mod],
    ['!average 2', /is 2/, bob],
    ['!role single remove Math bob', /no longer/, mod],
    ['!role single add Moderator bob', /your highest/, mod],
    ['!role single add Admin bob', /my highest/, { as: 'owner' }],
    ['!role single add Bot bob', /Discord manages/, admin],
    ['!role single add @everyone bob', /Discord manages/, admin],
    ['/role mass add role:Math', /Server Members intent/, mod],
  );
  assert.deepEqual(bot.actions, ['gave bob the Math role', 'took the Math role from bob']);
});

test('role mass shows its progress', async (t) => {
  const bot = await exampleBot(t, { intents: ['GuildMembers'] });
  const { world } = bot.discord;
  for (let i = 0; i < 30; i++) world.addMember(world.servers[0], world.addUser(`u${i}`));
  await converse(
    bot,
    ['/role mass add role:Math', /25 members so far…\nGave the Math role to 36 member/, mod],
    ['!role mass remove Math', /from 37 member\(s\)\.$/, mod],
  );
});

test('help shows only what that person may run', async (t) => {
  await converse(
    await exampleBot(t),
    ['!help', /^(?![\s\S]*purge)[\s\S]*\*\*math\*\*\n!add - Adds/],
    ['!help', /!purge/, mod],
    ['!help purge', DENIED],
    ['/help', /\/ping[\s\S]*!add/],
    ['!help roll', /^!roll \[dice\] \[--sides <sides>\] \[--each\]\nRolls dice\n\*\*dice\*\*: How many/],
    ['!help addition', /Also: addition/],
    ['!help role single', /!role single add - /, mod],
    ['!help role single add', /^!role single add <role> <user>/, mod],
    ['!help nope', /name of a command/],
  );
});

test('help copes with hundreds of commands, and keeps hidden ones out', async () => {
  const many = Object.fromEntries(
    Array.from({ length: 500 }, (_, i) => [`c${i}`, { description: 'Does a thing of some length' }]),
  );
  const bot = await botWith({ ...many, help, secret: { hidden: true } });
  const text = await bot.say('!help');
  assert.deepEqual([text.match(/^!c\d+ /gm).length, /secret/.test(text), bot.rejections], [500, false, []]);
  await converse(bot, ['!help secret', /no help/]);
});

test('the bot greets a server that adds it', async (t) => {
  const bot = await exampleBot(t);
  const { discord } = bot;
  const [greeting] = await bot.watch(() =>
    discord.emit('dispatch', 'GUILD_CREATE', discord.toGuild(discord.world.addServer('New', { lobby: {} }))),
  );
  assert.match(greeting.text, /!help/);
});
