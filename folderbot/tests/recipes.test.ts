// The recipes as a server's admin meets them. Their code comes from the page; docs.test.ts replays its transcripts.
import { serve } from '../playground/discord/api/serve';
import { advance } from '../playground/simulation/time/clock';
import { clickWhilePending, idOf, outage, rename, serverOf, setOverwrite, setPermissions } from './support/admin';
import { assert, burst, converse, DENIED, until } from './support/bots';
import { recipeTest } from './support/recipes';

const [mod, admin, bob, carol] = [{ as: 'mod' }, { as: 'admin' }, { as: 'bob' }, { as: 'carol' }];
const isQuiet = (bot) => assert.deepEqual([bot.rejections, bot.logs], [[], []]);
const command = (name, options) => ({
  [`commands/${name}.js`]: `module.exports = { commands: '${name}', ${options} }`,
});

recipeTest('Welcome', 'greets once, before the rules are accepted, and logs it if it may not post', async (bot) => {
  assert.deepEqual([await bot.join('dave', { pending: true }), await bot.accept('dave')], ['Welcome, @dave!', '']);
  isQuiet(bot);
  setOverwrite(bot, 'general', 'Bot', { deny: ['SendMessages'] });
  assert.equal(await bot.join('erin'), '');
  assert.match(bot.logs.join(), /welcome\.ts.*Missing Permissions/s);
});

recipeTest('Reaction roles', 'give no role that has power, or has gained some', async (bot) => {
  await converse(
    bot,
    ['!reactionrole Moderator', /ordinary role/, admin],
    ['!reactionrole @everyone', /ordinary role/, admin],
    ['!reactionrole Math', DENIED],
    ['!reactionrole Math', /^React with[^\n]*$/, mod],
  );
  setPermissions(bot, 'Math', ['BanMembers']);
  await bot.react('✅', bob);
  setPermissions(bot, 'Math', []);
  setOverwrite(bot, 'bots', 'Math', { allow: ['ManageMessages'] });
  await bot.react('✅', carol);
  assert.ok(!bot.actions.some((action) => action.startsWith('gave')));
  assert.deepEqual(
    bot.logs.map((entry) => entry.includes('Math has gained power')),
    [true, true],
  );
});

recipeTest('Reaction roles', 'give and take back, in a thread and across a restart', async (bot) => {
  const inThread = (as) => ({ as, in: 'thread' });
  await bot.say('!reactionrole Math', inThread('mod'));
  await bot.react('👍', inThread('carol'));
  await bot.react('✅', inThread('bob'));
  await bot.restart();
  await bot.react('✅', inThread('bob'));
  assert.deepEqual(
    bot.actions.filter((action) => action.includes('Math')),
    ['gave bob the Math role', 'took the Math role from bob'],
  );
  isQuiet(bot);
});

recipeTest('Reaction roles', 'tell the moderator when a channel could not be checked', async (bot) => {
  setOverwrite(bot, 'archive', '@everyone', { deny: ['ViewChannel'] });
  await bot.restart();
  await converse(bot, ['!reactionrole Math', /^React with.*hidden from me/s, mod]);
});

recipeTest('A ticket channel', 'lets its people take part, though @everyone may do nothing', async (bot) => {
  const { world } = bot.discord;
  const needed = ['ViewChannel', 'SendMessages', 'ReadMessageHistory', 'AttachFiles', 'EmbedLinks'];
  setPermissions(bot, '@everyone', []);
  setPermissions(bot, 'Bot', [...needed, 'ManageChannels', 'ManageRoles']);
  setOverwrite(bot, 'general', '@everyone', { allow: ['ViewChannel', 'SendMessages'] });
  await converse(bot, ['!ticket', /Your ticket is/, bob]);
  const held = (name) => needed.filter((each) => world.can(world.user(name), world.channel('ticket-bob'), each));
  assert.deepEqual(['bob', 'mod', 'Folderbot', 'alice'].map(held), [needed, needed, needed, []]);
});

