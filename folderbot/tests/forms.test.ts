// Forms, and the right-click menu.
import { test } from 'node:test';
import { InteractionType } from 'discord.js';
import { button, menu, range, validate } from '#command-base';
import { openersOf } from '../handler/features/clicks/forms';
import { locksOf } from '../handler/features/guards/limits';
import { assert, botWith, converse, DENIED, gate, requestsOf, SORRY, show, sleep } from './support/bots';
import { forge, panel, seen } from './support/clicks';

const ask = {
  slash: true,
  clickable: true,
  args: {
    topic: 'string',
    stars: { type: range('integer', 1, 5), form: true },
    story: { match: 'rest', form: 'long', optional: true, description: 'What happened' },
  },
};
const formOf = ({ discord }, name = 'alice') => discord.forms.get(discord.world.user(name).id)?.data;
const labelsOf = (bot) => formOf(bot)?.components.map(({ label }) => label);
const send = (bot, custom_id, fields, as) => {
  const components = Object.entries(fields).map(([name, value]) => ({
    type: 18,
    component: { type: 4, custom_id: name, value },
  }));
  return seen(bot, () => forge(bot, { custom_id, components }, { as, type: InteractionType.ModalSubmit }));
};

test('a form asks for its arguments, which are no slash options and are typed as usual in chat', async () => {
  const bot = await botWith({ ask });
  assert.deepEqual(
    bot.discord.commands.get('global')[0].options.map(({ name }) => name),
    ['topic'],
  );
  await bot.say('/ask topic:tea');
  const fields = formOf(bot).components.map(({ label, component }) => [label, component.style, component.required]);
  assert.deepEqual(fields, [
    ['stars', 1, true],
    ['What happened', 2, false],
  ]);
  assert.equal(
    await bot.submit({ stars: ' 4 ', 'What happened': 'a\n"b"' }),
    show(0, { topic: 'tea', stars: 4, story: 'a\n"b"' }),
  );
  await bot.say('/ask topic:tea');
  assert.equal(await bot.submit({ stars: '1', 'What happened': '  ' }), '={"topic":"tea","stars":1}');
  await converse(bot, ['!ask tea 2 so so', { topic: 'tea', stars: 2, story: 'so so' }]);
  assert.equal(openersOf(bot.client).size, 0);
});

test('a click is not asked for what it brought, and its form can update the message', async () => {
  const bot = await botWith({
    ask: { ...ask, callback: (message, args) => ({ content: show(message, args), update: true }) },
    post: panel(() => [
      button('All', 'ask', { topic: 'a', stars: 1, story: 'b' }),
      menu('Stars', 'ask', ['5'], { topic: 'c' }),
    ]),
  });
  await bot.say('!post');
  assert.equal(await bot.click('All'), '={"topic":"a","stars":1,"story":"b"}');
  await bot.say('!post');
  await bot.choose('5');
  assert.deepEqual(labelsOf(bot), ['What happened']);
  const answers = await send(bot, formOf(bot).custom_id, { story: 'd', stars: '1', topic: 'forged' });
  assert.deepEqual(answers, ['={"topic":"c","stars":5,"story":"d"}']);
  await bot.say('!post');
  await bot.choose('5');
  assert.deepEqual(await seen(bot, () => bot.submit({})), ['edited: ={"topic":"c","stars":5}']);
});

test('a form that does not reach the callback comes back in private', async () => {
  let open = true;
  const bot = await botWith({ ask: { ...ask, check: () => open || 'Closed.' } });
  const story = `@everyone \`\`\`${'long '.repeat(700)}end`;
  for (const [stars, meanwhile, reason] of [
    ['9', () => {}, /^The value for \*\*stars\*\* should be .* out of range\.$/],
    ['1', () => bot.restart(), /no longer open/],
    [
      '1',
      () => {
        open = false;
      },
      /^Closed\.$/,
    ],
  ]) {
    await bot.say('/ask topic:tea');
    await meanwhile();
    const answers = await bot.watch(() => bot.submit({ stars, 'What happened': story }));
    assert.match(answers[0].text, reason);
    assert.ok(answers.every((each) => each.private && each.pings.length === 0));
    assert.equal(answers.slice(1).flatMap(({ text }) => text.match(/long|end/g) ?? []).length, 701);
  }
  assert.deepEqual(bot.rejections, []);
});

