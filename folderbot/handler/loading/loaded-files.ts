// Tracks which of the author's files have been required, and at which version, so that a reload runs as few as it can.

import { hash } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';

const HANDLER = ['handler', 'playground'].map((folder) => join(__dirname, '..', '..', folder, sep));

/** Each file's version when it ran, or failed to. */
const versions = new Map<string, string>();

/**
 * Hooks `require.extensions`, to record each of the author's files and pass it to `inspect` just before it runs. That
 * includes helpers, even those that a callback requires much later. What was loaded earlier counts as the handler.
 */
export function trackFiles(inspect: (path: string, bytes: Buffer, isRetry: boolean) => void): void {
  // Node sends every other extension to the loader for .js.
  for (const extension of ['.js', '.ts', '.tsx', '.jsx', '.mjs', '.json']) {
    const load = require.extensions[extension];
    require.extensions[extension] = (module, path) => {
      // A file with no parent came through import(), and Node never lets go of those.
      if (module.parent && !path.includes(`${sep}node_modules${sep}`) && !isHandlerPath(path)) {
        const { bytes, version } = read(path);
        // A helper that fails is tried again by each file that imports it.
        const isRetry = versions.get(path) === version;
        versions.set(path, version);
        if (bytes) inspect(path, bytes, isRetry);
      }
      return load?.(module, path);
    };
  }
}

function read(path: string): { bytes?: Buffer; version: string } {
  try {
    const bytes = readFileSync(path);
    // Two quick saves can share a time. And a .ts file that appears beside a .js one takes its place.
    const hasTsSibling = path.endsWith('js') && existsSync(path.replace(/js$/, 'ts'));
    return { bytes, version: `${statSync(path).mtimeMs} ${hash('sha1', bytes)} ${hasTsSibling}` };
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
  // Comparing each module's children with the cache also finds one that holds the partial exports of a file that
  // failed.
  const isStale = (imported: NodeJS.Module) => require.cache[imported.filename] !== imported;
  let stale = loadedFiles().filter((path) => !require.cache[path] || hasChanged(path));
  while (stale.length > 0) {
    stale.forEach(invalidate);
    stale = loadedFiles().filter((path) => require.cache[path]?.children.some(isStale));
  }
}

/** Makes the next load run all the author's files afresh, as after a restart. */
export function invalidateAllFiles(): void {
  loadedFiles().forEach(invalidate);
}

function invalidate(path: string): void {
  delete require.cache[path];
  versions.delete(path);
}
