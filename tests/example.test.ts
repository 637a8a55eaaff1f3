// Copy this file to test a command of your own. npm test runs every file whose name ends in .test.ts.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { testBot } from '#testing';

test('add gives the sum', async () => {
  const bot = await testBot({ config: { prefix: '!' } });
  assert.equal(await bot.say('!add 5 10'), 'The sum is 15');
});

test('average is only for the Math role', async () => {
  const bot = await testBot({ config: { prefix: '!' } });
  assert.equal(await bot.say('!average 1 3', { as: 'alice' }), 'The average is 2');
  assert.match(await bot.say('!average 1 3', { as: 'bob' }), /must have the "Math" role/);
});
