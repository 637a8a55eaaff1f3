import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { commandFile, projectCopy, STARTER, write } from './support/folders';
import { launch, loopbackDiscord } from './support/processes';

const LATER = /playground|linter|lint-|note-table|advice|store\/(database|drivers|sqlite|backup|restore)|watch/;

test('a live bot on files loads no playground, no linter, no advice and no database', async (t) => {
  const folder = projectCopy(t, { 'commands/add.js': commandFile('add', "args: { a: 'number', who: 'member' }") });
  write(folder, {
    'src/index.ts': `import { guards } from '#command-base';
      import { start } from '#folderbot';
      import { loadCommands } from './load-commands';
      const logIn = () => console.log(JSON.stringify(Object.keys(require.cache)), 'Loaded.');
      start({ root: require('node:path').dirname(__dirname), guards, loadCommands, logIn });`,
  });
  const run = launch(t, folder, { env: (await loopbackDiscord(t)).env });
  await run.prints(/Loaded\./);
  const own = JSON.parse(run.output.match(/\[.*\]/)[0])
    .filter((path) => path.startsWith(folder))
    .map((path) => path.slice(folder.length).replaceAll('\\', '/'));
  assert.ok(own.includes('/commands/add.js'));
  assert.deepEqual(
    own.filter((path) => LATER.test(path)),
    [],
  );
});

test("a throw in the author's logIn is shown as theirs, and not as Discord's", async (t) => {
  const bootstrap = readFileSync(join(STARTER, 'src/index.ts'), 'utf8');
  const folder = projectCopy(t, {
    'src/index.ts': bootstrap.replace('await bot.login(token);', "throw new Error('My database is down.');"),
  });
  const run = launch(t, folder, { env: (await loopbackDiscord(t)).env });
  assert.equal(await run.exited, 1);
  assert.match(run.output, /could not start\.\s+Error: My database is down\.\s+at .*index\.ts:\d{2}:/);
});

test("each of the machinery's frames in a stack trace has its line", async (t) => {
  const folder = projectCopy(t, { 'commands/a.js': commandFile('a', 'lock: () => 5') });
  const discord = await loopbackDiscord(t);
  const run = launch(t, folder, { env: discord.env });
  await run.prints(/is online/);
  await discord.say('!a');
  await run.prints(/limits\.ts:\d+/);
  const [, line] = run.output.match(/limits\.ts:(\d+)/);
  const source = readFileSync(join(folder, 'folderbot/handler/features/guards/limits.ts'), 'utf8');
  assert.match(source.split('\n')[line - 1], /must return a string/);
});
