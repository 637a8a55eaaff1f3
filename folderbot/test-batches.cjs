// Lets test files share a process, since starting one costs more than most files' tests do.
// Only the files that folderbot/tests/batched.json lists take part, so a new one runs by itself.
const { mkdtempSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { basename, join, resolve } = require('node:path');
const { after, describe } = require('node:test');

const FILES_PER_BATCH = 10;
/** Signs that a listed file has since come to fake the timers, or to touch other process-wide state. */
const NEEDS_OWN_PROCESS = /mock\.timers|globalThis|\bprocess\.(env|chdir|on)|require\.cache/;
/** A file that moves the clock, or starts processes, shares only with files that do the same. */
const TRAITS = [/[.:]wait\b/, /child_process|support\/(processes|browser)/];

/**
 * Groups those of the paths that can share a process, and writes a temporary script that runs each group.
 * @param {string[]} paths
 * @param {string[]} names Those of the listed files.
 * @returns {string[]} The same tests in the same order, with each script in the place of its first file.
 */
exports.inBatches = (paths, names) => {
  const folder = mkdtempSync(join(tmpdir(), 'folderbot-tests-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const kinds = new Map(paths.map((path) => [path, names.includes(basename(path)) ? kindOf(path) : undefined]));
  let count = 0;
  return paths.flatMap((path) => {
    if (!kinds.get(path)) return path;
    const sharing = paths.filter((other) => kinds.get(other) === kinds.get(path));
    const index = sharing.indexOf(path);
    if (index % FILES_PER_BATCH !== 0) return [];
    const batch = sharing.slice(index, index + FILES_PER_BATCH);
    const script = join(folder, `batch-${++count}.cjs`);
    writeFileSync(script, `require(${JSON.stringify(__filename)}).runBatch(${JSON.stringify(batch)});`);
    return script;
  });
};

/**
 * Files of one kind can share a process. One that needs its own has no kind.
 * @param {string} path
 */
function kindOf(path) {
  const text = readFileSync(path, 'utf8');
  return NEEDS_OWN_PROCESS.test(text) ? undefined : TRAITS.map((signs) => signs.test(text)).join();
}

/**
 * Each file becomes a suite, which names it in the report and keeps its hooks to itself.
 * @param {string[]} paths
 */
exports.runBatch = (paths) => {
  const unfinished = new Set(paths);
  for (const path of paths) {
    describe(path, () => {
      after(() => unfinished.delete(path));
      require(resolve(path));
    });
  }
  // Otherwise, a process that ends early would drop the remaining files without a word.
  process.on('exit', () => {
    if (unfinished.size === 0) return;
    console.error(`These files share a process, and did not finish: ${[...unfinished].join(', ')}`);
    process.exitCode = 1;
  });
};
