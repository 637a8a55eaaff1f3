import { readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { testBot } from '#testing';
import { watch } from '../handler/bot/watch';
import { invalidateAllFiles } from '../handler/loading/loaded-files';
import { assert, converse, sleep, until } from './support/bots';
import { cleanUp } from './support/clean-up';
import { commandFile, link, needsLinks, projectCopy, tempFolder, write } from './support/folders';
import { launch } from './support/processes';

/** A bot whose files can note that they ran, with `ran.push(name)`. */
async function botOf(t, files, root = tempFolder(t)) {
  globalThis.ran = [];
  const bot = await testBot({ root: write(root, files) });
  /** Gives whether it worked, and which files ran. */
  const reload = (changed = {}) => {
    globalThis.ran = [];
    write(root, changed);
    return [bot.client.reload(), ...globalThis.ran.sort()];
  };
  return { bot, root, reload };
}

const saying = (name, value) =>
  `ran.push('${name}'); const word = ${value};\n${commandFile(name, 'callback: () => word')}`;

test('a reload runs what changed and what imports it, and nothing else', async (t) => {
  const { bot, reload } = await botOf(t, {
    'lib/model.js': "ran.push('model'); module.exports = 'model'",
    'lib/words.json': '"one"',
    'lib/middle.ts': "import './model'; import word from './words.json'; ran.push('middle'); export default word",
    'commands/a.js': saying('a', "require('../lib/middle').default"),
    'commands/b.js': saying('b', "require('../lib/middle').default"),
    'commands/c.js': saying('c', "require('../lib/model')"),
    'src/events/e.js':
      "ran.push('e'); require('../../lib/words.json'); exports.event = 'warn'; exports.callback = () => {}",
  });
  assert.deepEqual(reload(), [true]);
  assert.deepEqual(reload({ 'commands/c.js': saying('c', "require('../lib/model') + '!'") }), [true, 'c']);
  assert.deepEqual(reload({ 'lib/words.json': '"two"' }), [true, 'a', 'b', 'e', 'middle']);
  await converse(bot, ['!a', 'two'], ['!b', 'two'], ['!c', 'model!']);
  invalidateAllFiles();
  assert.deepEqual(reload(), [true, 'a', 'b', 'c', 'e', 'middle', 'model']);
});

test('an import follows its helper to another ending, or into a folder', async (t) => {
  const { bot, root, reload } = await botOf(t, {
    'lib/word.js': "exports.word = 'js'",
    'commands/a.ts': "import { word } from '../lib/word'; export default { commands: 'a', callback: () => word }",
  });
  reload({ 'lib/word.ts': "export const word = 'ts'" });
  await converse(bot, ['!a', 'ts']);
  for (const name of ['word.js', 'word.ts']) rmSync(join(root, 'lib', name));
  assert.deepEqual(reload(), [false]);
  reload({ 'lib/word/index.ts': "export const word = 'folder'" });
  await converse(bot, ['!a', 'folder']);
});

test('after a reload that failed, the next one is right', async (t) => {
  const circle = (end) => `exports.word = '${end}'; require('./back');`;
  const { bot, reload } = await botOf(t, {
    'lib/word.js': "module.exports = 'one'",
    'lib/circle.js': circle('one'),
    'lib/back.js': "module.exports = require('./circle')",
    'commands/a.js': saying('a', "require('../lib/word')"),
    'commands/b.js': saying('b', "require('../lib/circle') && require('../lib/back').word"),
  });
  assert.equal(reload({ 'lib/word.js': "module.exports = 'two'", 'commands/z.js': 'oops(' })[0], false);
  assert.equal(reload({ 'lib/circle.js': `${circle('half')}\noops()` })[0], false);
  assert.match(bot.logs.at(-1), /At lib\/circle\.js:2: oops is not defined/);
  assert.equal(reload()[0], false);
  await converse(bot, ['!a', 'one'], ['!b', 'one']);
  assert.deepEqual(reload({ 'lib/circle.js': circle('two'), 'commands/z.js': commandFile('z') }), [true, 'b']);
  await converse(bot, ['!a', 'two'], ['!b', 'two'], ['!z', 'ok']);
});

test('old versions of a file are let go', async (t) => {
  setFlagsFromString('--expose-gc');
  const version = (count) =>
    `import './_kept'; const own = { count: ${count} }; globalThis.versions.push(new WeakRef(own));
    export default { commands: 'a', callback: () => own.count }`;
  globalThis.versions = [];
  const { reload } = await botOf(t, { 'commands/_kept.ts': '', 'commands/a.ts': version(0) });
  for (let count = 1; count <= 20; count++) assert.ok(reload({ 'commands/a.ts': version(count) })[0]);
  // The newest is in use, and Node remembers the first as the helper's parent.
  await until(() => {
    runInNewContext('gc')();
    return globalThis.versions.filter((version) => version.deref()).length <= 3;
  });
  assert.equal(globalThis.versions.length, 21);
});

/** Gives a function that makes a change, and gives what is logged from then up to the pattern. */
function watching(t, current, root, logs) {
  cleanUp(t, watch(current, root));
  return async (change, pattern) => {
    logs.length = 0;
    if (typeof change === 'function') change();
    else write(root, change);
    await until(
      () => pattern.test(logs.join('\n')),
      () => `${pattern} in: ${logs}`,
    );
    return logs.join('\n');
  };
}

test('the watcher follows saves in linked folders', needsLinks(), async (t) => {
  const outside = tempFolder(t, { 'far.js': commandFile('far') });
  const root = tempFolder(t);
  link(outside, join(root, 'commands/linked'));
  const { bot } = await botOf(t, {}, root);
  const save = watching(t, () => bot.client, root, bot.logs);
  await save(() => write(outside, { 'far.js': saying('far', "'saved'") }), /Reloaded/);
  await converse(bot, ['!far', 'saved']);
});

test('the watcher follows saves, moves and deletions, also outside the project', async (t) => {
  const outside = tempFolder(t, { 'word.js': "module.exports = 'one'" });
  const word = `require(${JSON.stringify(join(outside, 'word.js'))})`;
  const { bot, root } = await botOf(t, { 'commands/a.js': saying('a', word) });
  const save = watching(t, () => bot.client, root, bot.logs);

  await save(() => write(outside, { 'word.js': "module.exports = 'two'" }), /Reloaded/);
  await save({ 'commands/staff/_defaults.js': 'module.exports = { ownerOnly: true }' }, /Reloaded/);
  await converse(bot, ['!a', 'two']);
  await save(() => renameSync(join(root, 'commands/a.js'), join(root, 'commands/staff/a.js')), /Reloaded/);
  await converse(bot, ['!a', /owner/]);
  await save(() => rmSync(join(root, 'commands/staff'), { recursive: true }), /Reloaded\. There are 0 commands /);
});

test('the watcher names a broken save, and sees each way of mending it', async (t) => {
  const { bot, root } = await botOf(t, { 'commands/a.js': commandFile('a') });
  const save = watching(t, () => bot.client, root, bot.logs);
  assert.doesNotMatch(await save({ 'commands/a.js': '\n\nmodule.exports = }' }, /commands\/a\.js:3/), /Reloaded/);
  await save({ 'commands/a.js': saying('a', "require('../words.json')[0]") }, /does not exist/);
  await save({ 'words.json': '[\n"one",\n"two" "three"\n]' }, /words\.json.*3/);
  await converse(bot, ['!a', 'ok']);
  await save({ 'words.json': '["mended"]' }, /Reloaded/);
  await converse(bot, ['!a', 'mended']);
});

test('the watcher never says "Reloaded" of what needs a restart, or of JSON that nothing imports', async (t) => {
  const root = projectCopy(t, {
    'config.json': '{}',
    'scores.json': '1',
    'commands/a.js': `require('../config.json');\n${commandFile('a')}`,
  });
  const run = launch(t, root, { script: 'playground', input: null });
  // The watcher has had its first look by the time that a command is answered.
  run.child.stdin.write('!a\n');
  await run.prints(/\bok\n/);
  run.output = '';
  const logs = () => run.output.split('\n').filter(Boolean);
  const names = [
    'config.json',
    '.env',
    'tsconfig.json',
    'src/messages.ts',
    'commands/command-base.ts',
    'folderbot/handler/bot/connect.ts',
  ];
  write(root, { '.env': '', 'scores.json': '2', 'commands/new.json': '3', 'data/1.json': '{}' });
  write(root, Object.fromEntries(names.map((name) => [name, `${readFileSync(join(root, name))}\n`])));
  await until(() => logs().length >= names.length);
  const how = (name) => (name === 'config.json' ? 'Restart the bot' : 'Stop the bot with Ctrl-C and restart it');
  assert.deepEqual(logs().sort(), names.map((name) => `${name} changed. ${how(name)} to use it.`).sort());
});

test('JSON that is written all the time holds no save up', async (t) => {
  const { bot, root } = await botOf(t, { 'scores.json': '0' });
  const save = watching(t, () => bot.client, root, bot.logs);
  const writer = setInterval(() => write(root, { 'scores.json': `${Math.random()}` }), 5);
  await save({ 'commands/a.js': commandFile('a') }, /Reloaded/).finally(() => clearInterval(writer));
});

test('the watcher serves the current bot, keeps real time, and can be stopped', async (t) => {
  const { bot: first, root } = await botOf(t, {});
  let bot = first;
  const realTimeout = globalThis.setTimeout;
  globalThis.setTimeout = () => assert.fail('The watcher used a timer that a clock may replace.');
  const stop = watch(() => bot.client, root);
  globalThis.setTimeout = realTimeout;
  bot = await testBot({ root });
  write(root, { 'commands/a.js': commandFile('a') });
  await until(() => bot.client.commands.size === 1);
  stop();
  write(root, { 'commands/b.js': commandFile('b') });
  await sleep(600);
  assert.deepEqual([first.client.commands.size, bot.client.commands.size], [0, 1]);
});
