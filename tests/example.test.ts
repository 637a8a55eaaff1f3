// Copy this file to test a command of your own, and run it with: npm run test-mine
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { defineCommand } from '#command-base';
import { testBot } from '#testing';

const salute = defineCommand({
  commands: 'salute',
  requiredRoles: 'Math',
  callback: (message) => `Hello, ${message.author.username}!`,
});

// In your own tests, write a plain `await testBot()`. That is your whole bot, with all that is in commands/.
// This one has only the command above, and no config.json, so it passes whatever you make of the rest.
const smallBot = () => testBot({ commands: [salute], root: __dirname });

test('salute says hello', async () => {
  const bot = await smallBot();
  assert.equal(await bot.say('!salute'), 'Hello, alice!');
});

test('salute is only for the Math role, which bob does not have', async () => {
  const bot = await smallBot();
  assert.doesNotMatch(await bot.say('!salute', { as: 'bob' }), /Hello, bob/);
});
