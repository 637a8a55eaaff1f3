// Copy this file to test a command of your own, and run it with: npm run test-mine
// Keep it too. It tries the checks in commands/command-base.ts, and fails if an edit has broken one.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { defineCommand } from '#command-base';
import { testBot } from '#testing';

const callback = () => 'It ran!';
// A subcommand gets the guards of its parent, just as a command gets those of its folder.
const subcommands = [{ commands: 'inner', callback }];
const commands = [
  defineCommand({ commands: 'ban', permissions: ['SendMessages', 'BanMembers'], callback, subcommands }),
  defineCommand({ commands: 'solve', requiredRoles: 'Math', callback, subcommands }),
  defineCommand({ commands: 'shutdown', ownerOnly: true, callback, subcommands }),
  defineCommand({ commands: 'server', guildOnly: true, callback, subcommands }),
  defineCommand({ commands: 'spam', requiredChannel: 'bots', callback, subcommands }),
  defineCommand({ commands: 'pair', minArgs: 2, maxArgs: 2, callback }),
  defineCommand({ commands: 'fish', cooldown: 60, callback }),
];

// In your own tests, write a plain `await testBot()`. That is your whole bot, with all that is in commands/.
// This one has only the commands above, and no config.json, so it passes whatever you make of the rest.
const smallBot = () => testBot({ commands, root: __dirname });

test('a person needs every permission', async () => {
  const bot = await smallBot();
  assert.match(await bot.say('!ban', { as: 'mod' }), /It ran!/);
  assert.doesNotMatch(await bot.say('!ban', { as: 'bob' }), /It ran!/);
});

test('a person needs the role', async () => {
  const bot = await smallBot();
  assert.match(await bot.say('!solve', { as: 'alice' }), /It ran!/);
  assert.doesNotMatch(await bot.say('!solve', { as: 'bob' }), /It ran!/);
});

test('only an owner can run an ownerOnly command', async () => {
  const bot = await smallBot();
  assert.match(await bot.say('!shutdown', { as: 'owner' }), /It ran!/);
  assert.doesNotMatch(await bot.say('!shutdown', { as: 'bob' }), /It ran!/);
});

test('a command runs only where it may', async () => {
  const bot = await smallBot();
  assert.match(await bot.say('!server'), /It ran!/);
  assert.doesNotMatch(await bot.say('!server', { in: 'dm' }), /It ran!/);
  assert.match(await bot.say('!spam', { in: 'bots' }), /It ran!/);
  assert.doesNotMatch(await bot.say('!spam', { in: 'general' }), /It ran!/);
});

test('a command needs the right number of words', async () => {
  const bot = await smallBot();
  assert.match(await bot.say('!pair one two'), /It ran!/);
  assert.doesNotMatch(await bot.say('!pair one'), /It ran!/);
  assert.doesNotMatch(await bot.say('!pair one two three'), /It ran!/);
});

test('a subcommand has the guards of what is above it', async () => {
  const bot = await smallBot();
  assert.match(await bot.say('!ban inner', { as: 'mod' }), /It ran!/);
  for (const line of ['!ban inner', '!solve inner', '!shutdown inner', '!spam inner']) {
    assert.doesNotMatch(await bot.say(line, { as: 'bob' }), /It ran!/, line);
  }
  assert.doesNotMatch(await bot.say('!server inner', { in: 'dm' }), /It ran!/);
});

test('a cooldown makes a person wait', async () => {
  const bot = await smallBot();
  assert.match(await bot.say('!fish'), /It ran!/);
  assert.doesNotMatch(await bot.say('!fish'), /It ran!/);
});
