// What a walk through folders needs beside its loop: it keeps clear of link loops, and of folders that cannot be read.
import { accessSync, constants, existsSync, lstatSync, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { errorMessage } from '../basics/log';
import type { Report } from '../basics/report';
import { isDefaults, isSkipped, keepLoadable } from './file-names';
import { shortPath } from './load-file';

interface Rules {
  skip(name: string, path: string): boolean;
  fail(path: string, reason: string): void;
}

export class Trail {
  private readonly links: string[] = [];
  private readonly entered = new Set<string>();

  constructor(private readonly rules: Rules) {}

  /** Has `read` go through the top folder, and then through those that links lead to. */
  follow(top: string, read: (folder: string) => void): void {
    // Links come last, so that a folder is found in its real place, under its real _defaults.
    this.links.push(top);
    for (const folder of this.links) if (this.enters(folder)) read(folder);
  }

  /** Whether to pass this entry by, for now or for good. */
  skips(name: string, path: string, kind?: Pick<Stats, 'isDirectory' | 'isSymbolicLink'>): boolean {
    if (this.rules.skip(name, path)) return true;
    const entry = kind ?? lstatSync(path);
    if (entry.isDirectory()) return !this.enters(path);
    if (!entry.isSymbolicLink() || (existsSync(path) && statSync(path).isFile())) return false;
    this.links.push(path);
    return true;
  }

  /** A link may lead back to a folder that has been read, or to one above the first. The walk would then never end. */
  private enters(folder: string): boolean {
    try {
      const real = realpathSync(folder);
      const [first = ''] = this.entered;
      if (this.entered.has(real) || first.startsWith(join(real, sep))) return false;
      // With its slash, a file that stands where a folder should is refused too.
      accessSync(join(real, sep), constants.R_OK | constants.X_OK);
      this.entered.add(real);
      return true;
    } catch (error) {
      this.rules.fail(folder, errorMessage(error));
      return false;
    }
  }
}

/** Every file in a folder and in all the folders below it, in the order of their names. */
export function walk(top: string, rules: Rules): string[] {
  const trail = new Trail(rules);
  const files: string[] = [];
  function read(folder: string): void {
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1))) {
        const path = join(folder, entry.name);
        if (trail.skips(entry.name, path, entry)) continue;
        if (entry.isDirectory()) read(path);
        else files.push(path);
      }
    } catch (error) {
      rules.fail(folder, errorMessage(error));
    }
  }
  trail.follow(top, read);
  return files;
}

/** For a folder of code: which names are skipped, and what the author is told of a path that cannot be read. */
export function codeRules(root: string, report: Report): Rules {
  return {
    skip: isSkipped,
    fail(path, reason) {
      const isBrokenLink = /^(ENOENT|ELOOP)/.test(reason) && !isDefaults(path);
      if (isBrokenLink) report.in(shortPath(root, path)).warn('This link leads nowhere, so it is skipped.');
      else report.in(shortPath(root, path)).error(`It cannot be read: ${reason}`);
    },
  };
}

/** The files to load from one of the bot's folders, such as src/events/. */
export function codeFiles(root: string, folder: string, report: Report): string[] {
  if (!existsSync(join(root, folder))) return [];
  return keepLoadable(walk(join(root, folder), codeRules(root, report)), root, report);
}
