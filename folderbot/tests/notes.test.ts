// Development notes: who gets them, how often, and for what.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { testBot } from '#testing';

test('a note comes once for each bot, file and subject, and stays out of the log', async () => {
  let key = 'embed';
  const callback = () => ({ content: 'Hi', [key]: 1 });
  const commands = ['one', 'two'].map((name) => ({ commands: name, callback }));
  const [bot, other] = [await testBot({ commands }), await testBot({ commands })];
  for (const line of ['!one', '!one', '!two']) await bot.say(line);
  key = 'file';
  await bot.say('!one');
  assert.deepEqual(
    bot.notes.map((text) => text.match(/commands\[\d\]|"\w+"/g).join(' ')),
    ['commands[0] "embed" "embeds"', 'commands[1] "embed" "embeds"', 'commands[0] "file" "files"'],
  );
  assert.deepEqual([bot.logs, other.notes], [[], []]);
  await other.say('!one');
  assert.equal(other.notes.length, 1);
});
