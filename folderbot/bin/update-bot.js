// @ts-check
// Swaps a made bot's machinery for the one that this bin came with. It changes none of the author's code.
const { spawnSync } = require('node:child_process');
const { cpSync, existsSync, mkdtempSync, realpathSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { PACKAGE, manifest, npm, pack, readManifest, writeManifest } = require('./package.js');

const PAGE = join(PACKAGE, 'docs', 'updating.md');
const INSTALLED = join('node_modules', 'folderbot');
const INSTALL = 'install --no-audit --no-fund --loglevel=error';

/**
 * Gives what to tell the person.
 * @param {string} root
 */
function updateBot(root) {
  const { own, oldTarball } = readBot(root);
  if (existsSync(join(root, INSTALLED)) && realpathSync(join(root, INSTALLED)) === realpathSync(PACKAGE)) {
    throw new Error(`This is the bot's own copy of the machinery, so it is not newer. Name a newer one:
  npx --package <git URL or tarball> folderbot --update`);
  }
  if (isBefore(manifest.version, oldTarball)) {
    throw new Error(`Version ${manifest.version} is not newer than the bot's ${oldTarball}. Nothing was changed.`);
  }
  const tarball = pack();
  if (tarball.name === oldTarball && existsSync(join(root, oldTarball))) {
    return `This is not newer: the bot has ${oldTarball} already.`;
  }

  const didLoad = problemsOf(root) === undefined;
  allOrNothing(root, ['package.json', 'package-lock.json', INSTALLED, tarball.name], () => {
    writeFileSync(join(root, tarball.name), tarball.bytes);
    writeManifest(root, {
      ...own,
      dependencies: { ...raised(own.dependencies), folderbot: `file:${tarball.name}` },
      devDependencies: own.devDependencies && raised(own.devDependencies),
    });
    npm(INSTALL, root);
    const problems = didLoad && problemsOf(root);
    if (problems) throw new Error(`Your files do not load with the new machinery:\n\n${problems}`);
  });
  if (tarball.name !== oldTarball) rmSync(join(root, oldTarball), { force: true });
  return `The machinery is now version ${manifest.version}, in ${tarball.name}. Restart the bot to use it.
If you use git, commit that file, package.json and package-lock.json.`;
}

/**
 * The bot's package.json and the name of its tarball. Throws for any folder that is not a made bot's.
 * @param {string} root
 */
function readBot(root) {
  const has = (/** @type {string} */ path) => existsSync(join(root, path));
  const own = has('package.json') ? readManifest(root) : {};
  const oldTarball = String(own.dependencies?.folderbot).match(/^file:(?:\.\/)?([^/\\]+\.tgz)$/)?.[1];
  if (oldTarball) return { own, oldTarball };
  if (!own.imports?.['#command-base']) throw new Error("There is no bot here. Run this in your bot's folder.");
  const what = own.imports['#folderbot']
    ? 'This bot is a clone: its machinery is the folder folderbot/, and not a package.'
    : 'This bot has its machinery inside src/, and must be carried across once before it can be updated.';
  throw new Error(`${what} Nothing was changed.\nThe steps are in ${PAGE}`);
}

/**
 * Compares the first version numbers in two texts, such as "^14.28.1" and "folderbot-0.2.0.tgz".
 * @param {string} one
 * @param {string} other
 */
function isBefore(one, other) {
  const [a, b] = [one, other].map((text) => text.match(/\d+\.\d+\.\d+/)?.[0]);
  return a && b ? a.localeCompare(b, 'en', { numeric: true }) < 0 : false;
}

/**
 * A bot that held on to an older discord.js than the machinery needs would get two, and neither knows the other's objects.
 * @param {Record<string, string>} ranges
 */
function raised(ranges) {
  const needed = { ...manifest.devDependencies, ...manifest.dependencies };
  return Object.fromEntries(
    Object.entries(ranges).map(([name, range]) => [name, isBefore(range, needed[name] ?? '') ? needed[name] : range]),
  );
}

/**
 * What the bot says is wrong with its files, if anything is. It connects to nothing.
 * @param {string} root
 */
function problemsOf(root) {
  const options = { cwd: root, timeout: 120_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, ['.', 'check'], options);
  return status === 0 ? undefined : `${stdout}${stderr}`.trim() || 'The check did not finish.';
}

/**
 * Runs `change`. If it throws, these paths are put back as they were.
 * @param {string} root
 * @param {string[]} paths
 * @param {() => void} change
 */
function allOrNothing(root, paths, change) {
  const backup = mkdtempSync(join(tmpdir(), 'folderbot-'));
  const copy = (/** @type {string} */ from, /** @type {string} */ to) => {
    for (const path of paths) {
      rmSync(join(to, path), { recursive: true, force: true, maxRetries: 5 });
      if (existsSync(join(from, path))) cpSync(join(from, path), join(to, path), { recursive: true });
    }
  };
  copy(root, backup);
  try {
    change();
  } catch (error) {
    copy(backup, root);
    try {
      if (existsSync(join(root, INSTALLED))) npm(`${INSTALL} --offline --no-save`, root);
    } catch {
      // npm may have raised other packages too. If it cannot lower them now, the next npm install does.
    }
    throw new Error(`${Object(error).message}\n\nThe update was not made, and the bot is as it was.`);
  } finally {
    rmSync(backup, { recursive: true, force: true });
  }
}

module.exports = { updateBot };