test('a form belongs to whoever opened it, and is sent once', async () => {
  const bot = await botWith({ ask });
  await bot.say('/ask topic:tea');
  const { custom_id } = formOf(bot);
  assert.match((await send(bot, custom_id, { stars: '1' }, 'bob'))[0], /no longer open/);
  assert.deepEqual(await send(bot, custom_id, { stars: '2' }), ['={"topic":"tea","stars":2}']);
  assert.match((await send(bot, custom_id, { stars: '3' }))[0], /no longer open/);
});

test('whoever is turned away gets no form, and an open one spends and holds nothing', async () => {
  const { opened, open } = gate();
  const args = { text: { form: true } };
  const bot = await botWith({
    staff: { slash: true, args, permissions: 'BanMembers' },
    rare: { slash: true, args, cooldown: 60, lock: 'guild' },
    held: { slash: true, args, lock: 'guild', callback: () => opened },
  });
  await converse(bot, ['/staff', DENIED]);
  for (const _ of [1, 2]) await bot.say('/rare');
  assert.equal(locksOf(bot.client).size, 0);
  assert.equal(await bot.submit({ text: 'a' }), '={"text":"a"}');
  await converse(bot, ['/rare', /Please wait/]);
  const answers = await bot.watch(async () => {
    bot.type('!held a', { as: 'bob' });
    await sleep(20);
    bot.type('/held', {});
    await sleep(20).then(open);
  });
  assert.deepEqual([answers.map(({ text }) => /already running/.test(text)), formOf(bot)], [[true], undefined]);
});

test('a guard that is too slow to tell lets the form open, and judges it when it is sent', async () => {
  const bot = await botWith({ ask: { ...ask, check: () => sleep(1700, 'No.') } });
  await bot.say('/ask topic:tea');
  assert.match(await bot.submit({ stars: '1' }), /^No\.\nHere is what you wrote/);
  assert.deepEqual(bot.rejections, []);
});

test("forms that wait are bounded, and one person's displace nobody else's", async () => {
  const bot = await botWith({ ask });
  await bot.say('/ask topic:first', { as: 'bob' });
  await bot.watch(() => {
    for (let i = 0; i < 50; i++) bot.type('/ask topic:tea', {});
  });
  assert.deepEqual(
    [...openersOf(bot.client).values()].map((own) => own.length),
    [1, 3],
  );
  for (let i = 0; i < 9998; i++) openersOf(bot.client).set(String(i), [{ createdTimestamp: Date.now() }]);
  assert.match(await bot.submit({ stars: '1' }, { as: 'bob' }), /first/);
  for (const as of ['carol', 'mod', 'admin']) await bot.say('/ask topic:tea', { as });
  assert.equal(openersOf(bot.client).size, 10_000);
});

test('a form that has waited an hour makes room, and its text is not lost', async () => {
  const bot = await botWith({ ask });
  for (const as of ['alice', 'bob', 'carol']) {
    await bot.say('/ask topic:tea', { as });
    await bot.wait('35m');
  }
  assert.equal(openersOf(bot.client).size, 2);
  assert.match(await bot.submit({ stars: '1' }), /no longer open[\s\S]*what you wrote/);
  assert.equal(await bot.submit({ stars: '2' }, { as: 'bob' }), '={"topic":"tea","stars":2}');
});

