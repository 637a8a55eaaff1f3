import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ChannelType } from 'discord.js';
import { testBot } from '#testing';
import { serve } from '../playground/discord/api/serve';
import { assert, burst, converse, SORRY } from './support/bots';
import { EXAMPLES, exampleTest, folderWith, needs } from './support/examples';

exampleTest('reminds across a restart, in chat, by slash and in a DM', ['remind'], async (bot) => {
  await converse(
    bot,
    ['!remind 1h tea', /^I will remind you/],
    ['/remind when:2h text:cake', /^I will remind you/, { as: 'bob' }],
    ['!remind 3h bed', /^I will remind you/, { in: 'dm' }],
    ['!remind 400d never', /when/],
  );
  await bot.restart();
  assert.equal(await bot.wait('55m'), '');
  assert.match(await bot.wait('1d'), /^.*alice.*: tea\n.*ID \d+\n.*bob.*: cake\n.*\n.*alice.*: bed\n.*$/);
  assert.deepEqual([bot.logs, bot.rejections, bot.notes], [[], [], []]);
});

exampleTest('pings only whoever asked, and the longest text fits one message', ['remind'], async (bot) => {
  await bot.say('!remind 1m @everyone @bob [a](https://example.com)');
  await bot.say(`!remind 2m ${'*'.repeat(500)}`);
  const answers = await bot.watch(() => bot.wait('1h'));
  const { id } = bot.discord.world.user('alice');
  assert.deepEqual(
    answers.map(({ pings }) => pings),
    [[id], [id]],
  );
  assert.match(bot.discord.posts.get(answers[0].id).content, /\\\[a\\\]/);
});

exampleTest('comes as a DM if the channel is gone', ['remind'], async (bot) => {
  await bot.say('!remind 1h tea', { in: 'bots' });
  await bot.client.channels.cache.get(bot.discord.world.channel('bots').id).delete();
  const [answer] = await bot.watch(() => bot.wait('2h'));
  const { world, posts } = bot.discord;
  assert.equal(posts.get(answer.id).channel, world.channel('dm', world.user('alice')));
  assert.deepEqual(bot.logs, []);
});

test('without its job it promises nothing, and the job alone is harmless', needs(['remind']), async (t) => {
  const [command, job] = EXAMPLES.remind;
  const bot = await testBot({ root: folderWith(t, [command]) });
  await converse(bot, ['!remind 1h tea', SORRY]);
  assert.match(bot.logs.join(), /Add src\/jobs\/reminder\.ts/);
  assert.deepEqual((await testBot({ root: folderWith(t, [job]) })).logs, []);
});

/** Where each reminder of the next two hours lands. */
async function placesIn(bot) {
  const answers = await bot.watch(() => bot.wait('2h'));
  return answers.map(({ id }) => bot.discord.posts.get(id).channel.name ?? 'dm');
}
const guildOf = (bot) => bot.client.guilds.cache.get(bot.discord.world.servers[0].id);
const idOf = (bot, name) => bot.discord.world.user(name).id;

exampleTest('an outage delays a reminder, and one that got through unnoticed comes once', ['remind'], async (bot) => {
  const reminders = () => [...bot.discord.posts.values()].filter(({ content }) => content.startsWith('Reminder'));
  for (const where of [{}, { in: 'dm' }]) {
    for (const [length, getsThrough] of [
      ['4s', false],
      ['4s', true],
      ['20m', false],
      ['20m', true],
    ]) {
      const before = reminders().length;
      await bot.say('!remind 10m tea', where);
      await bot.wait('599s');
      let isDown = false;
      bot.wire.intercept = (request) => {
        if (!isDown && request.method === 'POST' && getsThrough) serve(bot.discord, request);
        isDown ||= request.method === 'POST';
        return isDown ? new Response('', { status: 503 }) : undefined;
      };
      await bot.wait(length);
      bot.wire.intercept = undefined;
      await bot.restart();
      await bot.wait('1h');
      assert.deepEqual([isDown, reminders().length - before], [true, 1], `${length} ${getsThrough}`);
    }
  }
});

exampleTest('five overdue reminders with one text all arrive, and none twice', ['remind'], async (bot) => {
  for (const when of ['1h', '1h', '1h', '2h', '3h']) await bot.say(`!remind ${when} pill`);
  bot.wire.intercept = () => new Response('', { status: 503 });
  await bot.wait('5h');
  // Each gets through, one by one, and its confirmation is lost for longer than Discord remembers a nonce.
  for (let count = 0; count < 5; count++) {
    let isFirst = true;
    bot.wire.intercept = (request) => {
      if (request.method !== 'POST') return undefined;
      if (isFirst) serve(bot.discord, request);
      isFirst = false;
      return new Response('', { status: 503 });
    };
    await bot.wait('70m');
  }
  bot.wire.intercept = undefined;
  await bot.wait('2h');
  const posts = [...bot.discord.posts.values()].filter(({ content }) => content.startsWith('Reminder'));
  assert.deepEqual([posts.length, new Set(posts.map(({ extra }) => extra.nonce)).size], [5, 5]);
  assert.deepEqual(await bot.client.waiting(guildOf(bot).id, 'reminder'), []);
});

