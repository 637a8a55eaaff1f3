// npm test and npm run test-mine.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { commandFile, projectCopy } from './support/folders';
import { startProcess } from './support/processes';

const testFile = (title, body = '') => `require('node:test').test('${title}', async () => { ${body} });`;

/** Gives the exit code, each result in order, and all that was printed. */
async function outcome(t, folder, command) {
  const run = startProcess(t, folder, command);
  const code = await run.exited;
  return { code, results: [...new Set(run.output.match(/^[✔✖] \w+(?= \()/gm))], output: run.output };
}

test("npm test runs the author's tests first, then the machinery's with the slowest first, and ends", async (t) => {
  const folder = projectCopy(t, {
    'commands/tick.js': `setInterval(() => {}, 1000); ${commandFile('tick')}`,
    'tests/zebra.test.ts': testFile('theirs', "require('../commands/tick.js'); await require('#testing').testBot();"),
    'folderbot/tests/a.test.js': testFile('ours'),
    'folderbot/tests/b.test.js': testFile('slow'),
    'folderbot/tests/slowest.json': '["b.test.js"]',
    'folderbot/tests/fixtures/c.test.js': testFile('fixture'),
    'folderbot/tests/.bots/d.test.js': testFile('copy'),
  });
  const { code, results, output } = await outcome(t, folder, 'npm test');
  assert.deepEqual([code, results], [0, ['✔ theirs', '✔ slow', '✔ ours']], output);
});

test("a failure of the author's fails the run, and stops no other test", async (t) => {
  const folder = projectCopy(t, {
    'commands/b.test.js': testFile('broken', 'throw 1'),
    'folderbot/tests/a.test.js': testFile('ours'),
  });
  const { code, results, output } = await outcome(t, folder, ['.', 'test']);
  assert.deepEqual([code, results], [1, ['✖ broken', '✔ ours']], output);
  assert.match(output, /Your tests: something failed/);
});

test("test-mine runs only the author's, and takes words and paths as PowerShell passes them", async (t) => {
  const folder = projectCopy(t, {
    'tests/add.test.js': testFile('add'),
    'tests/other.test.js': testFile('other'),
    'commands/fun/roll.test.js': testFile('roll'),
    'folderbot/tests/roll.test.js': testFile('ours'),
  });
  const { code, results, output } = await outcome(t, folder, ['.', 'test-mine', '.\\tests\\add.test.js', 'ROLL']);
  assert.deepEqual([code, results], [0, ['✔ add', '✔ roll']], output);

  const missing = await outcome(t, folder, ['.', 'test-mine', 'nosuch']);
  assert.deepEqual([missing.code, missing.output], [1, 'No test file was found with "nosuch" in its path.\n']);
});

test('a file that cannot be loaded fails the run', async (t) => {
  const { code, output } = await outcome(t, projectCopy(t, { 'tests/a.test.js': 'oops()' }), ['.', 'test-mine']);
  assert.equal(code, 1, output);
  assert.match(output, /oops is not defined/);
});
