// Runs every *.test.* file of a bot, or those whose path contains one of some words: npm test slash
// Node 20 cannot look for TypeScript tests by itself, and Windows expands no wildcards.
const { existsSync, readdirSync } = require('node:fs');
const { availableParallelism } = require('node:os');
const { basename, join } = require('node:path');
const { run } = require('node:test');
const { spec } = require('node:test/reporters');
const { inBatches } = require('./test-batches.cjs');

const MACHINERY = 'folderbot/tests';
/** With the last one, a file ends even if it leaves a timer running. */
const FLAGS = ['-r', join(__dirname, 'test-preload.cjs'), '--test-force-exit'];

/**
 * @typedef {object} Group
 * @property {string} title
 * @property {string[]} paths
 * @property {string[]} [batched] The names of the files that may share a process.
 * @property {number} minutes
 * @property {true | number} concurrency
 * @property {object} [env]
 */
/** @typedef {{ reason: string, isSuite: boolean }} Skip */

/**
 * @param {string} root The bot's folder.
 * @param {{ words: string[], onlyMine: boolean }} wanted
 */
exports.runTests = async (root, { words, onlyMine }) => {
  process.chdir(root);
  const isWanted = (/** @type {string} */ path) =>
    words.length === 0 || words.some((word) => plainPath(path).includes(plainPath(word)));
  const groups = [authorsTests(), ...(onlyMine || !existsSync(MACHINERY) ? [] : [machineryTests()])]
    .map((group) => ({ ...group, paths: group.paths.filter(isWanted) }))
    .filter(({ paths }) => paths.length > 0);

  const results = [];
  for (const group of groups) results.push({ title: group.title, ...(await runGroup(group)) });
  const failed = results.filter(({ passed }) => !passed);

  for (const { title } of failed) console.error(`\n${title}: something failed. See "failing tests" above.`);
  const sought = words.map((word) => `"${word}"`).join(' or ');
  if (groups.length === 0) console.error(`No test file was found${sought && ` with ${sought} in its path`}.`);
  else console.log(`\n${describeSkips(results.flatMap(({ skips }) => skips))}`);
  process.exitCode = failed.length > 0 || (sought && groups.length === 0) ? 1 : 0;
};

/** @returns {Group} */
function authorsTests() {
  return { title: 'Your tests', paths: ['tests', 'commands'].flatMap(testsIn), minutes: 2, concurrency: true };
}

/** @returns {Group} */
function machineryTests() {
  const batched = namesIn('batched.json');
  // With the slowest files first, and then the batches, no core is left idle at the end.
  const slowest = [...namesIn('slowest.json'), ...batched].toReversed();
  const weight = (/** @type {string} */ path) => slowest.indexOf(basename(path));
  const tsconfig = join(process.cwd(), MACHINERY, 'fixtures', 'clone', 'tsconfig.json');
  return {
    title: `The machinery's own tests, in ${MACHINERY}/`,
    paths: testsIn(MACHINERY).sort((a, b) => weight(b) - weight(a)),
    batched,
    minutes: 15,
    // They spend part of their time waiting, so there are more of them than cores.
    concurrency: Math.min(availableParallelism() + 2, 8),
    // Otherwise tsx would read the author's.
    env: existsSync(tsconfig) ? { TSX_TSCONFIG_PATH: tsconfig } : {},
  };
}

/**
 * @param {string} list
 * @returns {string[]}
 */
function namesIn(list) {
  const path = join(process.cwd(), MACHINERY, list);
  return existsSync(path) ? require(path) : [];
}

/**
 * @param {string} folder
 * @returns {string[]}
 */
function testsIn(folder) {
  if (!existsSync(folder) || folder === `${MACHINERY}/fixtures`) return [];
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .flatMap((entry) => {
      const path = `${folder}/${entry.name}`;
      if (entry.isDirectory()) return testsIn(path);
      return /\.test\.[cm]?[jt]s$/.test(path) ? [path] : [];
    });
}

/**
 * PowerShell's Tab key writes .\tests\add.test.ts for tests/add.test.ts.
 * @param {string} path
 */
const plainPath = (path) => path.toLowerCase().replaceAll('\\', '/').replace(/^\.\//, '');

/**
 * `node --test` would do, but it puts the files in alphabetical order.
 * @param {Group} group
 */
async function runGroup({ title, paths, batched, minutes, concurrency, env }) {
  console.log(`\n${title}\n`);
  Object.assign(process.env, env);
  // Node 20 takes the flags from the first place, and newer versions from the second.
  process.execArgv = FLAGS;
  const files = batched ? inBatches(paths, batched) : paths;
  let passed = true;
  /** @type {Skip[]} */
  const skips = [];
  const events = run({ files, concurrency, timeout: minutes * 60_000, execArgv: FLAGS })
    .on('test:fail', ({ todo }) => {
      if (todo === undefined || todo === false) passed = false;
    })
    .on('test:pass', ({ skip, details }) => {
      if (skip) skips.push({ reason: skip === true ? 'no reason given' : skip, isSuite: details.type === 'suite' });
    });
  for await (const text of events.compose(new spec())) process.stdout.write(text);
  return { passed, skips };
}

/**
 * One line, which shows a contributor when an edit has switched tests off. Node's own count leaves suites out.
 * @param {Skip[]} skips
 */
function describeSkips(skips) {
  if (skips.length === 0) return 'Nothing was skipped.';
  const reasons = [...new Set(skips.map(({ reason }) => reason))].map(
    (reason) => `${reason} (${amountOf(skips.filter((skip) => skip.reason === reason))})`,
  );
  return `Skipped ${amountOf(skips)}: ${reasons.join('; ')}`;
}

/** @param {Skip[]} skips */
function amountOf(skips) {
  const suites = skips.filter(({ isSuite }) => isSuite).length;
  return Object.entries({ test: skips.length - suites, suite: suites })
    .filter(([, count]) => count > 0)
    .map(([kind, count]) => `${count} ${kind}${count > 1 ? 's' : ''}`)
    .join(' and ');
}
