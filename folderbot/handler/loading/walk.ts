// Walks folders recursively, without following symlink cycles or failing on a folder that cannot be read.
import { accessSync, constants, existsSync, lstatSync, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { errorMessage } from '../basics/log';
import type { Report } from '../basics/report';
import { isDefaults, isSkipped, keepLoadable } from './file-names';
import { shortPath } from './load-file';

interface WalkOptions {
  skip(name: string, path: string): boolean;
  onError(path: string, reason: string): void;
}

/** The visited folders and postponed symlinks of one walk. The starter's own loop uses it too, through `Loader`. */
export class WalkState {
  private readonly pendingLinks: string[] = [];
  private readonly visited = new Set<string>();

  constructor(private readonly options: WalkOptions) {}

  /** Calls `read` on the top folder, and then on each symlinked folder that `skips` has postponed. */
  traverse(top: string, read: (folder: string) => void): void {
    // Links come last, so that a folder is found in its real place, under its real _defaults.
    this.pendingLinks.push(top);
    for (const folder of this.pendingLinks) if (this.tryEnter(folder)) read(folder);
  }

  /** Whether the caller should skip this entry. A symlink to a folder is skipped now, and traversed at the end. */
  skips(name: string, path: string, kind?: Pick<Stats, 'isDirectory' | 'isSymbolicLink'>): boolean {
    if (this.options.skip(name, path)) return true;
    const entry = kind ?? lstatSync(path);
    if (entry.isDirectory()) return !this.tryEnter(path);
    if (!entry.isSymbolicLink() || (existsSync(path) && statSync(path).isFile())) return false;
    this.pendingLinks.push(path);
    return true;
  }

  /**
   * Marks a folder as visited. Refuses one that was visited or is above the top folder, since the walk would never end.
   */
  private tryEnter(folder: string): boolean {
    try {
      const real = realpathSync(folder);
      const [first = ''] = this.visited;
      if (this.visited.has(real) || first.startsWith(join(real, sep))) return false;
      // With its slash, a file that stands where a folder should is refused too.
      accessSync(join(real, sep), constants.R_OK | constants.X_OK);
      this.visited.add(real);
      return true;
    } catch (error) {
      this.options.onError(folder, errorMessage(error));
      return false;
    }
  }
}

/** Every file in a folder and in all the folders below it, in the order of their names. */
export function walk(top: string, options: WalkOptions): string[] {
  const state = new WalkState(options);
  const files: string[] = [];
  function read(folder: string): void {
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1))) {
        const path = join(folder, entry.name);
        if (state.skips(entry.name, path, entry)) continue;
        if (entry.isDirectory()) read(path);
        else files.push(path);
      }
    } catch (error) {
      options.onError(folder, errorMessage(error));
    }
  }
  state.traverse(top, read);
  return files;
}

/** For a folder of code: which names are skipped, and what the author is told of a path that cannot be read. */
export function codeWalkOptions(root: string, report: Report): WalkOptions {
  return {
    skip: isSkipped,
    onError(path, reason) {
      const isBrokenLink = /^(ENOENT|ELOOP)/.test(reason) && !isDefaults(path);
      if (isBrokenLink) report.in(shortPath(root, path)).warn('This link leads nowhere, so it is skipped.');
      else report.in(shortPath(root, path)).error(`It cannot be read: ${reason}`);
    },
  };
}

/** The files to load from one of the bot's folders, such as src/events/. */
export function codeFiles(root: string, folder: string, report: Report): string[] {
  if (!existsSync(join(root, folder))) return [];
  return keepLoadable(walk(join(root, folder), codeWalkOptions(root, report)), root, report);
}
