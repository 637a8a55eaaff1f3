import { describe, test } from 'node:test';
import { ButtonBuilder, ButtonStyle, MessageFlags, TextDisplayBuilder } from 'discord.js';
import fc from 'fast-check';
import { button, cancel, continueWith, menu, range, rows } from '#command-base';
import { readCustomId, withDuplicateSuffix, writeCustomId } from '../handler/features/clicks/custom-id';
import { assert, botWith, converse, DENIED, requestsOf, SORRY, show, sleep } from './support/bots';
import { forge, panel, seen } from './support/clicks';

const count = {
  clickable: true,
  args: { from: { type: 'integer', default: 0 } },
  callback: (_message, { from }) => ({
    content: `Count: ${from}`,
    components: rows(button('+1', 'count', { from: from + 1 }), button('Reset', 'count')),
    update: true,
  }),
};
const only = (options) => ({ clickable: 'only', ...options });

test('a button replaces its message, also after a restart', async () => {
  const bot = await botWith({ count });
  const [{ id }] = await bot.send('!count');
  await bot.click('+1');
  await bot.restart();
  assert.match(await bot.click('+1', { as: 'bob' }), /^Count: 2/);
  assert.deepEqual([bot.discord.posts.get(id).content, bot.discord.posts.size, bot.rejections], ['Count: 2', 2, []]);
});

test('values go through their types, and text stays text', async () => {
  const note = 'a|b \\/ "c" --loud';
  const bot = await botWith({
    post: panel((message) => [
      button('Full', 'typed', { who: message.author, n: 0, note, loud: true }),
      button('Empty', 'typed', { who: message.author, n: null, note: ' ', loud: false }),
      button('Bad', 'typed', { who: message.author, n: 'x' }),
      button('Words', 'words', { input: 'a b' }),
      button('Few', 'words'),
    ]),
    typed: only({
      args: { who: 'member', n: { type: 'integer', default: 5 }, note: { optional: true }, loud: { match: 'flag' } },
    }),
    words: only({ minArgs: 1 }),
  });
  await converse(bot, ['!typed alice', ''], ['!post', /panel/]);
  assert.equal(await bot.click('Full', { as: 'bob' }), show(0, { who: 'alice', n: 0, note, loud: true }));
  assert.equal(await bot.click('Empty'), show(0, { who: 'alice', n: 5, loud: false }));
  assert.equal(await bot.click('Words'), '=["a","b"]');
  assert.match(await bot.click('Bad'), /^The value for \*\*n\*\* should be a whole number, not `x`\.$/);
  assert.equal(await bot.click('Few'), 'That is the wrong number of words.');
});

test('guards, cooldowns and errors are private, and leave the message alone', async () => {
  const bot = await botWith({
    post: panel(() => ['staff', 'rare', 'boom', 'stop', 'hush'].map((name) => button(name, name))),
    staff: only({
      permissions: 'BanMembers',
      callback: ({ author, clicked }) => `${author.username} ${clicked.content}`,
    }),
    rare: only({ cooldown: 60, callback: () => {} }),
    boom: only({ callback: () => JSON.parse('{') }),
    stop: only({ args: () => cancel({ content: 'Stopped.', update: true }) }),
    hush: only({ args: () => cancel() }),
  });
  const [{ id }] = await bot.send('!post', { as: 'mod' });
  const click = (label, where) => seen(bot, () => bot.click(label, where));
  assert.deepEqual(await click('staff'), [`private: ${DENIED}`]);
  assert.deepEqual(await click('staff', { as: 'mod' }), ['mod panel']);
  assert.deepEqual([await click('rare'), await click('hush')], [[], []]);
  for (const _ of [1, 2]) assert.match((await click('rare')).join(), /^private: Please wait/);
  assert.deepEqual([await click('boom'), await click('stop')], [[`private: ${SORRY}`], ['private: Stopped.']]);
  assert.equal(bot.discord.posts.get(id).editedAt, undefined);
  assert.ok([...bot.discord.interactions.values()].every(({ acknowledged }) => acknowledged));
});