exampleTest('someone who has left, or may not write, gets no word in the server', ['remind'], async (bot) => {
  for (const as of ['alice', 'bob', 'carol']) await bot.say('!remind 1h tea', { as });
  await guildOf(bot).members.edit(idOf(bot, 'bob'), { communicationDisabledUntil: Date.now() + 86_400_000 });
  await bot.join('dave');
  await bot.say('!remind 1h tea', { as: 'dave' });
  await bot.leave('dave');
  const general = bot.client.channels.cache.get(bot.discord.world.channel('general').id);
  await general.permissionOverwrites.create(idOf(bot, 'carol'), { SendMessages: false });
  assert.deepEqual((await placesIn(bot)).sort(), ['dm', 'dm', 'general']);
  assert.match(bot.logs.join('|'), /^A reminder is dropped[^|]*$/);
  assert.deepEqual(await bot.client.waiting(guildOf(bot).id, 'reminder'), []);
});

exampleTest('a thread gets its reminder, unless it is locked or the person is out of it', ['remind'], async (bot) => {
  const { threads } = bot.client.channels.cache.get(bot.discord.world.channel('general').id);
  const alice = idOf(bot, 'alice');
  for (const [name, type, change, expected] of [
    ['archived', ChannelType.PublicThread, (thread) => thread.setArchived(), 'archived'],
    ['private', ChannelType.PrivateThread, () => {}, 'private'],
    ['removed', ChannelType.PrivateThread, (thread) => thread.members.remove(alice), 'dm'],
    ['locked', ChannelType.PublicThread, (thread) => thread.setLocked(), 'dm'],
  ]) {
    const thread = await threads.create({ name, type });
    await thread.members.add(alice);
    await bot.say('!remind 1h tea', { in: name });
    await change(thread);
    assert.deepEqual(await placesIn(bot), [expected], name);
  }
  assert.deepEqual(bot.logs, []);
});

exampleTest(
  'reminders that version 0.2.0 saved are run, listed and cancelled',
  ['remind', 'reminders'],
  async (bot) => {
    const { values } = JSON.parse(readFileSync(join(__dirname, 'fixtures/release-2/_jobs.json.txt'), 'utf8'));
    for (const [key, value] of Object.entries(values)) await bot.client.store.hidden('jobs').set(key, value);
    assert.deepEqual((await bot.restart()).split('\n').sort(), [
      'Reminder for @alice: tea “now” 🍵',
      'Reminder for @bob: cake',
    ]);
    const where = { as: 'bob', in: 'dm' };
    assert.match(await bot.say('/reminders', where), /1\. far/);
    assert.match(await bot.choose('1. far', where), /Cancelled/);
    assert.deepEqual([await bot.client.store.hidden('jobs').list(), bot.logs], [[], []]);
  },
);

exampleTest("people list and cancel their own reminders, and nobody else's", ['remind', 'reminders'], async (bot) => {
  await converse(
    bot,
    ['!reminders', 'You have no reminders here.'],
    ['!remind 2h cake', /I will/],
    ['!remind 1h tea', /I will/],
    ['!remind 3h secret', /I will/, { in: 'bots' }],
    ['!remind 1h tea', /I will/, { as: 'bob' }],
    ['!reminders', /^(?!.*cake).*1\. tea/s, { as: 'bob' }],
    ['!reminders', /^(?!.*secret).*1\. tea.*2\. cake.*3\. From another/s],
  );
  const [refusal] = await bot.watch(() => bot.choose('1. tea', { as: 'bob' }));
  assert.deepEqual([refusal.private, refusal.edited], [true, false]);
  await bot.restart();
  const [updated] = await bot.watch(() => bot.choose('1. tea'));
  assert.ok(updated.edited && /^Cancelled(?!.*(tea|secret)).*1\. cake/s.test(updated.text), updated.text);

  const [own] = await bot.send('/reminders');
  assert.ok(own.private && /2\. secret/.test(own.text), own.text);
  assert.match(await bot.choose('1. cake'), /1\. secret/);
  assert.match(await bot.wait('1d'), /^.*bob: tea\n.*\n.*alice: secret\n.*$/);
  assert.deepEqual([bot.logs, bot.rejections, bot.notes], [[], [], []]);
});

exampleTest('a person has 25 reminders at most, and they fit one list', ['remind', 'reminders'], async (bot) => {
  for (let count = 0; count < 24; count++) {
    assert.match(await bot.say(`!remind 1d ${'*'.repeat(500)}`), /I will/);
    await bot.wait('1m');
  }
  await burst(bot, Array(4).fill(`!remind 1d ${'*'.repeat(500)}`));
  assert.equal((await bot.client.waiting(guildOf(bot).id, 'reminder')).length, 25);
  await converse(bot, ['!remind 1d more', /25 reminders/], ['!remind 1d mine', /I will/, { as: 'bob' }]);
  assert.equal((await bot.send('!reminders')).length, 1);
  assert.deepEqual([bot.logs, bot.rejections], [[], []]);
});
