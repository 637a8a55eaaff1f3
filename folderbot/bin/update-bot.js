// @ts-check
// Swaps a made bot's machinery for the one that this bin came with. It changes none of the author's code.
const { spawnSync } = require('node:child_process');
const { cpSync, existsSync, mkdtempSync, readFileSync, realpathSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { PACKAGE, manifest, npm, pack, readManifest, replaceFile, writeManifest } = require('./package.js');

const INSTALLED = join('node_modules', 'folderbot');
const INSTALL = 'install --no-audit --no-fund --loglevel=error';
/** Written before an update's first change and removed after its last. It holds the name of the tarball to go back to. */
const MARKER = 'folderbot-update-unfinished.txt';

/**
 * Returns the message to print.
 * @param {string} root
 */
function updateBot(root) {
  const named = tarballOf(root);
  if (existsSync(join(root, INSTALLED)) && realpathSync(join(root, INSTALLED)) === realpathSync(PACKAGE)) {
    throw new Error(`This is the bot's own copy of the machinery, so it is not newer. Name a newer one:
  npx --allow-git=all --package <git URL or tarball> folderbot --update`);
  }
  if (isOlderVersion(manifest.version, named)) {
    throw new Error(`Version ${manifest.version} is not newer than the bot's ${named}. Nothing was changed.`);
  }
  const tarball = pack();
  const wasInterrupted = existsSync(join(root, MARKER));
  if (!wasInterrupted && tarball.name === named && existsSync(join(root, named))) {
    return `This is not newer: the bot has ${named} already.`;
  }

  const oldTarball = wasInterrupted ? rollBackInterrupted(root, named) : named;
  replaceFile(join(root, MARKER), oldTarball);
  const didLoad = loads(root, oldTarball);
  let problems;
  try {
    installOrRollBack(root, tarball, () => {
      const own = readManifest(root);
      writeManifest(root, {
        ...own,
        dependencies: { ...raiseRanges(own.dependencies), folderbot: `file:${tarball.name}` },
        devDependencies: own.devDependencies && raiseRanges(own.devDependencies),
      });
      npm(INSTALL, root);
      problems = checkErrors(root);
      if (problems && didLoad) throw new Error(`Your files do not load with the new machinery:\n\n${problems}`);
    });
    if (tarball.name !== oldTarball) rmSync(join(root, oldTarball), { force: true });
  } finally {
    rmSync(join(root, MARKER));
  }
  const next = problems
    ? `It could not be checked, because the bot did not load before the update either:\n\n${problems}\n`
    : 'Restart the bot to use it.';
  return `The machinery is now version ${manifest.version}, in ${tarball.name}. ${next}
If you use git, commit the .tgz file, package.json and package-lock.json.`;
}

/**
 * The tarball that the bot's package.json names. Throws for any folder that is not a made bot's.
 * @param {string} root
 */
function tarballOf(root) {
  const own = existsSync(join(root, 'package.json')) ? readManifest(root) : {};
  const name = String(own.dependencies?.folderbot).match(/^file:(?:\.\/)?([^/\\]+\.tgz)$/)?.[1];
  if (name) return name;
  if (!own.imports?.['#command-base']) throw new Error("There is no bot here. Run this in your bot's folder.");
  const isClone = own.imports['#folderbot'];
  const what = isClone
    ? 'This bot is a clone: its machinery is the folder folderbot/, and not a package.'
    : 'This bot has its machinery inside src/, and must be carried across once before it can be updated.';
  const page = join(PACKAGE, 'docs', isClone ? 'updating.md' : 'updating-from-0.1.md');
  throw new Error(`${what} Nothing was changed.\nThe steps are in ${page}`);
}

/**
 * Goes back to where an unfinished update began, and returns the tarball that the bot then has.
 * @param {string} root
 * @param {string} named The tarball that package.json names now.
 */
function rollBackInterrupted(root, named) {
  // npm takes a package that it had half unpacked for a whole one, and trips over its own temporary folders.
  rmSync(join(root, 'node_modules'), { recursive: true, force: true, maxRetries: 5 });
  const earlier = readFileSync(join(root, MARKER), 'utf8').trim();
  if (earlier === named || !/^[^/\\]+\.tgz$/.test(earlier) || !existsSync(join(root, earlier))) return named;
  const own = readManifest(root);
  writeManifest(root, { ...own, dependencies: { ...own.dependencies, folderbot: `file:${earlier}` } });
  rmSync(join(root, named), { force: true });
  return earlier;
}

/**
 * Compares the first version numbers in two texts, such as "^14.28.1" and "folderbot-0.2.0.tgz".
 * @param {string} one
 * @param {string} other
 */
function isOlderVersion(one, other) {
  const [a, b] = [one, other].map((text) => text.match(/\d+\.\d+\.\d+/)?.[0]);
  return a && b ? a.localeCompare(b, 'en', { numeric: true }) < 0 : false;
}

/**
 * A bot that held on to an older discord.js than the machinery needs would get two, and neither knows the other's objects.
 * @param {Record<string, string>} ranges
 */
function raiseRanges(ranges) {
  const needed = { ...manifest.devDependencies, ...manifest.dependencies };
  return Object.fromEntries(
    Object.entries(ranges).map(([name, range]) => [
      name,
      isOlderVersion(range, needed[name] ?? '') ? needed[name] : range,
    ]),
  );
}

/**
 * What the bot says is wrong with its files, if anything is. It connects to nothing.
 * @param {string} root
 */
function checkErrors(root) {
  const options = { cwd: root, timeout: 120_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, ['.', 'check'], options);
  return status === 0 ? undefined : `${stdout}${stderr}`.trim() || 'The check did not finish.';
}

/**
 * Whether the bot loads as it is, once its packages are installed. Without its tarball, they cannot be.
 * @param {string} root
 * @param {string} tarball
 */
function loads(root, tarball) {
  if (!checkErrors(root)) return true;
  if (!existsSync(join(root, tarball))) return false;
  npm(INSTALL, root);
  return !checkErrors(root);
}

/**
 * Adds the tarball to the bot and runs `install`. If that throws, the bot is put back as it was.
 * @param {string} root
 * @param {{ name: string, bytes: Buffer }} tarball
 * @param {() => void} install
 */
function installOrRollBack(root, tarball, install) {
  const backup = mkdtempSync(join(tmpdir(), 'folderbot-'));
  const copy = (/** @type {string} */ from, /** @type {string} */ to) => {
    // Without package.json, a second run could not tell that this is a bot. So that file is never removed.
    replaceFile(join(to, 'package.json'), readFileSync(join(from, 'package.json')));
    for (const path of ['package-lock.json', INSTALLED]) {
      rmSync(join(to, path), { recursive: true, force: true, maxRetries: 5 });
      if (existsSync(join(from, path))) cpSync(join(from, path), join(to, path), { recursive: true });
    }
  };
  copy(root, backup);
  try {
    replaceFile(join(root, tarball.name), tarball.bytes);
    install();
  } catch (error) {
    copy(backup, root);
    if (tarballOf(root) !== tarball.name) rmSync(join(root, tarball.name), { force: true });
    try {
      if (existsSync(join(root, INSTALLED))) npm(`${INSTALL} --offline --no-save`, root);
    } catch {
      // npm may have raised other packages too. If it cannot lower them now, the next npm install does.
    }
    const reason = error instanceof Error ? error.message : error;
    throw new Error(`${reason}\n\nThe update was not made, and the bot is as it was.`);
  } finally {
    rmSync(backup, { recursive: true, force: true });
  }
}

module.exports = { updateBot };
