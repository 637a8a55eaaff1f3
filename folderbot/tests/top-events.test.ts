// The events/ folder at the top: its listeners are loaded, and all else there is left alone.
import { test } from 'node:test';
import { testBot } from '#testing';
import { watch } from '../handler/bot/watch';
import { assert, converse, until } from './support/bots';
import { commandFile, tempFolder, write } from './support/folders';

const NEVER = "throw new Error('This file must not be run');";
const answers = (text) => `(message) => message.content === '${text}' && message.reply('heard ${text}')`;

test('listeners there keep their imports, and other files are not run', async (t) => {
  const root = tempFolder(t, {
    'config.json': '{ "color": "red" }',
    'events/guide.js': `const { color } = require('../config.json'); const Events = { MessageCreate: 'messageCreate' };
      module.exports = { name: Events.MessageCreate, execute: (message, client) => message.content === 'a' && message.reply(color + client.config.color) }`,
    'events/deep/ours.ts': `export default { event: 'messageCreate', callback: ${answers('b')} }`,
    'events/named.mjs': `export const name = 'messageCreate'; export const execute = ${answers('c')}`,
    'events/passed.js': `module.exports = { event: 'messageCreate', callback: ${answers('d')} }`,
    'src/events/passes.js': "module.exports = require('../../events/passed')",
    'events/halloween.js': `${NEVER} module.exports = { name: 'Halloween', execute() {} }`,
    'events/party.js': `${NEVER} module.exports = { event: 'party', callback() {} }`,
    'events/script.js': `${NEVER} // module.exports = { name: 'ready', execute() {} }`,
    'events/_off.js': `${NEVER} module.exports = { name: 'clientReady', execute() {} }`,
    'events/calendar.json': '{',
    'events/default.txt': '',
  });
  const bot = await testBot({ root });
  await converse(bot, ['a', 'redred'], ['b', 'heard b'], ['c', 'heard c'], ['d', 'heard d']);
  assert.ok(bot.client.reload());
  await converse(bot, ['d', 'heard d']);
  assert.deepEqual([bot.logs, bot.notes], [[], []]);
});

test('a save is noticed when it makes a listener of a file there, or a command of one with no ending', async (t) => {
  const root = tempFolder(t, { 'events/new.js': '', 'commands/hello': '' });
  const bot = await testBot({ root });
  t.after(watch(() => bot.client, root));
  for (const [index, text] of ['a', 'b'].entries()) {
    write(root, { 'events/new.js': `module.exports = { name: 'messageCreate', execute: ${answers(text)} }` });
    await until(() => bot.logs.length > index);
    await converse(bot, [text, `heard ${text}`]);
  }
  write(root, { 'commands/hello': commandFile('hello') });
  await until(() => /commands\/hello: it is skipped/.test(bot.notes.join()));
});
