import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';

export const ROOT = join(__dirname, '..', '..', '..');
/** The starter as it was released. The one at the top of the project is the author's. */
export const STARTER = join(__dirname, '..', 'fixtures', 'starter-0.2');

/** A folder with an awkward name, removed when the test ends. */
export function tempFolder(t, files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'my bót #')));
  t.after(() => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }));
  return write(folder, files);
}

export function write(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path, 'junction');
}

/** A copy of the handler, with none of the author's files, to run as a process. */
export function projectCopy(t, files = {}) {
  const folder = tempFolder(t);
  const isMachinery = (path) => !/^(tests|bench|notes)$/.test(relative(join(ROOT, 'folderbot'), path));
  cpSync(join(ROOT, 'folderbot'), join(folder, 'folderbot'), { recursive: true, filter: isMachinery });
  cpSync(STARTER, folder, { recursive: true });
  for (const name of ['package.json', 'tsconfig.json']) cpSync(join(ROOT, name), join(folder, name));
  link(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  return write(folder, files);
}

/** A command file in the tutorial's style. */
export const commandFile = (name, options = '') =>
  `module.exports = { commands: '${name}', callback: () => 'ok', ${options} }`;
