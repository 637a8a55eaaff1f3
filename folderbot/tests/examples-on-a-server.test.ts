// The examples as a server's admin meets them: roles change, people leave, and two things happen at once.
import { clickWhilePending, idOf, serverOf, setOverwrite, setPermissions } from './support/admin';
import { assert, burst, converse } from './support/bots';
import { exampleTest } from './support/examples';

const [mod, admin, bob] = [{ as: 'mod' }, { as: 'admin' }, { as: 'bob' }];
const WITH_MEMBERS = { config: { intents: ['GuildMembers'] } };

exampleTest('rolepicker resets its menu at each pick, and answers in private', ['rolepicker'], async (bot) => {
  for (const line of ['!rolepicker post Math', '/rolepicker post roles:Math']) {
    const [picker] = await bot.send(line, mod);
    for (const expected of ['You now have the Math role.', 'You no longer have the Math role.']) {
      const [reset, answer, ...more] = await bot.watch(() => bot.person(bob).choose('Math'));
      assert.deepEqual([reset.id, reset.edited, reset.text], [picker.id, true, picker.text]);
      assert.deepEqual([answer.text, answer.private, more], [expected, true, []]);
    }
  }
  assert.deepEqual([bot.rejections, bot.logs], [[], []]);
});

exampleTest('rolepicker serves two people at once', ['rolepicker'], async (bot) => {
  await bot.say('!rolepicker post Math', mod);
  await bot.watch(() => ['alice', 'bob'].map((as) => bot.person({ as }).choose('Math')));
  assert.deepEqual(bot.actions.sort(), ['gave bob the Math role', 'took the Math role from alice']);
  assert.deepEqual([bot.rejections, bot.logs], [[], []]);
});

exampleTest('rolepicker offers no role that has power, or has gained some', ['rolepicker'], async (bot) => {
  await converse(
    bot,
    ['!rolepicker post Math Moderator', 'Moderator is not for everyone: it has the KickMembers permission.', admin],
    ['!rolepicker post Math', /Pick a role/, admin],
  );
  for (const power of ['BanMembers', 'Administrator', 'ManageWebhooks', 'MentionEveryone', 'MoveMembers']) {
    setPermissions(bot, 'Math', [power]);
    assert.match(await bot.choose('Math', bob), /no longer give/, power);
  }
  setPermissions(bot, 'Math', []);
  setOverwrite(bot, 'bots', 'Math', { allow: ['ManageMessages'] });
  assert.match(await bot.choose('Math', bob), /no longer give/);
  assert.deepEqual(bot.actions, []);

  // Opening a channel is what such roles are for, and what everyone may do already is no power.
  setOverwrite(bot, 'bots', 'Math', { allow: ['ViewChannel', 'SendMessages'] });
  setPermissions(bot, '@everyone', ['ViewChannel', 'SendMessages', 'MentionEveryone']);
  setPermissions(bot, 'Math', ['MentionEveryone', 'AttachFiles']);
  assert.match(await bot.choose('Math', bob), /You now have/);
});

exampleTest(
  'rolepicker and role mass tell the moderator when a channel could not be checked',
  ['rolepicker', 'role'],
  async (bot) => {
    assert.doesNotMatch(await bot.say('!rolepicker post Math', mod), /hidden/);
    setOverwrite(bot, 'archive', '@everyone', { deny: ['ViewChannel'] });
    await bot.restart();
    const [picker, warning] = await bot.send('/rolepicker post roles:Math', mod);
    assert.deepEqual([picker.private, warning.private], [false, true]);
    assert.match(warning.text, /hidden from me/);
    await converse(
      bot,
      ['!rolepicker post Math', /Pick a role.*hidden from me/s, mod],
      ['/role mass add role:Math', /hidden from me.*Gave the Math role/s, mod],
      ['!role mass remove Math', /^(?!.*hidden).*Took/s, mod],
    );
    assert.deepEqual([bot.rejections, bot.logs], [[], []]);
  },
  WITH_MEMBERS,
);

exampleTest('rolepicker waits for the rules, and works in a thread', ['rolepicker'], async (bot) => {
  await bot.say('!rolepicker post Math', { ...mod, in: 'thread' });
  assert.match(await clickWhilePending(bot, 'dave', [bot.discord.world.role('Math').id]), /rules first/);
  assert.match(await bot.choose('Math', { ...bob, in: 'thread' }), /You now have/);
  assert.deepEqual([bot.actions, bot.rejections], [['gave bob the Math role'], []]);
});

exampleTest(
  'role mass gives everyone no power, and leaves out those who have not accepted the rules',
  ['role'],
  async (bot) => {
    await bot.join('dave', { pending: true });
    await converse(
      bot,
      ['!role mass add Moderator', /not for everyone/, admin],
      ['!role mass add Math', /to 6 members\. Left out 1 who had not/, { ...mod, in: 'thread' }],
      ['!role mass remove Moderator', /from 1 member/, admin],
    );
    assert.ok(!bot.actions.some((action) => action.includes('dave')));
  },
  WITH_MEMBERS,
);

