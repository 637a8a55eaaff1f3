import { assert, burst, converse, DENIED, SORRY } from './support/bots';
import { exampleTest } from './support/examples';
import { commandFile } from './support/folders';

const [mod, admin, bob] = [{ as: 'mod' }, { as: 'admin' }, { as: 'bob' }];
const rows = (names, ...turns) => exampleTest(names, names.split(', '), (bot) => converse(bot, ...turns));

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
  ['!convert 5 km', /^I need a value for \*\*to\*\*\. Send cm, m/],
  ['m', '5 km is 5000 m.'],
  ['!convert 1 m m', /same unit/],
);
rows('userinfo', ['/userinfo member:carol', /Caz Lee[\s\S]*carol/], ['!userinfo', /alice[\s\S]*@Math/]);
rows(
  'purge',
  ['one', ''],
  ['!purge 5', DENIED],
  ['!purge 2', 'Deleted 2 messages.', mod],
  ['!purge 9', 'Deleted 3 messages.', mod],
  ['!purge 1', 'Deleted 0 messages.', { ...mod, in: 'bots' }],
);
rows(
  'prefix, ping, help, add',
  ['!prefix ?', DENIED],
  ['!prefix ?', /is \?/, admin],
  ['!ping', ''],
  ['?help add', /^\?add/],
  ['@Folderbot prefix --reset', /is !/, admin],
  ['!ping', 'Pong!'],
);
rows(
  'money, daily',
  ['!daily', /now have 100/],
  ['/daily', /Come back/],
  ['!money add alice 5', DENIED],
  ['/money add user:alice amount:5', /105/, admin],
  ['!money check', 'alice has 105 coins.'],
  ['!money remove alice 500', /has 0/, admin],
  ['/money check user:bob', 'bob has 0 coins.'],
  ['!money add bob 1', 'bob now has 1 coin.', admin],
  ['!money check bob', 'bob has 1 coin.'],
  ['!money check', /server/, { in: 'dm' }],
);

exampleTest('time', ['time'], async (bot) => {
  await converse(
    bot,
    ['!time europe/paris', /^It is \d\d:\d\d in Europe\/Paris\.$/],
    ['!time Asia/Kolkata', /^It is/],
    ['/time zone:Mars', /Name a time zone/],
  );
  assert.deepEqual(await bot.suggestions('/time zone:toky'), [{ name: 'Asia/Tokyo', value: 'Asia/Tokyo' }]);
});

