// @ts-check
// The package that this bin came in. It is on no registry, so each bot keeps it as a tarball.
const { spawnSync } = require('node:child_process');
const { hash } = require('node:crypto');
const { mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

const PACKAGE = join(__dirname, '..', '..');
const manifest = readManifest(PACKAGE);

/** @param {string} folder */
function readManifest(folder) {
  // Some of Windows' editors put a byte-order mark first.
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8').trimStart());
}

/**
 * @param {string} folder
 * @param {object} content
 */
function writeManifest(folder, content) {
  replaceFile(join(folder, 'package.json'), `${JSON.stringify(content, null, 2)}\n`);
}

/**
 * Writes atomically: it leaves the old content or the new, even if the process is killed.
 * @param {string} path
 * @param {string | Buffer} content
 */
function replaceFile(path, content) {
  writeFileSync(`${path}.tmp`, content);
  renameSync(`${path}.tmp`, path);
}

/**
 * On Windows, npm is a script that only a shell can run. So paths stay out of `args`, where a shell would read them.
 * @param {string} args
 * @param {string} folder
 * @param {NodeJS.ProcessEnv} [extraEnv]
 */
function npm(args, folder, extraEnv) {
  // npx passes on the folder that it ran in, and npm would work there.
  const env = { ...process.env, npm_config_local_prefix: undefined, ...extraEnv };
  const { status, stdout, stderr } = spawnSync(`npm ${args}`, { cwd: folder, env, shell: true, encoding: 'utf8' });
  if (status !== 0) throw new Error(`npm ${args.split(' ')[0]} failed.\n${`${stdout}${stderr}`.trim()}`);
}

/** The package as a tarball. Its name follows its content, because npm keeps the old code when the name is the same. */
function pack() {
  const scratch = mkdtempSync(join(tmpdir(), 'folderbot-'));
  try {
    npm('pack --ignore-scripts --loglevel=error', PACKAGE, { npm_config_pack_destination: scratch });
    const bytes = readFileSync(join(scratch, readdirSync(scratch)[0]));
    return { name: `folderbot-${manifest.version}-${hash('sha1', bytes).slice(0, 8)}.tgz`, bytes };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

module.exports = { PACKAGE, manifest, npm, pack, readManifest, replaceFile, writeManifest };
