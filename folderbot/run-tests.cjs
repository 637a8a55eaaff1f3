// Runs every *.test.* file of a bot, or those whose path contains a word: npm test -- slash
// Node 20 cannot look for TypeScript tests by itself, and Windows expands no wildcards.
const { spawnSync } = require('node:child_process');
const { existsSync, readdirSync } = require('node:fs');
const { join } = require('node:path');

const GROUPS = [
  { title: 'Your tests', folders: ['tests', 'commands'], minutes: 2 },
  { title: "The machinery's own tests, in folderbot/tests/", folders: ['folderbot/tests'], minutes: 10 },
];
const LOADER = ['-r', join(__dirname, 'preload.cjs'), '--enable-source-maps'];

/**
 * @param {string} root
 * @param {string[]} folders
 */
function testsIn(root, folders) {
  return folders
    .filter((folder) => existsSync(join(root, folder)))
    .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((path) => `${folder}/${path}`))
    .map((path) => path.replaceAll('\\', '/'))
    .filter(
      (path) => /\.test\.[cm]?[jt]s$/.test(path) && !/\/(\.|node_modules\/)|^folderbot\/tests\/fixtures\//.test(path),
    );
}

/**
 * @param {string} root The bot's folder.
 * @param {{ word?: string, onlyMine: boolean }} wanted
 */
exports.runTests = (root, { word = '', onlyMine }) => {
  const groups = GROUPS.slice(0, onlyMine ? 1 : undefined)
    .map((group) => ({ ...group, paths: testsIn(root, group.folders).filter((path) => path.includes(word)) }))
    .filter(({ paths }) => paths.length > 0);

  const failed = groups.filter(({ title, paths, minutes }) => {
    console.log(`\n${title}\n`);
    // The last two make it end, even if a file leaves a timer running or waits for something that never comes.
    const flags = ['--test', '--test-reporter=spec', '--test-force-exit', `--test-timeout=${minutes * 60_000}`];
    return spawnSync(process.execPath, [...LOADER, ...flags, ...paths], { cwd: root, stdio: 'inherit' }).status !== 0;
  });

  for (const { title } of failed) console.error(`\n${title}: something failed. See "failing tests" above.`);
  if (groups.length === 0) console.error(`No test file was found${word && ` with "${word}" in its path`}.`);
  process.exitCode = failed.length > 0 || (word && groups.length === 0) ? 1 : 0;
};