describe('update: true', { concurrency: true }, () => {
  const v2 = (text) => ({
    flags: MessageFlags.IsComponentsV2,
    components: [new TextDisplayBuilder().setContent(text)],
  });
  const v2Panel = { ...v2('old'), components: [...v2('old').components, ...rows(button('Go', 'go'))] };
  const poll = { question: { text: 'Tea?' }, answers: [{ text: 'Yes' }], duration: 1, allowMultiselect: false };
  const file = { files: [{ name: 'a.txt', attachment: Buffer.from('a') }] };
  const cases = {
    'replaces all of it': [{ embeds: [{ title: 'old' }], ...file }, () => 'new', ['edited: new']],
    'takes a file': [{}, () => file, ['edited: [file: a.txt]']],
    'is deferred when slow': [{}, () => sleep(3100, 'new'), ['edited: new']],
    'follows a reply': [{}, async (message) => (await message.reply('first')) && 'new', ['first', 'edited: new']],
    'works twice': [
      {},
      async (message) => (await message.reply({ content: 'a', update: true })) && 'b',
      ['edited: a', 'edited: b'],
    ],
    'turns to Components V2': [{}, () => v2('new'), ['edited: new']],
    'stays private': [{ ephemeral: true }, () => ({ content: 'new', ephemeral: true }), ['edited: private: new']],
    'cannot leave Components V2': [{ ...v2Panel, content: undefined }, () => 'new', ['new']],
    'cannot make it private': [{}, () => ({ content: 'new', ephemeral: true }), ['private: new']],
    'cannot make it private after a defer': [
      {},
      () => sleep(1700, { content: 'new', ephemeral: true }),
      ['private: new'],
    ],
    'stays private where it cannot': [
      { ephemeral: true },
      async (message) => (await message.reply('first')) && 'new',
      ['first', 'private: new'],
    ],
    'cannot replace what is deleted': [
      {},
      async ({ clicked }) => (await clicked.delete()) && sleep(1700, 'new'),
      ['new'],
    ],
    'cannot hold a long text': [{}, () => 'x'.repeat(2001), ['x'.repeat(2000), 'x']],
    'cannot add a poll': [{}, () => ({ poll }), [/^(?!edited).*Tea\?/s]],
  };
  for (const [title, [old, answer, expected]] of Object.entries(cases)) {
    test(title, async () => {
      const callback = async (message) => {
        const given = await answer(message);
        return { ...(typeof given === 'string' ? { content: given } : given), update: true };
      };
      const bot = await botWith({
        post: { slash: true, callback: () => ({ content: 'old', components: rows(button('Go', 'go')), ...old }) },
        go: only({ callback }),
      });
      await bot.say('/post');
      const answers = await seen(bot, () => bot.click('Go'));
      assert.deepEqual(
        [answers.length, bot.rejections.filter((text) => !/Unknown Message/.test(text)), bot.logs],
        [expected.length, [], []],
      );
      for (const [at, each] of expected.entries()) assert[each.test ? 'match' : 'equal'](answers[at], each);
    });
  }
});

