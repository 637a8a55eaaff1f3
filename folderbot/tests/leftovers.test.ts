// What an earlier bot may bring along, or lose, on its way to this layout.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { testBot } from '#testing';
import { commandFile, projectCopy, tempFolder, write } from './support/folders';
import { launch } from './support/processes';

async function refuses(t, folder, script, ...patterns) {
  const run = launch(t, folder, { script, input: '\n' });
  assert.equal(await run.exited, 1, run.output);
  for (const pattern of patterns) assert.match(run.output, pattern);
  assert.doesNotMatch(run.output, /^\s+at /m);
}

test('each leftover of the old layout is named with its fix', async (t) => {
  const folder = projectCopy(t, {
    'src/messages.ts': "import { shorten } from './handler/basics/text';\nexport const messages = { shorten };",
    'src/load-commands.ts': "import { Report } from './report';\nexport const loadCommands = Report;",
  });
  const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const withImports = (imports) => write(folder, { 'package.json': JSON.stringify({ ...manifest, imports }) });
  rmSync(join(folder, 'commands/command-base.ts'));
  withImports({ ...manifest.imports, '#testing': './src/playground/simulation/testing.ts' });

  for (const script of ['start', 'test']) {
    await refuses(
      t,
      folder,
      script,
      /command-base\.ts\n {2}It is missing/,
      /load-commands\.ts\n.*old layout/,
      /messages\.ts\n.*imports "\.\/handler\/basics\/text".*defineMessages/,
      /Write "#testing": "\.\/folderbot\/testing\.ts"/,
      /updating-from-0\.1\.md/,
    );
  }
  withImports({ '#command-base': './commands/command-base.ts' });
  await refuses(t, folder, 'start', /^package\.json\n.*"imports" do not lead to #folderbot/);
});

const table = (rows) => `export const guards = {\n${rows}\n} satisfies GuardTable;\n`;
const LOST = /vip\.js\n {2}Subcommand "in": "fullMoon" was a guard key of your own, but its row is gone/;
const commands = {
  'commands/vip.js': commandFile('vip', "subcommands: [{ commands: 'in', fullMoon: true, callback: () => 'ran' }]"),
  'commands/other.js': commandFile('other', 'zebra: true'),
};

test('a guard key whose row is only in an old copy of command-base.ts stops the bot', async (t) => {
  const root = tempFolder(t, { ...commands, 'commands/command-base.old.txt': table('  // zebra: () => false,') });
  assert.match((await testBot({ root })).logs.join(), /Unknown key "fullMoon" is ignored/);
  write(root, { 'commands/command-base.old.txt': table('  async fullMoon(on) { return false },') });
  await assert.rejects(testBot({ root }), LOST);
});

const hasGit = spawnSync('git', ['--version']).status === 0;

test("and so does one whose row is only in git's history", { skip: !hasGit && 'git is not installed' }, async (t) => {
  const root = tempFolder(t, commands);
  const git = (...words) => assert.equal(spawnSync('git', words, { cwd: root }).status, 0);
  git('init');
  for (const rows of ['  fullMoon: () => false,', '']) {
    write(root, { 'commands/command-base.ts': table(rows) });
    git('add', '.');
    git('-c', 'user.name=a', '-c', 'user.email=a@example.com', '-c', 'commit.gpgsign=false', 'commit', '-m', 'Mine');
  }
  await assert.rejects(
    testBot({ root }),
    (error) => LOST.test(error.message) && /"zebra" is ignored/.test(error.message),
  );
});

test('RESTART_WAIT holds the exit back, and takes only seconds', async (t) => {
  const folder = projectCopy(t);
  const waiting = launch(t, folder, { env: { NODE_ENV: 'production', RESTART_WAIT: '600' } });
  await waiting.prints(/DISCORD_TOKEN is not set[\s\S]*exits in 600 seconds/);
  const wrong = launch(t, folder, { env: { NODE_ENV: 'production', RESTART_WAIT: '90s' } });
  assert.equal(await wrong.exited, 1);
  assert.match(wrong.output, /RESTART_WAIT must be a number of seconds/);
  assert.equal(waiting.child.exitCode, null);
  waiting.signal('SIGTERM');
  await waiting.exited;
});
