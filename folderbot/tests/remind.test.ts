import { test } from 'node:test';
import { testBot } from '#testing';
import { assert, converse, SORRY } from './support/bots';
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
  assert.match(await bot.wait('1d'), /^.*alice.*: tea\n.*bob.*: cake\n.*alice.*: bed$/);
  assert.deepEqual([bot.logs, bot.rejections], [[], []]);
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