test('a button that leads nowhere says so, and the log says what to change', async () => {
  const raw = (id) => new ButtonBuilder().setCustomId(id).setLabel(id).setStyle(ButtonStyle.Primary);
  const cases = [
    [button('gone', 'nosuch'), /no command "nosuch"/],
    [button('chat', 'chat'), /add clickable: true in commands\[1\]/],
    [button('parent', 'top'), /clickable: true/],
    [button('sub', 'top nosuch'), /no command "top nosuch"/],
    [button('stray', 'top inner', { x: 1 }), /no argument "x"\. Use n/],
    [raw('fb3:top inner'), /newer version/],
    [raw('fb2:top inner|n[1]'), /damaged/],
    [raw('fb2:top inner|n'), /damaged/],
    [raw('fb1:top inner|n'), /damaged/],
  ];
  const bot = await botWith({
    post: panel(() => [...cases.map(([control]) => control), raw('fb1:top inner|n|2')]),
    chat: {},
    top: { subcommands: [only({ commands: 'inner', args: { n: 'integer' }, callback: show })] },
  });
  await bot.say('!post');
  for (const [{ data }, advice] of cases) {
    assert.deepEqual(await seen(bot, () => bot.click(data.label)), ['private: That button or menu no longer works.']);
    assert.match(bot.logs.pop(), advice);
  }
  // Messages that carry this format exist, so it must keep working as it is written here.
  assert.equal(await bot.click('fb1:top inner|n|2'), '={"n":2}');
  await converse(bot, ['!top', '']);
});

test("an author's own custom IDs are left alone", async () => {
  const bot = await botWith({ count, post: panel(() => [button('a', 'count')]) });
  await bot.say('!post');
  const requests = requestsOf(bot);
  for (const custom_id of ['count', 'fb', 'fb:count', 'x fb1:count']) forge(bot, { custom_id, component_type: 2 });
  await sleep(30);
  assert.deepEqual(requests, []);
});

test('a pick goes to the first open argument', async () => {
  const menus = {
    list: () =>
      menu('Pick', 'taste', ['ice cream', { name: 'Apple pie', value: 'pie' }, 'tea'], { table: 4 }).setMaxValues(2),
    user: () => menu('Pick', 'who', 'user'),
    role: () => menu('Pick', 'which', 'role'),
    channel: () => menu('Pick', 'where', 'channel'),
    two: () => menu('Pick', 'which', 'role').setMaxValues(2),
    full: () => menu('Pick', 'which', ['a'], { it: 'Math' }),
  };
  const bot = await botWith({
    post: { callback: (_message, [kind]) => ({ components: rows(menus[kind]()) }) },
    taste: only({ args: { table: 'integer', picks: { match: 'separate' } } }),
    who: only({ args: { it: 'member' } }),
    which: only({ args: { it: 'role' } }),
    where: only({ args: { it: 'textChannel' } }),
  });
  const requests = requestsOf(bot);
  for (const [kind, picks, expected] of [
    ['list', ['ice cream', 'Apple pie'], /^={"table":4,"picks":\["ice cream","pie"\]}$/],
    ['user', ['carol'], /^={"it":"carol"}$/],
    ['role', ['Math'], /^={"it":"Math"}$/],
    ['channel', ['bots'], /^={"it":"bots"}$/],
    ['channel', ['lounge'], /should be a text channel/],
    ['two', ['Math', 'Admin'], /did not expect/],
    ['full', ['a'], /no longer works/],
  ]) {
    await bot.say(`!post ${kind}`);
    assert.match(await bot.choose(picks), expected);
  }
  assert.deepEqual(
    requests.filter((line) => line.startsWith('GET')),
    [],
  );
});

test('continueWith from a click needs a clickable target', async () => {
  const bot = await botWith({
    post: panel(() => ['open', 'shut'].map((name) => button(name, 'via', { input: `${name} 5` }))),
    via: only({ args: async (read) => continueWith(await read('string')) }),
    open: only({ args: { n: 'integer' } }),
    shut: { slash: true },
  });
  await bot.say('!post');
  assert.deepEqual([await bot.click('open'), await bot.click('shut')], ['={"n":5}', SORRY]);
  assert.match(bot.logs.join(), /no clickable command "shut"/);
});

