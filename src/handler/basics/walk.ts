import { type Dirent, readdirSync, realpathSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { reasonOf } from './log';

/** Every file below a folder, in the order of their names. It follows links, but enters no folder twice, and none above it. */
export function walk(
  root: string,
  skip: (name: string) => boolean,
  onError: (path: string, reason: string) => void,
): string[] {
  const files: string[] = [];
  const entered = new Set<string>();
  // Links wait until the end, so that a folder is found in its real place, under its real _defaults.
  const links: string[] = [];

  function enter(folder: string): void {
    const real = realpathSync(folder);
    const [realRoot = ''] = entered;
    if (entered.has(real) || realRoot.startsWith(join(real, sep))) return;
    entered.add(real);
    const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !skip(name));
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (entry.isSymbolicLink()) links.push(join(folder, entry.name));
      else visit(join(folder, entry.name), entry);
    }
  }

  function visit(path: string, entry?: Dirent): void {
    try {
      if ((entry ?? statSync(path)).isDirectory()) enter(path);
      else files.push(path);
    } catch (error) {
      onError(path, reasonOf(error));
    }
  }

  visit(root);
  for (const link of links) visit(link);
  return files;
}
