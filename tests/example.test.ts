// Copy this file to test a command of your own. npm test runs every file whose name ends in .test.ts.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { test } from 'node:test';
import { testBot } from '#testing';

// `skip` is only here so that you can delete these example commands. Your own tests need none.
test('add gives the sum', { skip: !existsSync('commands/math/add.ts') }, async () => {
  const bot = await testBot({ config: { prefix: '!', messageContent: true } });
  assert.match(await bot.say('!add 5 10'), /The sum is 15/);
});

test('average is only for the Math role', { skip: !existsSync('commands/math/average.ts') }, async () => {
  const bot = await testBot({ config: { prefix: '!', messageContent: true } });
  assert.match(await bot.say('!average 1 3', { as: 'alice' }), /The average is 2/);
  assert.doesNotMatch(await bot.say('!average 1 3', { as: 'bob' }), /The average is/);
});
