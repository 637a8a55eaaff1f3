import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { addressOf } from './support/browser';
import { commandFile, link, projectCopy, ROOT, tempFolder, write } from './support/folders';
import { cleanEnvironment, launch } from './support/processes';

const run = (line, cwd) => spawnSync(line, { cwd, shell: true, encoding: 'utf8', env: cleanEnvironment() });

const { files = ['bin'] } = require(join(ROOT, 'package.json'));
const gone = ['bin', ...files].find((name) => !existsSync(join(ROOT, name)));

test('the packed bin makes a bot that runs, has the page and passes its test', {
  skip: gone && `${gone} has been deleted`,
}, async (t) => {
  // The package as it is, but with a command and a test of this file's own in place of the author's.
  const source = projectCopy(t, {
    'commands/hi.js': commandFile('hi'),
    'config.json': '{}',
    'tests/example.test.ts':
      "require('node:test').test('hi', async () => require('node:assert').equal(await (await require('#testing').testBot()).say('!hi'), 'ok'));",
    'tests/handler/left-out.test.ts': '',
    '.env': '',
  });
  for (const name of files.filter((name) => !existsSync(join(source, name)))) {
    cpSync(join(ROOT, name), join(source, name), { recursive: true });
  }
  const folder = tempFolder(t);
  const tarball = run(`npm pack --silent "${source}"`, folder).stdout.trim();
  assert.equal(run(`tar -xzf ${tarball}`, folder).status, 0);
  const create = (name) => run(`node package/bin/folderbot.js ${name}`, folder);
  assert.equal(create('"My Bot"').status, 0);

  const bot = join(folder, 'My Bot');
  const manifest = JSON.parse(readFileSync(join(bot, 'package.json'), 'utf8'));
  assert.deepEqual(
    [manifest.name, manifest.bin, readdirSync(join(bot, 'tests'))],
    ['my-bot', undefined, ['example.test.ts', 'run.ts']],
  );
  assert.match(readFileSync(join(bot, '.gitignore'), 'utf8'), /^\.env$/m);
  for (const name of ['bin', 'bench', '.env', 'data']) assert.ok(!existsSync(join(bot, name)), name);
  assert.deepEqual(
    ['preact', 'playwright-core', 'fast-check', 'ws'].filter((name) => name in manifest.devDependencies),
    ['preact'],
  );

  link(join(ROOT, 'node_modules'), join(bot, 'node_modules'));
  const playground = launch(t, bot, { input: '!hi\n' });
  assert.equal(await playground.exited, 0);
  assert.match(playground.output, /Folderbot: ok/);
  assert.match(run('npm test', bot).stdout, /pass 1\n.*fail 0/);
  const web = launch(t, bot, { script: 'web' });
  assert.match(await (await fetch(`${await addressOf(web)}page.js`)).text(), /Behind the scenes/);
  web.signal('SIGKILL');
  await web.exited;

  write(folder, { 'taken/.keep': '' });
  for (const [name, pattern] of [
    ['taken', /not an empty folder/],
    ['taken/.keep', /not an empty folder/],
    ['', /Usage/],
    ['--help', /Usage/],
  ]) {
    const { status, stderr } = create(name);
    assert.deepEqual([status, pattern.test(stderr)], [1, true], name);
  }
  assert.deepEqual(readdirSync(join(folder, 'taken')), ['.keep']);
});
