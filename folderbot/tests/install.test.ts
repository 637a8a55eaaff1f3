// The bin: making a bot, and swapping its machinery. npm stays offline: the package here has no dependencies, and
// its bots find the project's by looking upwards.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { until } from './support/bots';
import { addressOf } from './support/browser';
import { commandFile, projectCopy, reusedFolder, STARTER, tempFolder, write } from './support/folders';
import { launch, NO_SIGNALS, startProcess } from './support/processes';

const OFFLINE = { npm_config_offline: 'true', npm_config_update_notifier: 'false' };
const SETTINGS = ['biome.json', 'config.json'].map((name) => [name, '{}']);
const OTHERS = ['Dockerfile', '.dockerignore', '.env.example', '.gitattributes'].map((name) => [name, '']);
const read = (...path) => readFileSync(join(...path), 'utf8');
const manifestOf = (folder) => JSON.parse(read(folder, 'package.json'));
const change = (folder, fields) =>
  write(folder, { 'package.json': JSON.stringify({ ...manifestOf(folder), ...fields }) });

/** The usual folders have a # in their name, where npm 10 cuts a local package's path short. */
const folderForNpm = (t) => reusedFolder(t, 'my bót ');

/** The package, with examples of this file's own in place of the author's. */
function release(t) {
  const files = {
    ...Object.fromEntries([...SETTINGS, ...OTHERS]),
    'commands/general/ping.ts': "export default { commands: 'ping', maxArgs: 0, callback: () => 'Pong!' };",
    'tests/example.test.ts': `import assert from 'node:assert';
      import { test } from 'node:test';
      import { testBot } from '#testing';
      test('ping', async () => assert.equal(await (await testBot()).say('!ping'), 'Pong!'));`,
    'commands/fun/hi.js': commandFile('hi'),
    'src/handler/bot/start.cjs': '',
    'folderbot/tests/left-out.test.ts': '',
    'data/global.json': '{}',
    '.env': 'SECRET=1',
  };
  return change(projectCopy(t, files, folderForNpm(t)), {
    name: 'folderbot',
    version: '0.2.0',
    exports: {
      '.': './folderbot/index.ts',
      './start': './folderbot/start.cjs',
      './helpers': './folderbot/helpers.ts',
      './testing': './folderbot/testing.ts',
    },
    files: ['commands', 'folderbot', '!folderbot/tests', 'src', 'tests', 'index.js'],
    dependencies: {},
    devDependencies: { ws: '^8.0.0' },
  });
}

async function run(t, folder, command) {
  const process = startProcess(t, folder, command, { env: OFFLINE });
  return { status: await process.exited, output: process.output };
}
const bin = (t, from, folder, ...words) => run(t, folder, [join(from, 'folderbot/bin/folderbot.js'), ...words]);

function filesIn(folder) {
  const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => name !== 'node_modules');
  return entries.flatMap((entry) =>
    entry.isFile() ? entry.name : filesIn(join(folder, entry.name)).map((path) => `${entry.name}/${path}`),
  );
}
const snapshot = (folder) => Object.fromEntries(filesIn(folder).map((path) => [path, read(folder, path)]));

async function answer(t, bot, line) {
  const playground = launch(t, bot, { input: `${line}\n` });
  await playground.exited;
  return playground.output;
}