test('rows packs controls, and keeps twins apart', () => {
  const same = button('a', 'go', { text: 'x'.repeat(85) });
  const link = new ButtonBuilder().setURL('https://example.com').setLabel('Link').setStyle(ButtonStyle.Link);
  const packed = rows(link, link, false, ...Array(15).fill(same), menu('m', 'go', 'user')).map((row) => row.toJSON());
  assert.deepEqual(
    packed.map(({ components }) => components.length),
    [5, 5, 5, 2, 1],
  );
  const ids = packed.flatMap(({ components }) => components.flatMap(({ custom_id }) => custom_id ?? []));
  assert.deepEqual([new Set(ids).size, Math.max(...ids.map((id) => id.length))], [16, 100]);
  assert.deepEqual(readCustomId(ids[14]), readCustomId(ids[0]));
});

test('what Discord could not show throws, and names the fix', () => {
  for (const [make, pattern] of [
    [() => button('a', 'go', { text: 'x'.repeat(86) }), /1 character\(s\) too long.*store/],
    [() => button('a', 'go', { when: { day: 1 } }), /"when" must be text/],
    [() => button('a', 'go', { when: [new Date('never')] }), /"when" must be text/],
    [() => button('go'), /Name a command/],
    [() => menu('a', 'go', []), /1 to 25 choices, not 0/],
    [() => menu('a', 'go', [...Array(26).keys()]), /not 26/],
    [() => menu('a', 'go', ['a', 'a']), /"a" twice/],
    [() => menu('a', 'go', [{ label: 'a' }]), /needs a value/],
    [() => menu('a', 'go', 'roles'), /Did you mean "role"/],
    [() => rows(...Array(26).fill(button('a', 'go'))), /6 rows/],
  ])
    assert.throws(make, pattern);
  assert.equal(button('x'.repeat(200), 'go').data.label.length, 80);
});

const anyText = fc.string({
  unit: fc.oneof(fc.constantFrom(...'|\\/"\n:.=u0#[', '\ud800'), fc.string({ unit: 'binary', maxLength: 1 })),
});

test('any values come back from a custom ID as they went in', () => {
  const single = fc.tuple(fc.constantFrom(':', '#1', '@', '&', '~'), anyText).map((parts) => parts.join(''));
  const list = fc.array(fc.oneof(single, fc.array(single)));
  const carried = fc.oneof(fc.tuple(single, fc.boolean()), fc.tuple(list, fc.constant(true)));
  const value = carried.map(([serialized, exact]) => ({ serialized, exact }));
  const address = fc.record(
    { command: anyText, values: fc.array(fc.tuple(anyText, value)), picksNumbers: fc.boolean() },
    { noNullPrototype: true },
  );
  const holds = (given) => assert.deepEqual(readCustomId(withDuplicateSuffix(writeCustomId(given), 3)), given);
  fc.assert(fc.property(address, holds), { seed: 1, numRuns: 1000 });
});

test('no custom ID makes the reader throw, or goes unanswered', async () => {
  const ids = fc.sample(
    fc.tuple(fc.constantFrom('fb1:', 'fb1:go|n|', 'fb1.1:go|f|', 'fb2:go|', 'fb2:go|n#', 'fb9:'), anyText),
    {
      seed: 2,
      numRuns: 300,
    },
  );
  const bot = await botWith({
    post: panel(() => [button('a', 'go')]),
    go: only({
      args: { n: { type: range('integer', 0, 9), optional: true }, f: { match: 'flag', multipleFlags: true } },
    }),
  });
  await bot.say('!post');
  const hard = ['fb1:__proto__', 'fb1:go|__proto__|1', 'fb1:go|f|-1', 'fb1:go|f|1e99', 'fb1:go|f|NaN'];
  const [control] = [...bot.discord.posts.values()].at(-1).components[0].components;
  const answers = [];
  for (const custom_id of [...ids.map((id) => id.join('')), ...hard]) {
    control.custom_id = custom_id;
    answers.push(...(await bot.watch(() => forge(bot, { custom_id, component_type: 2 }))));
  }
  assert.ok(answers.some(({ text }) => text.startsWith('=')));
  assert.deepEqual([answers.length, answers.filter(({ text }) => text === SORRY), bot.rejections], [305, [], []]);
});