recipeTest('A ticket channel', 'opens once and closes once, whatever comes at the same moment', async (bot) => {
  await burst(bot, ['!ticket', '!ticket'], { ...bob, in: 'thread' });
  await converse(bot, ['!ticket', /already: #ticket-bob/, bob]);
  await bot.watch(() => ['bob', 'mod'].map((as) => bot.press('Close', { as, in: 'ticket-bob' })));
  assert.deepEqual(bot.actions, ['created #ticket-bob', 'deleted #ticket-bob']);
  await converse(bot, ['!ticket close', /Your ticket is #ticket-bob/, bob]);
  assert.equal(bot.actions.at(-1), 'created #ticket-bob');
  isQuiet(bot);
});

recipeTest(
  'A ticket channel',
  'can be closed, and opened anew, once its owner has lost their place in it',
  async (bot) => {
    await bot.say('!ticket', bob);
    rename(bot, 'ticket-bob', 'old');
    const { permission_overwrites: overwrites } = bot.discord.world.channel('old');
    overwrites.splice(
      overwrites.findIndex(({ id }) => id === idOf(bot, 'bob')),
      1,
    );
    await bot.restart();
    await converse(bot, ['!ticket', /Your ticket is #ticket-bob/, bob]);
    assert.equal(await bot.click('Close', { ...mod, in: 'old' }), 'Closing this ticket.');
    await converse(bot, ['!ticket', /already: #ticket-bob/, bob]);
  },
);

recipeTest('A temporary ban', 'ends after an outage, also with a restart in the middle', async (bot) => {
  await bot.say('!tempban carol 1h', mod);
  const recover = outage(bot, ({ path }) => path.includes('/bans/'));
  await bot.wait('2h');
  await bot.restart();
  assert.deepEqual(bot.actions, ['banned carol']);
  recover();
  await bot.wait('1d');
  assert.deepEqual(bot.actions, ['banned carol', 'unbanned carol']);
});

recipeTest('A temporary ban', 'lifts neither an earlier ban nor a later one', async (bot) => {
  const { bans } = bot.client.guilds.cache.get(serverOf(bot).id);
  await bot.say('!tempban carol 1h', mod);
  const recover = outage(bot);
  await bot.wait('61m');
  recover();
  Object.assign(serverOf(bot).bans.get(idOf(bot, 'carol')), { reason: 'Banned again, for good' });
  await bans.create(idOf(bot, 'bob'));
  assert.match(await bot.say(`!tempban ${idOf(bot, 'bob')} 1h`, mod), /should be a member/);
  await bot.wait('1d');
  assert.deepEqual(bot.actions, ['banned carol', 'banned bob']);
  assert.deepEqual(await bot.client.waiting(serverOf(bot).id, 'unban'), []);
});

recipeTest('A temporary ban', 'ends even if Discord takes longer to ban than the ban lasts', async (bot) => {
  bot.wire.intercept = async ({ method }) => {
    if (method !== 'PUT') return;
    // Not `wait`, which would wait for this very request.
    await advance(61_000, bot.timers, { isBusy: () => false, onPromise() {} });
    await until(async () => (await bot.client.waiting(serverOf(bot).id, 'unban')).length === 0);
  };
  await bot.say('!tempban carol 1m', mod);
  await bot.wait('1s');
  assert.deepEqual(bot.actions, ['banned carol', 'unbanned carol']);
});

recipeTest('A temporary ban', 'checks rank, and ends when two moderators ban at once', async (bot) => {
  await converse(
    bot,
    ['!tempban bob 1h', DENIED],
    ['!tempban mod 1h', /rank/, mod],
    ['!tempban owner 1h', /rank/, admin],
  );
  await bot.say('!tempban carol 1h *ask* @bob', { ...mod, in: 'thread' });
  assert.match(serverOf(bot).bans.get(idOf(bot, 'carol')).reason, /, by mod: \*ask/);
  await bot.watch(() => [bot.type('!tempban bob 1h', mod), bot.type('!tempban bob 1d', admin)]);
  assert.equal(serverOf(bot).bans.size, 2);
  await bot.wait('2d');
  assert.equal(serverOf(bot).bans.size, 0);
});

/** Starts a giveaway, which these people enter at the same moment. */
async function giveaway(bot, names, where = {}) {
  await bot.say('!giveaway start 1h a *mug* for @mod', { ...admin, ...where });
  await bot.watch(() => names.map((as) => bot.press('Enter', { as, ...where })));
}
const stored = async (bot, prefix) => (await bot.client.store.list(serverOf(bot).id, prefix))[0]?.value;

recipeTest('A giveaway', 'counts each person once, and draws among those who are still there', async (bot) => {
  await converse(bot, ['!giveaway start 1h a mug', DENIED]);
  await giveaway(bot, ['alice', 'bob', 'bob', 'carol'], { in: 'thread' });
  assert.match(await clickWhilePending(bot, 'dave'), /rules first/);
  assert.deepEqual(
    await stored(bot, 'entrants:'),
    ['alice', 'bob', 'carol'].map((name) => idOf(bot, name)),
  );
  await bot.leave('alice');
  await bot.leave('carol');
  await bot.restart();
  const [result, ...more] = await bot.watch(() => bot.wait('1d'));
  assert.match(result.text, /^@bob wins the giveaway: a \\\*mug/);
  assert.deepEqual([result.pings, more, bot.logs], [[idOf(bot, 'bob')], [], []]);
  assert.equal(await bot.click('Enter', { ...admin, in: 'thread' }), 'This giveaway is over.');
});

recipeTest('A giveaway', 'draws once, however often the announcement fails', async (bot) => {
  await giveaway(bot, ['alice', 'bob', 'carol', 'mod', 'owner']);
  const tried = [];
  const recover = outage(
    bot,
    ({ method, path, body }) => method === 'POST' && path.endsWith('/messages') && tried.push(body.content),
  );
  await bot.wait('2h');
  await bot.restart();
  assert.equal(await bot.click('Enter', admin), 'This giveaway is over.');
  recover();
  const results = await bot.watch(() => bot.wait('1d'));
  assert.ok(tried.length > 20);
  assert.deepEqual(
    [...new Set(tried)],
    results.map(({ id }) => bot.discord.posts.get(id).content),
  );
});

recipeTest('A giveaway', 'announces once when only the confirmations get lost', async (bot) => {
  await giveaway(bot, ['bob']);
  let lost = 0;
  bot.wire.intercept = (request) => {
    if (request.method !== 'POST' || ++lost > 4) return undefined;
    serve(bot.discord, request);
    return new Response('', { status: 503 });
  };
  assert.equal((await bot.watch(() => bot.wait('2h'))).length, 1);
  assert.equal(lost, 5);
});

recipeTest('A giveaway', 'copes with no entries, and with a channel that is gone', async (bot) => {
  await giveaway(bot, []);
  await giveaway(bot, ['bob'], { in: 'archive' });
  bot.discord.world.channels.delete(bot.discord.world.channel('archive').id);
  serverOf(bot).channels = serverOf(bot).channels.filter(({ name }) => name !== 'archive');
  await bot.restart();
  assert.match(await bot.wait('1h'), /^Nobody wins[^\n]*$/);
  assert.deepEqual([await bot.client.waiting(serverOf(bot).id, 'draw'), bot.logs], [[], []]);
});

recipeTest('A giveaway', 'draws no winner once its message has been deleted', async (bot) => {
  await giveaway(bot, ['bob']);
  const post = [...bot.discord.posts.values()].find(({ components }) => components.length > 0);
  bot.discord.posts.delete(post.id); // The bot is not told, and still has it cached
  assert.equal(await bot.wait('1h'), '');
  assert.deepEqual([await bot.client.waiting(serverOf(bot).id, 'draw'), bot.logs], [[], []]);
});

recipeTest('Calling a web API', 'says so when the service answers nonsense', async (bot, t) => {
  t.mock.method(globalThis, 'fetch', async () => new Response('<html>Down for maintenance</html>'));
  await converse(bot, ['!where Lyon', /not answering/]);
});

const ECHO = command('echo', 'slash: true, editable: true, callback: (_message, _args, text) => "ran " + text');
const REFUSED = 'That word is not allowed here.';
const GUARD = {
  'commands/_defaults.ts': `import { isBlocked } from '../src/events/automod';
    export default { check: (message) => { if (isBlocked(message)) return '${REFUSED}'; return true; } };`,
};
const isDeleted = (bot, post) => bot.settle().then(() => !bot.discord.posts.has(post.id));
const leftOf = (bot, name) =>
  [...bot.discord.posts.values()].filter(({ author, channel }) => author.username === name && channel.guild_id);

recipeTest(
  'Blocking words',
  'keeps a blocked message from running a command, by any way',
  async (bot) => {
    await converse(bot, ['!echo turnip', REFUSED], ['/echo input:turnip', REFUSED], ['!echo fine', 'ran fine']);
    assert.equal(await bot.edit('!echo turnip'), REFUSED);
    await bot.say('!ech');
    assert.equal(await bot.edit('!echo parsnip'), REFUSED);
    await converse(bot, ['!echo turnip', 'ran turnip', mod], ['!echo turnip', 'ran turnip', { in: 'dm' }]);
    assert.deepEqual([leftOf(bot, 'alice'), leftOf(bot, 'mod').length, bot.logs], [[], 1, []]);
  },
  { ...ECHO, ...GUARD },
);

recipeTest(
  'Blocking words',
  'finds them in disguise, in files, forwards, threads and old edits',
  async (bot) => {
    const { discord } = bot;
    const marked = [
      'tur**nip**',
      'tur_nip_',
      't||ur||`n`~~ip~~',
      'tur[nip](https://example.com)',
      'my_turnip*s',
      "turnip's",
    ];
    const invisible = ['\u200b', '\u00ad', '\u034f', '\ufe0f', '\u3164'].map((mark) => `tur${mark}nip`);
    for (const text of ['**TÜRNIP**!', 'ｔｕｒｎｉｐ', '\u0301turnip', 'TÜR**N\u200bIP**', ...marked, ...invisible]) {
      assert.ok(await isDeleted(bot, bot.type(text)), text);
    }
    assert.ok(await isDeleted(bot, bot.type('', { files: ['turnip.png'], in: 'thread' })));
    const forwarded = bot.type('turnip', mod);
    const [alice, general] = [discord.world.user('alice'), discord.world.channel('general')];
    const snapshots = {
      message_reference: { type: 1, message_id: forwarded.id, channel_id: general.id },
      message_snapshots: [{ message: { type: 0, content: 'turnip', attachments: [] } }],
    };
    assert.ok(await isDeleted(bot, discord.type(alice, general, '', [], snapshots)));

    assert.ok(!(await isDeleted(bot, bot.type('turnips are longer'))));
    await bot.restart();
    await bot.edit('turnip');
    assert.deepEqual(leftOf(bot, 'alice'), []);
    isQuiet(bot);

    setOverwrite(bot, 'general', 'Bot', { deny: ['ManageMessages'] });
    await converse(bot, ['turnip', '']);
    assert.match(bot.logs.join(), /needs Manage Messages/);
  },
  { 'config.json': '{ "prefix": "!", "partials": ["Message"] }' },
);

const AUTOMOD = 'src/events/automod.ts';
const LISTED = ['바보', 'バカ', '死ね', 'कमीना', 'काम', 'Año', 'мой', 'sea  kale', '🍆'];

recipeTest(
  'Blocking words',
  'matches a list in any script, and no word that differs in its marks',
  async (bot) => {
    const blocked = [
      '너는 바보!',
      '바**보**',
      '바보'.normalize('NFD'),
      'お前はバカだ',
      'ﾊﾞｶ',
      '早く死ねよ',
      'तुम कमीना हो',
      'AÑO',
      'Мой',
      'Sea-kale',
      'a🍆',
    ];
    const allowed = ['바다 보기', 'ハカ', 'バカンスに行く', 'कमान', 'कम', 'कामना', 'ano', 'мои', 'sea', '?!'];
    const deleted = [];
    for (const text of [...blocked, ...allowed]) if (await isDeleted(bot, bot.type(text))) deleted.push(text);
    assert.deepEqual(deleted, blocked);
  },
  (files) => ({ [AUTOMOD]: files[AUTOMOD].replace("['turnip', 'parsnip']", JSON.stringify(LISTED)) }),
);

recipeTest('XP on every message', 'announces in a thread, and counts where it may not post', async (bot) => {
  const levelUp = (as) => burst(bot, ['a', 'b', 'c'], { as, in: 'thread' });
  setOverwrite(bot, 'bots', 'Bot', { deny: ['SendMessages'] });
  assert.deepEqual(await levelUp('bob'), ['@bob is now level 1!']);
  setOverwrite(bot, 'bots', 'Bot', { deny: ['SendMessagesInThreads'] });
  assert.deepEqual(await levelUp('carol'), []);
  assert.equal(await stored(bot, `xp:${idOf(bot, 'carol')}`), 3);
  assert.match(bot.logs.join(), /xp\.ts/);
});

const LOGGED = {
  ...command('hi', "slash: true, callback: () => 'hi'"),
  ...command('tell', "slash: true, args: { text: { form: true, type: 'number' } }, callback: () => 'told'"),
  ...command('boom', "callback: () => { throw new Error('a secret'); }"),
};
const logOf = (bot) => bot.discord.postsIn(bot.discord.world.channel('bots'));

recipeTest(
  'Logging each use',
  'quotes nothing private, and pings nobody',
  async (bot) => {
    await bot.say('!hi secret @everyone @bob', admin);
    await bot.say('!hi secret', { in: 'dm' });
    await bot.say('/hi input:secret');
    await bot.say('/tell');
    await bot.submit({ text: 'secret' });
    await bot.say('!boom');

    const lines = logOf(bot).map(({ content }) => content);
    assert.deepEqual(
      lines.map((line) =>
        line
          .match(/used (\w+) in \S+ \((\w+)\)/)
          .slice(1)
          .join(' '),
      ),
      ['hi ran', 'hi ran', 'tell refused', 'boom failed'],
    );
    assert.doesNotMatch(lines.join(), /secret/);
    assert.deepEqual([logOf(bot).flatMap(({ pings }) => pings), bot.rejections], [[], []]);
  },
  LOGGED,
);

recipeTest(
  'Logging each use',
  'breaks nothing when its channel refuses',
  async (bot) => {
    const recover = outage(bot, ({ path }) => path.includes(bot.discord.world.channel('bots').id));
    await converse(bot, ['!hi', 'hi']);
    assert.match(bot.logs.splice(0).join(), /command-log\.ts/);
    recover();
    await bot.say('!hi');
    assert.deepEqual([logOf(bot).length, bot.logs], [1, []]);
  },
  LOGGED,
);

recipeTest(
  'Logging each use',
  "posts in no thread that has taken its channel's name",
  async (bot) => {
    const thread = bot.discord.world.channel('thread');
    rename(bot, 'bots', 'renamed');
    rename(bot, 'thread', 'bots');
    await bot.send('!hi');
    assert.deepEqual(bot.discord.postsIn(thread), []);
  },
  command('hi', "callback: () => 'hi'"),
);
