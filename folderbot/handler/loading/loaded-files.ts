// Knows which of the author's files have run, and in what state, so that a reload runs no more of them than it must.

import { hash } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';

const HANDLER = ['handler', 'playground'].map((folder) => join(__dirname, '..', '..', folder, sep));

/** Each file's version when it ran, or failed to. */
const versions = new Map<string, string>();

/**
 * From now on, notes each of the author's files just before it runs, and shows it to `inspect`. Helpers come this way
 * too, also those that a callback asks for much later. What was loaded earlier is part of the handler.
 */
export function trackFiles(inspect: (path: string, bytes: Buffer, isRetry: boolean) => void): void {
  // Node sends every other ending to the one for .js.
  for (const ending of ['.js', '.ts', '.tsx', '.jsx', '.mjs', '.json']) {
    const run = require.extensions[ending];
    require.extensions[ending] = (loading, path) => {
      // A file with no parent came through import(), and Node never lets go of those.
      if (loading.parent && !path.includes(`${sep}node_modules${sep}`) && !isHandlerPath(path)) {
        const { bytes, version } = read(path);
        // A helper that fails is tried again by each file that imports it.
        const isRetry = versions.get(path) === version;
        versions.set(path, version);
        if (bytes) inspect(path, bytes, isRetry);
      }
      return run?.(loading, path);
    };
  }
}

function read(path: string): { bytes?: Buffer; version: string } {
  try {
    const bytes = readFileSync(path);
    // Two quick saves can share a time. And a .ts file that appears beside a .js one takes its place.
    const hasTwin = path.endsWith('js') && existsSync(path.replace(/js$/, 'ts'));
    return { bytes, version: `${statSync(path).mtimeMs} ${hash('sha1', bytes)} ${hasTwin}` };
  } catch {
    return { version: 'gone' };
  }
}

const isHandlerPath = (path: string): boolean => HANDLER.some((folder) => path.startsWith(folder));

/** Whether only a restart can replace it. */
export function isHandlerFile(path: string): boolean {
  return isHandlerPath(path) || (path in require.cache && !versions.has(path));
}

/** The author's files that have run, by their real paths. */
export const loadedFiles = (): string[] => [...versions.keys()];

export const hasChanged = (path: string): boolean => versions.has(path) && versions.get(path) !== read(path).version;

/** Makes the next load run the files that have changed or failed, and those that import them. */
export function invalidateChangedFiles(): void {
  // Asking what each file holds on to also finds one that was left holding half of a file that failed.
  const isOld = (imported: NodeJS.Module) => require.cache[imported.filename] !== imported;
  let stale = loadedFiles().filter((path) => !require.cache[path] || hasChanged(path));
  while (stale.length > 0) {
    stale.forEach(forget);
    stale = loadedFiles().filter((path) => require.cache[path]?.children.some(isOld));
  }
}

/** Makes the next load run all the author's files afresh, as after a restart. */
export function invalidateAllFiles(): void {
  loadedFiles().forEach(forget);
}

function forget(path: string): void {
  delete require.cache[path];
  versions.delete(path);
}