test('a made bot, from its first day to its update', async (t) => {
  const source = release(t);
  const bot = join(folderForNpm(t), 'Mön Bot');
  assert.equal((await bin(t, source, source, bot, '--bare')).status, 0);

  await t.test('it is twenty files at most, and has the starter as it is', () => {
    const files = filesIn(bot);
    assert.ok(files.length < 20, `With help.ts, that is over twenty: ${files}`);
    for (const file of filesIn(STARTER)) assert.equal(read(bot, file), read(STARTER, file));
    assert.deepEqual(
      files.filter((file) => /hi\.js|handler|\.env$|data/.test(file)),
      [],
    );
    assert.deepEqual(
      [manifestOf(bot).name, manifestOf(bot).bin, manifestOf(bot).devDependencies],
      ['mon-bot', undefined, {}],
    );
    assert.match(read(bot, '.gitignore'), /^\.env\r?$/m);
    assert.doesNotMatch(read(bot, '.gitignore'), /tgz/);
  });

  await t.test('it says to install it, and then runs, passes its test and has the page', async (t) => {
    assert.match(await answer(t, bot, '!ping'), /^The bot's packages are not installed.*npm install\s*$/);
    assert.equal((await run(t, bot, 'npm install')).status, 0);
    assert.match(await answer(t, bot, '!ping'), /Folderbot: Pong!/);
    assert.match((await run(t, bot, ['.', 'test'])).output, /pass 1\s.*fail 0/);
    const web = launch(t, bot, { script: 'web' });
    const script = await (await fetch(`${await addressOf(web)}page.js`)).text();
    assert.deepEqual([script.includes('Behind the scenes'), script.includes('React.createElement')], [true, false]);
  });

  const before = snapshot(bot);
  const english = 'folderbot/handler/basics/sentences/english.ts';
  write(source, { [english]: read(source, english).replace('Incorrect syntax!', 'Mended syntax!') });

  await t.test('its own copy, and an older version, are not newer', async (t) => {
    change(source, { version: '0.1.10' });
    for (const from of [join(bot, 'node_modules/folderbot'), source]) {
      const { status, output } = await bin(t, from, bot, '--update');
      assert.deepEqual([status, /not newer/.test(output)], [1, true], output);
    }
    assert.deepEqual(snapshot(bot), before);
  });

  await t.test('an update that cannot be installed, or cannot load the bot, leaves it as it was', async (t) => {
    const { exports } = manifestOf(source);
    for (const [fields, pattern] of [
      [{ version: '0.10.0', dependencies: { gone: 'file:gone.tgz' } }, /npm install failed/],
      [{ dependencies: {}, exports: { ...exports, './helpers': null } }, /do not load with the new machinery/],
    ]) {
      // With no packages, as in a fresh checkout, the bot must still be checked.
      if (fields.exports) rmSync(join(bot, 'node_modules'), { recursive: true });
      const { status, output } = await bin(t, change(source, fields), bot, '--update');
      assert.deepEqual([status, pattern.test(output), /as it was/.test(output)], [1, true, true], output);
      assert.deepEqual(snapshot(bot), before);
      assert.match(read(bot, 'node_modules/folderbot', english), /Incorrect syntax!/);
    }
    change(source, { exports });
  });

  await t.test('an update is killed half-way, npm included', { skip: NO_SIGNALS }, async (t) => {
    const killed = startProcess(t, bot, [join(source, 'folderbot/bin/folderbot.js'), '--update'], { env: OFFLINE });
    await until(() => read(bot, 'package.json').includes('folderbot-0.10.0'));
    killed.signal('SIGKILL');
    assert.notEqual(await killed.exited, 0);
    // As if npm had come half-way through unpacking.
    write(bot, { 'node_modules/folderbot/package.json': read(source, 'package.json') });
  });

  await t.test("the next update completes, and swaps none of the author's files", async (t) => {
    const { status, output } = await bin(t, source, bot, '--update');
    assert.equal(status, 0, output);
    const after = snapshot(bot);
    const changed = Object.keys({ ...before, ...after }).filter((path) => before[path] !== after[path]);
    assert.match(
      changed.sort().join(' '),
      /^folderbot-0\.10\.0-\w+\.tgz folderbot-0\.2\.0-\w+\.tgz package-lock\.json package\.json$/,
    );
    assert.equal(Object.keys(after).filter((path) => path.endsWith('.tgz')).length, 1);
    assert.match(await answer(t, bot, '!ping x'), /Mended syntax!/);
  });

  await t.test('an update of a bot that does not load says that it could not be checked', async (t) => {
    write(bot, { 'commands/broken.js': 'module.exports = {' });
    const { status, output } = await bin(t, change(source, { version: '0.11.0' }), bot, '--update');
    assert.equal(status, 0, output);
    assert.match(output, /0\.11\.0.*could not be checked.*broken\.js/s);
  });
});

test('without --bare a bot has the examples, and it is never named after the package', async (t) => {
  const parent = tempFolder(t);
  assert.equal((await bin(t, release(t), parent, 'Folderbot')).status, 0);
  assert.ok(existsSync(join(parent, 'Folderbot/commands/fun/hi.js')));
  assert.equal(manifestOf(join(parent, 'Folderbot')).name, 'my-bot');
});

test('where the bin cannot do what it is asked, it says why and changes nothing', async (t) => {
  const source = release(t);
  const imports = { '#command-base': './commands/command-base.ts' };
  const folder = tempFolder(t, {
    'taken/.keep': '',
    'old/package.json': JSON.stringify({ imports }),
    'clone/package.json': JSON.stringify({ imports: { ...imports, '#folderbot': './folderbot/index.ts' } }),
  });
  const before = snapshot(folder);
  for (const [place, words, pattern] of [
    ['.', ['taken'], /not an empty folder/],
    ['.', ['taken/.keep'], /not an empty folder/],
    ['.', [], /Usage/],
    ['.', ['new', '--bear'], /Usage/],
    ['.', ['new', '--update'], /Usage/],
    ['.', ['--update'], /no bot here/],
    ['old', ['--update'], /carried across.*\n.*updating-from-0\.1\.md/],
    ['clone', ['--update'], /is a clone.*\n.*updating\.md/],
  ]) {
    const { status, output } = await bin(t, source, join(folder, place), ...words);
    assert.deepEqual([status, pattern.test(output)], [1, true], output);
  }
  assert.deepEqual(snapshot(folder), before);
});
