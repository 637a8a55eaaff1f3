// One ordinary import can undo a `lazy()` elsewhere, and nothing but the benchmark would show it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { commandFile, projectCopy, write } from './support/folders';
import { launch, loopbackDiscord } from './support/processes';

const LATER =
  /playground|store\/|later|dispatch|route|reader|find-in|definitions|watch|note-table|closer-look|explain-/;

test('up to its login, a plain bot loads none of the parts that can wait', async (t) => {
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
