import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { cleanUp } from './clean-up';

export const ROOT = join(__dirname, '..', '..', '..');
/** The starter as it was released. The one at the top of the project is the author's. */
export const STARTER = join(__dirname, '..', 'fixtures', 'starter-0.3');
/** The package.json and tsconfig.json that go with it. */
const SETTINGS = join(__dirname, '..', 'fixtures', 'clone');
/** What is made here finds the project's packages by looking upwards, with no link. */
const NEARBY = join(__dirname, '..', '.bots');
/** It has a space, an accent, and a sign that means something in a URL. */
const AWKWARD = 'my bót #';

function removedAtEnd(t, folder) {
  cleanUp(t, () => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }));
  return folder;
}

/** A new folder, far from the project and its packages. It is removed when the test ends. */
export function tempFolder(t, files = {}) {
  return write(removedAtEnd(t, realpathSync(mkdtempSync(join(tmpdir(), AWKWARD)))), files);
}

/** Like `tempFolder`, but its files can import the project's packages, and '#command-base'. */
export function nearbyFolder(t, files = {}) {
  mkdirSync(NEARBY, { recursive: true });
  return write(removedAtEnd(t, mkdtempSync(join(NEARBY, AWKWARD))), files);
}

/** A nearby folder with a path that earlier tests have used. tsx keeps what it has compiled by path. */
export function reusedFolder(t, name = AWKWARD) {
  mkdirSync(NEARBY, { recursive: true });
  for (let number = 1; ; number++) {
    const folder = join(NEARBY, name + number);
    try {
      mkdirSync(folder);
      return removedAtEnd(t, folder);
    } catch (error) {
      // Another test has it. Windows says EPERM of one that is just being removed.
      if (!['EEXIST', 'EPERM'].includes(error.code) || number === 1000) throw error;
    }
  }
}

export function write(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** Node's own cpSync takes several times as long. */
function copy(from, to, except = []) {
  mkdirSync(to, { recursive: true });
  for (const entry of readdirSync(from, { withFileTypes: true }).filter(({ name }) => !except.includes(name))) {
    (entry.isDirectory() ? copy : copyFileSync)(join(from, entry.name), join(to, entry.name));
  }
}

/** A clone with none of the author's files, to run as a process. In a `tempFolder`, it has no packages. */
export function projectCopy(t, files = {}, folder = reusedFolder(t)) {
  copy(join(ROOT, 'folderbot'), join(folder, 'folderbot'), ['tests', 'bench', 'notes']);
  for (const fixture of [STARTER, SETTINGS]) copy(fixture, folder);
  return write(folder, files);
}

/** Only for tests that are about links, which take `needsLinks()` as their options. */
export function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path, 'junction');
}

export function needsLinks() {
  const folder = mkdtempSync(join(tmpdir(), AWKWARD));
  try {
    write(folder, { 'real/file': '' });
    link(join(folder, 'real'), join(folder, 'link'));
    statSync(join(folder, 'link/file'));
    return {};
  } catch {
    return { skip: 'links cannot be made here' };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A command file in the tutorial's style. */
export const commandFile = (name, options = '') =>
  `module.exports = { commands: '${name}', callback: () => 'ok', ${options} }`;
