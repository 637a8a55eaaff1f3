import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { testBot } from '#testing';
import { assert, converse, SORRY } from './support/bots';
import { botFolder, ROOT } from './support/folders';

const FILES = ['commands/general/remind.ts', 'src/jobs/reminder.ts'];

function start(t, paths = FILES) {
  const files = paths.map((path) => [path, `export { default } from ${JSON.stringify(join(ROOT, path))};`]);
  return testBot({ root: botFolder(t, Object.fromEntries(files)) });
}

describe('remind', { skip: !FILES.every((path) => existsSync(join(ROOT, path))) && 'The example is deleted.' }, () => {
  test('reminds across a restart, in chat, by slash and in a DM', async (t) => {
    const bot = await start(t);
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

  test('pings only whoever asked, and the longest text fits one message', async (t) => {
    const bot = await start(t);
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

  test('comes as a DM if the channel is gone', async (t) => {
    const bot = await start(t);
    await bot.say('!remind 1h tea', { in: 'bots' });
    await bot.client.channels.cache.get(bot.discord.world.channel('bots').id).delete();
    const [answer] = await bot.watch(() => bot.wait('2h'));
    const { world, posts } = bot.discord;
    assert.equal(posts.get(answer.id).channel, world.channel('dm', world.user('alice')));
    assert.deepEqual(bot.logs, []);
  });

  test('without its job it promises nothing, and the log names the file; the job alone is harmless', async (t) => {
    const bot = await start(t, [FILES[0]]);
    await converse(bot, ['!remind 1h tea', SORRY]);
    assert.match(bot.logs.join(), /Add src\/jobs\/reminder\.ts/);
    assert.deepEqual((await start(t, [FILES[1]])).logs, []);
  });
});
