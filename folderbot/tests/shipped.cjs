// The examples and the docs are the author's to change, so their tests run only while they are as Folderbot shipped them.
// After changing one for a release, rewrite the list of checksums: node folderbot/tests/shipped.cjs
const { execFileSync } = require('node:child_process');
const { hash } = require('node:crypto');
const { existsSync, readdirSync, readFileSync, statSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

const ROOT = join(__dirname, '..', '..');
const LIST = join(__dirname, 'shipped.json');

/** Git for Windows may change line ends, and that is no edit. */
function checksum(path) {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
  return hash('sha1', readFileSync(path, 'latin1').replaceAll('\r\n', '\n')).slice(0, 16);
}

/** The options for a test that reads these of the author's files. TEST_SHIPPED=1 runs it regardless. */
function asShipped(paths) {
  const list = require(LIST);
  const path = paths.find((path) => !list[path] || checksum(join(ROOT, path)) !== list[path]);
  if (!path || process.env.TEST_SHIPPED) return { skip: false };
  if (!list[path]) return { skip: `${path} did not come with Folderbot` };
  return { skip: `${path} has been ${existsSync(join(ROOT, path)) ? 'changed' : 'moved or deleted'}` };
}

/** The files that were shipped at this path or below it, whether or not they are still there. */
const shippedAt = (start) => Object.keys(require(LIST)).filter((path) => `${path}/`.startsWith(`${start}/`));

/** The checksum of each file that git would keep, outside the machinery. npm rewrites the lock file as it likes. */
function currentList() {
  const flags = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  const paths = execFileSync('git', flags, { cwd: ROOT, encoding: 'utf8' })
    .split('\0')
    .filter((path) => path && !/^(folderbot\/|\.ci\/|package-lock\.json)/.test(path));
  return Object.fromEntries(paths.sort().map((path) => [path, checksum(join(ROOT, path))]));
}

function staleEntries() {
  const [listed, current] = [require(LIST), currentList()];
  return Object.keys({ ...listed, ...current })
    .filter((path) => listed[path] !== current[path])
    .map((path) => `${path} does not match the list. Run: node folderbot/tests/shipped.cjs`);
}

/** The machinery is tested against fixtures, so those must be what a new clone has. */
function staleFixtures() {
  const fixtures = join(__dirname, 'fixtures');
  const newest = readdirSync(fixtures)
    .filter((name) => name.startsWith('starter-'))
    .sort(new Intl.Collator('en', { numeric: true }).compare)
    .at(-1);
  const differs = (folder) => (path) => checksum(join(fixtures, folder, path)) !== checksum(join(ROOT, path));
  const starter = readdirSync(join(fixtures, newest), { recursive: true });
  const [fixed, real] = [join(fixtures, 'clone'), ROOT].map((folder) => require(join(folder, 'package.json')));
  const keys = ['main', 'imports', 'scripts'].filter((key) => JSON.stringify(fixed[key]) !== JSON.stringify(real[key]));
  return [
    ...starter.filter(differs(newest)).map((path) => [path, newest]),
    ...['tsconfig.json'].filter(differs('clone')).map((path) => [path, 'clone']),
    ...keys.map((key) => [`"${key}" in package.json`, 'clone']),
  ].map(([what, folder]) => `${what} differs from its copy in folderbot/tests/fixtures/${folder}/`);
}

if (require.main === module && process.argv[2] === 'check') {
  const problems = [...staleEntries(), ...staleFixtures()];
  console.log(problems.join('\n') || 'The list of shipped files and the fixtures are up to date.');
  process.exitCode = problems.length > 0 ? 1 : 0;
} else if (require.main === module) {
  writeFileSync(LIST, `${JSON.stringify(currentList(), null, 2)}\n`);
}

module.exports = { asShipped, shippedAt };