test('a right-click gives its target, with no fetch and no intent', async () => {
  const bot = await botWith(
    {
      quote: { contextMenu: 'Quote', args: { of: 'message', why: { form: true } } },
      info: {
        subcommands: [
          { commands: 'who', contextMenu: 'Quote', args: { who: validate('member', () => true) }, callback: show },
        ],
      },
      kick: { contextMenu: 'Kick', permissions: 'KickMembers', args: { who: 'user' } },
    },
    { messageContent: false },
  );
  const registered = bot.discord.commands
    .get('global')
    .map((each) => [each.type, each.name, each.default_member_permissions]);
  assert.deepEqual(registered, [
    [3, 'Quote', null],
    [2, 'Quote', null],
    [2, 'Kick', '2'],
  ]);
  const { id } = bot.type('buy now', { as: 'bob', in: 'plain' });
  const requests = requestsOf(bot);
  await bot.rightClick('Quote', { in: 'plain' });
  bot.discord.posts.delete(id);
  assert.equal(await bot.submit({ why: 'spam' }, { in: 'plain' }), '={"of":"buy now","why":"spam"}');
  assert.equal(await bot.rightClick('Quote', { on: 'carol' }), '={"who":"carol"}');
  assert.equal(await bot.rightClick('Kick', { on: 'carol' }), DENIED);
  assert.deepEqual([requests.filter((line) => line.startsWith('GET')), bot.rejections], [[], []]);
});

test('what Discord could not show is a load error', async () => {
  const menuOf = (contextMenu, args = { of: 'message' }) => ({ contextMenu, args });
  const many = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`n${i}`, make(i)]));
  for (const [table, pattern] of [
    [{ x: { args: many(6, () => ({ form: true })) } }, /6 arguments have "form".* 5 fields/],
    [{ x: { args: { f: { match: 'flag', form: true } } } }, /no field for a flag/],
    [{ x: { args: { f: { form: 'short' } } } }, /true, false or 'long'/],
    [{ x: menuOf('A', { n: 'integer' }) }, /'message', 'member' or 'user'/],
    [{ x: menuOf('A', async () => ({})) }, /'message', 'member' or 'user'/],
    [{ x: menuOf('A', { of: 'user', why: 'string' }) }, /Nothing would ask for "why"/],
    [{ x: menuOf('x'.repeat(33)) }, /1 to 32 characters/],
    [{ x: menuOf('A'), y: menuOf('A') }, /already used in commands\[0\]/],
    [many(16, (i) => menuOf(`M${i}`)), /commands\[15\]\n.*allows 15 for a message/],
    [{ x: { clickable: 'yes' } }, /true, false or 'only'/],
    [{ x: { clickable: 'only', trigger: /a/ } }, /needs the chat form/],
    [{ x: { clickable: true, subcommands: [{ commands: 'y', callback: show }] } }, /on each subcommand/],
  ])
    await assert.rejects(botWith(table), pattern);
});

test('a form that is sent twice at once runs once', async () => {
  const bot = await botWith({ ask: { ...ask, callback: () => sleep(30, 'ran') } });
  await bot.say('/ask topic:tea');
  const { custom_id } = formOf(bot);
  const [answers] = await Promise.all([1, 2].map(() => send(bot, custom_id, { stars: '1' })));
  assert.equal(answers.filter((text) => text === 'ran').length, 1);
});

test('a pick still counts when its menu changes while the form is open', async () => {
  const bot = await botWith({
    ask,
    post: panel(() => [menu('Topic', 'ask', ['tea']), button('Close', 'close')]),
    close: { clickable: true, callback: () => ({ content: 'Closed.', update: true }) },
  });
  await bot.say('!post');
  await bot.choose('tea');
  await bot.click('Close', { as: 'bob' });
  assert.equal(await bot.submit({ stars: '1' }), '={"topic":"tea","stars":1}');
});

test('a lock that cannot decide gets the apology instead of a form', async () => {
  const bot = await botWith({ ask: { ...ask, lock: ({ guild }) => guild.id } });
  await converse(bot, ['/ask topic:tea', SORRY, { in: 'dm' }]);
  assert.match(bot.logs.join(), /commands\[0\].*TypeError/s);
});
