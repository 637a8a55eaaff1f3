// npm test and npm run test-mine.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { commandFile, projectCopy, write } from './support/folders';
import { startProcess } from './support/processes';

const testFile = (title, body = '') => `require('node:test').test('${title}', async () => { ${body} });`;

/** For a clone whose tests need no bot. Loading discord.js would be most of what each of their processes does. */
const WITHOUT_DISCORD = { 'folderbot/preload.cjs': "require('tsx/cjs');" };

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
    ...WITHOUT_DISCORD,
    'commands/b.test.js': testFile('broken', 'throw 1'),
    'folderbot/tests/a.test.js': testFile('ours'),
  });
  const { code, results, output } = await outcome(t, folder, ['.', 'test']);
  assert.deepEqual([code, results], [1, ['✖ broken', '✔ ours']], output);
  assert.match(output, /Your tests: something failed/);
});

test('a report that is larger than a pipe holds arrives whole, up to its last failure', async (t) => {
  const folder = projectCopy(t, {
    ...WITHOUT_DISCORD,
    'tests/a.test.js': testFile('loud', "console.log('x'.repeat(2e6))") + testFile('last', "throw 'the cause'"),
  });
  const { code, results, output } = await outcome(t, folder, ['.', 'test-mine']);
  assert.deepEqual([code, results], [1, ['✔ loud', '✖ last']]);
  assert.match(output.slice(-1000), /the cause/);
});

test("test-mine runs only the author's, and takes words and paths as PowerShell passes them", async (t) => {
  const folder = projectCopy(t, {
    ...WITHOUT_DISCORD,
    'tests/add.test.js': testFile('add'),
    'tests/other.test.js': testFile('other'),
    'commands/fun/roll.test.js': testFile('roll'),
    'folderbot/tests/roll.test.js': testFile('ours'),
  });
  const { code, results, output } = await outcome(t, folder, ['.', 'test-mine', '.\\tests\\add.test.js', 'ROLL']);
  assert.deepEqual([code, results], [0, ['✔ add', '✔ roll']], output);
  assert.match(output, /\nNothing was skipped\.\n$/);

  const missing = await outcome(t, folder, ['.', 'test-mine', 'nosuch']);
  assert.deepEqual([missing.code, missing.output], [1, 'No test file was found with "nosuch" in its path.\n']);
});

/** A clone whose machinery has these tests. All but those named alone… are listed as able to share a process. */
function withBatch(t, tests) {
  const files = Object.entries(tests).map(([name, text]) => [`folderbot/tests/${name}.test.js`, text]);
  const listed = Object.keys(tests).filter((name) => !name.startsWith('alone'));
  const list = JSON.stringify(listed.map((name) => `${name}.test.js`));
  return projectCopy(t, { ...WITHOUT_DISCORD, ...Object.fromEntries(files), 'folderbot/tests/batched.json': list });
}

test('listed files share a process, unless they touch the clock, and the last line tells what was skipped', async (t) => {
  const tell = (name, more = '') => testFile(name, `console.log('${name} in ' + process.pid); ${more}`);
  const skipping = (kind, reason) => `require('node:test').${kind}('x', { skip: ${reason} }, () => {});`;
  const many = Array.from({ length: 11 }, (_, index) => `shared${index + 10}`);
  const folder = withBatch(t, {
    ...Object.fromEntries(many.map((name) => [name, tell(name)])),
    shared21: tell('shared21') + skipping('test', "'no Redis'") + skipping('describe', "'no Redis'"),
    alone: tell('alone') + skipping('test', "'no Redis'") + skipping('test', 'true'),
    waits1: tell('waits1', '// bot.wait()\n'),
    waits2: tell('waits2', '// :wait 1h\n'),
    spawns: tell('spawns', '// child_process\n'),
    writes1: tell('writes1', '// t.mock.timers\n'),
    writes2: tell('writes2', '// t.mock.timers\n'),
  });
  write(folder, { 'tests/shared10.test.js': tell('theirs') });
  const { code, output } = await outcome(t, folder, ['.', 'test']);
  const processes = {};
  for (const [, name, id] of output.matchAll(/(\w+) in (\d+)/g)) processes[id] = [...(processes[id] ?? []), name];
  const expected = [
    ['alone'],
    many.slice(0, 10),
    ['shared20', 'shared21'],
    ['spawns'],
    ['theirs'],
    ['waits1', 'waits2'],
    ['writes1'],
    ['writes2'],
  ];
  assert.deepEqual([code, Object.values(processes).sort()], [0, expected], output);
  assert.match(
    output,
    /tests 21\n[\s\S]*\nSkipped 3 tests and 1 suite: no Redis \(2 tests and 1 suite\); no reason given \(1 test\)\n$/,
  );
});

test('a failure in a shared process names its file, and one that ends it names the files that were left', async (t) => {
  const folder = withBatch(t, {
    fails1: testFile('broken', 'throw 1'),
    fails2: 'oops()',
    fails3: testFile('fine'),
    ends1: testFile('ends', 'process.exit(0)'),
    ends2: testFile('never'),
  });
  const failed = await outcome(t, folder, ['.', 'test', 'fails']);
  assert.equal(failed.code, 1, failed.output);
  assert.match(
    failed.output,
    /✔ fine[\s\S]*failing tests:\s+test at .*fails1\.test\.js.*\n✖ broken[\s\S]*fails2\.test\.js.*\n.*oops/,
  );
  assert.doesNotMatch(failed.output, /did not finish/);
  const ended = await outcome(t, folder, ['.', 'test', 'ends']);
  assert.equal(ended.code, 1, ended.output);
  assert.match(ended.output, /did not finish: \S+ends1\.test\.js, \S+ends2\.test\.js/);
});

test('a file that cannot be loaded fails the run', async (t) => {
  const { code, output } = await outcome(t, projectCopy(t, { 'tests/a.test.js': 'oops()' }), ['.', 'test-mine']);
  assert.equal(code, 1, output);
  assert.match(output, /oops is not defined/);
});