exampleTest('role respects both hierarchies', ['role', 'average'], async (bot) => {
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

exampleTest(
  'role mass shows its progress',
  ['role'],
  async (bot) => {
    const { world } = bot.discord;
    for (let i = 0; i < 30; i++) world.addMember(world.servers[0], world.addUser(`u${i}`));
    await converse(
      bot,
      ['/role mass add role:Math', /25 members so far…\nGave the Math role to 36 member/, mod],
      ['!role mass remove Math', /from 37 members\.$/, mod],
    );
  },
  { config: { intents: ['GuildMembers'] } },
);

exampleTest(
  'help shows only what that person may run',
  ['help', 'add', 'ping', 'purge', 'roll', 'role', 'rolepicker'],
  async (bot) => {
    await converse(
      bot,
      ['!help', /^(?![\s\S]*purge)[\s\S]*\*\*math\*\*\n!add - Adds/],
      ['!help', /!purge[\s\S]*!rolepicker/, mod],
      ['!help', /^(?![\s\S]*rolepicker)/],
      ['!help purge', DENIED],
      ['/help', /\/ping[\s\S]*!add/],
      ['!help roll', /^!roll \[dice\] \[--sides <sides>\] \[--each\]\nRolls dice\n\*\*dice\*\*: How many/],
      ['!help addition', /Also: addition/],
      ['!help role single', /!role single add - /, mod],
      ['!help role single add', /^!role single add <role> <user>/, mod],
      ['!help nope', /name of a command/],
    );
  },
);

const many = Array.from({ length: 150 }, (_, i) => [
  `commands/c${i}.js`,
  commandFile(`c${i}`, "description: 'Does a thing of some length'"),
]);
exampleTest(
  'help copes with many commands, and gives away no hidden one',
  ['help'],
  async (bot) => {
    const text = await bot.say('!help');
    assert.deepEqual([text.match(/^!c\d+ /gm).length, /secret|clicky/.test(text), bot.rejections], [150, false, []]);
    const unknown = await bot.say('!help nosuch');
    await converse(bot, ['!help secret', unknown], ['!help clicky', unknown]);
  },
  {
    files: {
      ...Object.fromEntries(many),
      'commands/secret.js': commandFile('secret', 'hidden: true'),
      'commands/clicky.js': commandFile('clicky', "clickable: 'only'"),
    },
  },
);

exampleTest('daily pays once a day, whatever restarts or fails', ['daily'], async (bot, t) => {
  t.mock.method(bot.client.store, 'update', () => Promise.reject(new Error('The disk is full.')), { times: 1 });
  await converse(bot, ['!daily', SORRY]);
  assert.equal((await burst(bot, ['!daily', '!daily'])).filter((text) => /now have 100/.test(text)).length, 1);
  await bot.restart();
  await bot.wait('23h');
  await converse(bot, ['!daily', /Come back/]);
  await bot.wait('1h');
  await converse(bot, ['!daily', /now have 200/]);
});

exampleTest('purge keeps what is pinned', ['purge'], async (bot) => {
  const [kept] = ['keep', 'drop', 'drop'].map((text) => bot.type(text, {}));
  kept.pinned = true;
  await converse(bot, ['!purge 3', 'Deleted 2 messages.', mod]);
  assert.ok(bot.discord.posts.has(kept.id));
});

exampleTest(
  'names and text are repeated as text',
  ['pick', 'money', 'highestrole', 'userinfo', 'prefix'],
  async (bot) => {
    const { world } = bot.discord;
    const name = '[a](https://b.c)';
    const { user } = world.addMember(world.servers[0], world.addUser(name), ['Math']);
    const lines = [`!pick ${name} @bob`, `!money check ${user.id}`, `!highestrole ${user.id}`, `!userinfo ${user.id}`];
    for (const line of [...lines, '!prefix [a](b)']) {
      const [{ id, pings }] = await bot.send(line, admin);
      const { content, embeds } = bot.discord.posts.get(id);
      const text = [content, embeds[0]?.title, embeds[0]?.fields[0].value].join();
      assert.deepEqual(
        [/\\\[a\\\]/.test(text), /(?<!\\)\[a/.test(text), pings.includes(world.user('bob').id)],
        [true, false, false],
        line,
      );
    }
  },
);

exampleTest('leaderboard turns its pages, also after a restart', ['leaderboard'], async (bot) => {
  const { world } = bot.discord;
  await converse(bot, ['!leaderboard', /Nobody/]);
  for (let coins = 0; coins <= 12; coins++) {
    await bot.client.store.set(world.servers[0].id, `coins:${world.addUser(`u${coins}`).id}`, coins);
  }
  const [first] = await bot.send('/leaderboard');
  assert.match(first.text, /page 1 of 2\n1\. u12: 12\n[\s\S]*10\. u3: 3\n/);
  assert.deepEqual(first.pings, []);
  await assert.rejects(bot.click('Previous'), /disabled/);
  await bot.restart();
  assert.match(await bot.click('Next', bob), /page 2 of 2\n11\. u2: 2\n12\. u1: 1\n/);
  assert.match(bot.discord.posts.get(first.id).content, /page 2/);
  await converse(bot, ['!leaderboard 9', /page 2 of 2/]);
});

exampleTest('rolepicker checks rank when it is posted and when it is used', ['rolepicker'], async (bot) => {
  await converse(
    bot,
    ['!rolepicker post Math', DENIED],
    ['!rolepicker post Math Moderator', /Moderator is not below your/, mod],
    ['!rolepicker post Admin', /my highest/, { as: 'owner' }],
    ['!rolepicker toggle', /^Choose one of these:\n!rolepicker post <roles...>$/, mod],
    ['!rolepicker post Math Math', /Pick a role/, mod],
  );
  await bot.restart();
  assert.match(await bot.choose('Math', bob), /You now have the Math role/);
  assert.match(await bot.choose('Math', bob), /You no longer have the Math role/);
  await assert.rejects(bot.choose('Moderator', bob));
  bot.discord.world.servers[0].members.find(({ user }) => user.username === 'mod').roles = [];
  assert.match(await bot.choose('Math', bob), /no longer give/);
  await bot.leave('mod');
  assert.match(await bot.choose('Math', bob), /no longer give/);
  assert.deepEqual(bot.actions, ['gave bob the Math role', 'took the Math role from bob']);
});

exampleTest('report goes to the channel that an admin chose', ['report'], async (bot) => {
  const report = async (reason) => {
    await bot.say('buy [this](https://example.com) @everyone', bob);
    await bot.rightClick('Report message');
    return bot.watch(() => bot.submit({ 'What is wrong with it?': reason }));
  };
  assert.match((await report('spam'))[0].text, /nowhere to go/);
  await converse(
    bot,
    ['!report channel bots', DENIED, mod],
    ['!report channel quiet', /where I may send/, admin],
    ['/report channel channel:bots', /now go to #bots/, admin],
  );
  await bot.restart();
  const [sent, thanks] = await report('*'.repeat(500));
  const { channel, embeds } = bot.discord.posts.get(sent.id);
  assert.deepEqual([channel.name, sent.pings, thanks.private], ['bots', [], true]);
  assert.match(embeds[0].description, /buy \\\[this/);
  assert.deepEqual([bot.rejections, bot.logs], [[], []]);
});
