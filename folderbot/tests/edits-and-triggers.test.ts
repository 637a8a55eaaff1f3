import { test } from 'node:test';
import { continueWith } from '#command-base';
import { testBot } from '#testing';
import { assert, botWith, converse, SORRY, sleep } from './support/bots';
import { commandFile, tempFolder, write } from './support/folders';

const counting = (options) => {
  let runs = 0;
  return { callback: (_message, _args, text) => `${text} run ${++runs}`, ...options };
};
const shown = (bot) =>
  [...bot.discord.posts.values()].filter(({ author }) => author.bot).map(({ content }) => content.slice(0, 20));
const lastTyped = (bot) => [...bot.discord.posts.values()].findLast(({ author }) => !author.bot);

test('fixing a message runs it once, and rewrites the refusal', async () => {
  const bot = await botWith({ once: counting({ args: { n: 'integer' } }) }, { suggestions: true });
  await converse(bot, ['hello', '']);
  assert.match(await bot.edit('!onec'), /Did you mean/);
  assert.match(await bot.edit('!once x'), /whole number/);
  assert.equal(await bot.edit('!once 1'), '1 run 1');
  assert.equal((await bot.edit('!once 2')) + (await bot.edit('chat')) + (await bot.edit('!once 3')), '');
  assert.deepEqual(shown(bot), ['1 run 1']);
});

test('an editable command follows every edit, in place', async () => {
  const bot = await botWith({ live: { editable: true, callback: (_message, [n]) => 'x'.repeat(n) }, once: counting() });
  await bot.say('!live 4001');
  assert.equal(shown(bot).length, 3);
  await bot.edit('!live 2');
  assert.deepEqual(shown(bot), ['xx']);
  assert.equal(await bot.edit('!once'), '');
  bot.discord.posts.delete([...bot.discord.posts.keys()].at(-1));
  assert.equal(await bot.edit('!live 3'), 'xxx');
});

test('a refusal goes when the callback then replies by itself', async () => {
  const bot = await botWith({ self: { minArgs: 1, callback: (message) => message.reply('mine') } });
  await bot.say('!self');
  await bot.edit('!self a');
  assert.deepEqual(shown(bot), ['mine']);
});

test('link previews and pins are not edits', async () => {
  const bot = await botWith({ live: counting({ editable: true }) });
  await bot.say('!live a');
  await bot.edit('!live b');
  const changed = { ...lastTyped(bot), embeds: [{ title: 'preview' }], extra: { pinned: true } };
  assert.deepEqual(await bot.watch(() => bot.discord.announce('MESSAGE_UPDATE', changed)), []);
});

test('an edit during a slow run does not run it twice', async () => {
  const bot = await botWith({ slow: counting({ check: () => sleep(20, true) }) });
  await bot.watch(() => {
    bot.type('!slow a', {});
    for (const text of ['b', 'c']) bot.retype(`!slow ${text}`, {});
  });
  assert.match(shown(bot).join(), /^. run 1$/);
});

test('a command that left the cache and was fetched again does not run again', async () => {
  const bot = await botWith({ once: counting() });
  await bot.say('!once a');
  const { messages } = bot.client.channels.cache.get(lastTyped(bot).channel.id);
  messages.cache.clear();
  await messages.fetch();
  assert.equal((await bot.edit('!once b')) + (await bot.edit('chat')) + (await bot.edit('!once c')), '');
});

test('editing a message ends its prompt', async () => {
  const bot = await botWith({ ask: { lock: 'user', args: { n: { prompt: { start: 'n?' } } } } });
  await converse(bot, ['!ask', 'n?']);
  assert.equal(await bot.edit('!ask 1'), '={"n":"1"}');
  await converse(bot, ['2', '']);
});

test('an edit that beats the prompt takes its place', async () => {
  const bot = await botWith({ ask: { check: () => sleep(20, true), args: { n: { prompt: true } } } });
  await converse(bot, ['hello', '']);
  const answers = await bot.watch(() => [bot.type('!ask', {}), bot.retype('!ask 5', {})]);
  assert.deepEqual(
    answers.map(({ text }) => text),
    ['={"n":"5"}'],
  );
});

test('an editable command runs again after a detour', async () => {
  const bot = await botWith({ live: counting({ editable: true }) });
  await bot.say('!live a');
  assert.deepEqual([await bot.edit('hello'), await bot.edit('!live a')], ['', 'a run 2']);
});

