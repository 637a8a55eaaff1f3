// The example listener, src/events/guild-create.ts.
import { assert } from './support/bots';
import { exampleTest } from './support/examples';
import { commandFile } from './support/folders';

const help = (options) => ({ 'commands/help.js': commandFile('help', options) });

for (const [title, setup, tip] of [
  ['names help', { files: help(), config: { prefix: '?' } }, ' Type ?help to see what I can do.'],
  ['names /help if there is no other', { files: help("slash: 'only'") }, ' Type /help to see what I can do.'],
  [
    'says to mention a bot that cannot read messages',
    { files: help(), config: { messageContent: false } },
    ' Type @Folderbot help to see what I can do.',
  ],
  ['does not name a help that is gone', {}, ''],
  ['does not name a help that is hidden', { files: help('hidden: true') }, ''],
]) {
  exampleTest(
    `the greeting ${title}`,
    ['greeting'],
    async (bot) => {
      assert.equal(await bot.invite(), `Thanks for adding me!${tip}`);
      assert.deepEqual([bot.rejections, bot.notes], [[], []]);
    },
    setup,
  );
}
