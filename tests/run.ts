// Runs every *.test.* file in tests/ and commands/, or those whose path contains a word: npm test -- slash
// Node 20 cannot look for TypeScript tests by itself, and Windows expands no wildcards.
import { spawnSync } from 'node:child_process';
import { join, relative } from 'node:path';
import { walk } from '../src/handler/basics/walk';

const root = join(__dirname, '..');
const [word = ''] = process.argv.slice(2);
const files = ['tests', 'commands']
  .flatMap((folder) => walk(join(root, folder), (name) => name.startsWith('.'), console.error))
  .map((path) => relative(root, path))
  .filter((path) => /\.test\.[cm]?[jt]s$/.test(path) && path.includes(word));

if (files.length === 0) console.error(`No test file was found${word && ` with "${word}" in its path`}.`);
const flags = [
  '-r',
  './src/handler/bot/preload.cjs',
  '--enable-source-maps',
  '--test',
  '--test-force-exit',
  '--test-reporter=spec',
];
process.exitCode =
  files.length === 0
    ? 1
    : (spawnSync(process.execPath, [...flags, ...files], { cwd: root, stdio: 'inherit' }).status ?? 1);