test('a group that matched nothing is absent', async () => {
  const optional = (match) => ({
    trigger: new RegExp(`^${match} (\\d)(?: (.+))?`),
    args: { n: 'integer', note: { match, optional: true } },
  });
  const bot = await botWith({
    a: optional('rest'),
    b: optional('separate'),
    c: optional('unordered'),
    d: { trigger: /^plain (a)(b)?/, minArgs: 2 },
  });
  await converse(
    bot,
    ['rest 5', { n: 5 }],
    ['rest 5 tea', { n: 5, note: 'tea' }],
    ['separate 5', { n: 5 }],
    ['unordered 5', { n: 5 }],
    ['plain a', ''],
    ['plain ab', ['a', 'b']],
  );
});

test('triggers run on ordinary chat, and refuse in silence', async () => {
  const bot = await botWith({
    bug: { trigger: /bug #(\d+)/gi },
    dice: { trigger: /^(\d+)?d(\w+)$/, args: { count: { type: 'integer', default: 1 }, sides: 'integer' } },
    broken: { trigger: ({ content }) => content === 'o/' && JSON.parse('{') },
    wave: {
      trigger: async ({ content }) => content.startsWith('o/'),
      requiredRoles: 'Math',
      cooldown: 60,
      callback: (_message, _args, text) => text,
    },
    relay: { trigger: /^relay (\w+) (\w+)/, args: async (read) => continueWith(await read('string')) },
    boom: { trigger: /^boom$/, callback: () => JSON.parse('{') },
  });
  await converse(
    bot,
    ['see BUG #42', ['42']],
    ['bug #7', ['7']],
    ['!bug a bug #1', ['a', 'bug', '#1']],
    ['!!! bug #2', ['2']],
    ['2d6', { count: 2, sides: 6 }],
    ['d6', { count: 1, sides: 6 }],
    ['dog', ''],
    ['o/', '', { as: 'bob' }],
    ['o/ bug #3', '=["3"]\no/ bug #3'],
    ['o/', ''],
    ['!wave', /wait/],
    ['boom', SORRY],
    ['relay bug 5', ['5']],
    ['relay dice x', ''],
    ['bug 9', ''],
  );
  assert.equal(await bot.edit('bug #9'), '=["9"]');
  assert.equal(await bot.edit('bug #10'), '');
  assert.match(bot.logs.join(), /trigger of "broken" failed/);
});

test('a command that ran stays finished when the prefix changes, and one that did not can still be mended', async () => {
  const bot = await botWith({ pay: counting({ maxArgs: 0 }) });
  const [bob, carol] = [{ as: 'bob' }, { as: 'carol' }];
  await converse(bot, ['!pay', ' run 1'], ['!pay me', /syntax/, bob]);
  for (const prefix of ['$', '?']) await bot.client.store.set(bot.discord.world.servers[0].id, 'prefix', prefix);
  await converse(bot, ['!pay', '', carol]);
  const edits = [await bot.edit('?pay'), await bot.edit('?pay', bob), await bot.edit('?pay', carol)];
  assert.deepEqual(edits, ['', ' run 2', ' run 3']);
});

test("a command that ran stays finished when its server's prefix is read late", async (t) => {
  const bot = await botWith({ pay: counting() });
  await bot.client.store.set(bot.discord.world.servers[0].id, 'prefix', '?');
  t.mock.method(bot.client.store, 'get', () => Promise.reject(new Error('Down.')), { times: 1 });
  await converse(bot, ['!pay', ' run 1']);
  await bot.wait('15s');
  assert.deepEqual([await bot.edit('?pay'), await bot.say('?pay')], ['', ' run 2']);
});

test('a command that ran stays finished when its trigger changes its mind', async () => {
  let isEager = true;
  const bot = await botWith({ pay: counting(), eager: counting({ trigger: () => isEager }) });
  await converse(bot, ['hello', 'hello run 1']);
  isEager = false;
  assert.deepEqual([await bot.edit('!pay'), await bot.say('!pay')], ['', ' run 1']);
});

test('a command that ran stays finished when a reload renames it', async (t) => {
  const root = tempFolder(t, { 'commands/a.js': commandFile('pay') });
  const bot = await testBot({ root });
  await converse(bot, ['!pay', 'ok']);
  write(root, { 'commands/a.js': commandFile('give') });
  bot.client.reload();
  assert.deepEqual([await bot.edit('!give'), await bot.say('!give')], ['', 'ok']);
});
