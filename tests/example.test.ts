// Copy this file to test a command of your own. npm test runs every file whose name ends in .test.ts.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { test } from 'node:test';
import { testBot } from '#testing';

// A plain `await testBot()` is your whole bot, and all that your own tests need. These two load one example command
// each, and skip once it is deleted, so that they pass whatever you make of the rest.
const botWith = (file) =>
  testBot({ commands: [require(`../${file}`).default], config: { prefix: '!', messageContent: true } });

test('add gives the sum', { skip: !existsSync('commands/math/add.ts') }, async () => {
  const bot = await botWith('commands/math/add.ts');
  assert.match(await bot.say('!add 5 10'), /The sum is 15/);
});

test('average is only for the Math role', { skip: !existsSync('commands/math/average.ts') }, async () => {
  const bot = await botWith('commands/math/average.ts');
  assert.match(await bot.say('!average 1 3', { as: 'alice' }), /The average is 2/);
  assert.doesNotMatch(await bot.say('!average 1 3', { as: 'bob' }), /The average is/);
});
