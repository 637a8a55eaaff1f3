// Runs every *.test.* file in tests/ and commands/, or those whose path contains a word: npm test -- slash
// Node 20 cannot look for TypeScript tests by itself, and Windows expands no wildcards.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

const root = join(__dirname, '..');
const [word = ''] = process.argv.slice(2);
const files = ['tests', 'commands']
  .filter((folder) => existsSync(join(root, folder)))
  .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((path) => `${folder}/${path}`))
  .map((path) => path.replaceAll('\\', '/'))
  .filter((path) => /\.test\.[cm]?[jt]s$/.test(path) && !/\/(\.|node_modules\/)/.test(path) && path.includes(word));

const isHandlers = (path) => path.startsWith('tests/handler/');
const groups = [
  { title: 'Your tests', paths: files.filter((path) => !isHandlers(path)), minutes: 2 },
  { title: "The handler's own tests, in tests/handler/", paths: files.filter(isHandlers), minutes: 10 },
].filter(({ paths }) => paths.length > 0);

const failed = groups.filter(({ title, paths, minutes }) => {
  console.log(`\n${title}\n`);
  // The last two make it end, even if a file leaves a timer running or waits for something that never comes.
  const flags = ['--test', '--test-reporter=spec', '--test-force-exit', `--test-timeout=${minutes * 60_000}`];
  const loader = ['-r', './src/handler/bot/preload.cjs', '--enable-source-maps'];
  return spawnSync(process.execPath, [...loader, ...flags, ...paths], { cwd: root, stdio: 'inherit' }).status !== 0;
});

for (const { title } of failed) console.error(`\n${title}: something failed. See "failing tests" above.`);
if (files.length === 0) console.error(`No test file was found${word && ` with "${word}" in its path`}.`);
process.exitCode = failed.length > 0 || (word && files.length === 0) ? 1 : 0;