exampleTest(
  'role mass passes over someone who leaves, and stops when the role gains power',
  ['role'],
  async (bot) => {
    bot.wire.intercept = ({ method, path }) => {
      if (method === 'PUT' && path.includes(idOf(bot, 'bob'))) bot.seeOff('bob');
      if (method === 'PUT' && path.includes(idOf(bot, 'carol'))) setPermissions(bot, 'Math', ['BanMembers']);
    };
    assert.match(await bot.say('!role mass add Math', mod), /to 1 member\. Then I stopped: Math is not for/);
    assert.deepEqual([bot.actions, bot.logs], [['gave carol the Math role'], []]);
  },
  WITH_MEMBERS,
);

exampleTest(
  'role mass asks for nothing where it may not show its progress',
  ['role'],
  (bot) => converse(bot, ['!role mass add Math', '', { ...mod, in: 'quiet' }]),
  WITH_MEMBERS,
);

exampleTest('purge works in a thread, and one at a time', ['purge'], async (bot) => {
  const where = { ...mod, in: 'thread' };
  await bot.say('one', where);
  const answers = await burst(bot, ['!purge 1', '!purge 2'], where);
  assert.deepEqual(
    answers.filter((text) => text.startsWith('Deleted')),
    ['Deleted 1 message.'],
  );
  assert.deepEqual([answers.length, bot.rejections], [2, []]);
});

/** Reports the newest message, which `meanwhile` may do away with, and gives the moderators' embed. */
async function report(bot, meanwhile = () => {}) {
  await bot.rightClick('Report message');
  await meanwhile();
  const [sent] = await bot.watch(() => bot.submit({ 'What is wrong with it?': 'spam' }));
  const { description, fields } = bot.discord.posts.get(sent.id).embeds[0];
  assert.deepEqual([bot.rejections, bot.logs], [[], []]);
  return { description, ...Object.fromEntries(fields.map(({ name, value }) => [name, value])) };
}

exampleTest('report names the files and the author of a message that is gone', ['report'], async (bot) => {
  await bot.say('!report channel bots', admin);
  await bot.say('', { ...bob, files: ['free_nitro.exe', 'b.png'] });
  const { description, Attached, From } = await report(bot, () => bot.delete(bob).then(() => bot.leave('bob')));
  assert.match(description, /\(bob\) wrote/);
  assert.match(From, /\(alice\)/);
  assert.equal(Attached, 'free\\_nitro.exe, b.png');
});

exampleTest('report quotes a forward, and fits the longest message', ['report'], async (bot) => {
  const { discord } = bot;
  await bot.say('!report channel bots', admin);
  const forwarded = bot.type('buy this', { ...bob, in: 'archive' });
  Object.assign(discord.type(discord.world.user('bob'), discord.world.channel('general'), ''), { forwarded });
  assert.match((await report(bot)).description, /\nbuy this$/);

  await bot.say('*'.repeat(4000), { ...bob, files: Array(10).fill('_'.repeat(200)) });
  assert.ok((await report(bot)).Attached.startsWith('\\_'.repeat(200)));
});

exampleTest('report warns of a channel that everyone can read, and takes no thread', ['report'], async (bot) => {
  await converse(
    bot,
    ['!report channel bots', /Everyone can read #bots/, admin],
    ['!report channel thread', /not a thread/, admin],
  );
  setOverwrite(bot, 'bots', 'Bot', { allow: ['ViewChannel'] });
  setPermissions(bot, '@everyone', ['SendMessages', 'EmbedLinks']);
  setOverwrite(bot, 'general', 'Bot', { allow: ['ViewChannel'] });
  await converse(bot, ['!report channel bots', /Report message\.$/, admin]);
});

exampleTest('userinfo lists the highest roles first', ['userinfo'], async (bot) => {
  const { world } = bot.discord;
  world.addMember(serverOf(bot), world.addUser('dave'), ['Math', 'Moderator', 'Admin']);
  await converse(bot, ['!userinfo dave', /@Admin @Moderator @Math/]);
});

exampleTest("time knows today's names, and guesses at no abbreviation", ['time'], async (bot) => {
  await converse(
    bot,
    ['!time europe/kyiv', /in Europe\/Kyiv\.$/],
    ['!time Asia/Calcutta', /in Asia\/Kolkata\.$/],
    ['!time utc', /in UTC\.$/],
    ['!time BST', /Name a time zone/],
    ['!time ist', /Name a time zone/],
  );
  const suggested = async (typed) => (await bot.suggestions(`/time zone:${typed}`)).map(({ value }) => value);
  assert.deepEqual(await suggested('new york'), ['America/New_York']);
  for (const city of 'Asmara Atikokan Nuuk Kolkata Kathmandu Yangon Ho_Chi_Minh Faroe Kyiv Kanton Pohnpei Chuuk'.split(
    ' ',
  )) {
    const [zone, ...others] = await suggested(city);
    assert.deepEqual(others, []);
    await converse(bot, [`!time ${zone}`, new RegExp(`/${city}\\.$`)]);
  }
});

exampleTest('convert gives no Infinity', ['convert'], (bot) => converse(bot, ['!convert 1e308 mi cm', /too much/]));
