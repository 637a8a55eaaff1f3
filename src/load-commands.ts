// Finds every file below commands/, loads it, and hands what it exports to CommandBase.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import type { CommandBase } from '#command-base';
import { reasonOf } from './handler/basics/log';
import type { Report } from './handler/basics/report';
import type { CommandList } from './handler/features/commands/command-list';
import { buildCommands, buildDefaults, type Candidate } from './handler/loading/build-commands';
import { isDefaults, isSkipped, keepLoadable } from './handler/loading/file-names';
import { loadFiles, shortPath } from './handler/loading/load-file';
import { warnOfStrays } from './handler/loading/misplaced';

type Skip = (name: string, path: string) => boolean;

/** Every file in a folder and in all the folders below it, in the order of their names. */
export function walk(top: string, skip: Skip, fail: (path: string, reason: string) => void): string[] {
  const files: string[] = [];
  const links: string[] = [];
  const entered = new Set<string>();

  function readFolder(folder: string): void {
    try {
      if (!isNew(folder)) return;
      const entries = readdirSync(folder, { withFileTypes: true });
      for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
        const path = join(folder, entry.name);
        if (skip(entry.name, path)) continue;
        if (entry.isSymbolicLink()) links.push(path);
        // The recursion: a folder inside this one is read in just the same way, however deep it lies.
        else if (entry.isDirectory()) readFolder(path);
        else files.push(path);
      }
    } catch (error) {
      fail(folder, reasonOf(error));
    }
  }

  // A link may lead back to a folder that has been read, or to one above the first. The walk would then never end.
  function isNew(folder: string): boolean {
    const real = realpathSync(folder);
    const [first = ''] = entered;
    if (entered.has(real) || first.startsWith(join(real, sep))) return false;
    entered.add(real);
    return true;
  }

  readFolder(top);
  // Links come last, so that a folder is found in its real place, under its real _defaults.
  for (const link of links) {
    if (existsSync(link) && statSync(link).isFile()) files.push(link);
    else readFolder(link);
  }
  return files;
}

/** The files to load from one of the bot's folders, such as commands/ or src/events/. */
export function codeFiles(root: string, folder: string, report: Report): string[] {
  if (!existsSync(join(root, folder))) return [];
  const paths = walk(join(root, folder), isSkipped, (path, reason) => {
    const isBrokenLink = /^(ENOENT|ELOOP)/.test(reason) && !isDefaults(path);
    if (isBrokenLink) report.in(shortPath(root, path)).warn('This link leads nowhere, so it is skipped.');
    else report.in(shortPath(root, path)).error(`It cannot be read: ${reason}`);
  });
  return keepLoadable(paths, root, report);
}

/** All the commands. What is wrong with any of them goes into the report. */
export function loadCommands(root: string, report: Report): CommandList<CommandBase> {
  const paths = codeFiles(root, 'commands', report);

  // The _defaults files come first, from the top down, because each guards the commands below it.
  const defaultsPaths = paths.filter(isDefaults).sort((a, b) => dirname(a).length - dirname(b).length);
  const folders = loadFiles(defaultsPaths, root, report, 'defineDefaults').map(({ file, here, options }) => ({
    folder: `${dirname(file)}/`,
    defaults: buildDefaults(options, here),
  }));

  const commandPaths = paths.filter((path) => !isDefaults(path));
  const candidates = loadFiles(commandPaths, root, report, 'defineCommand').map(({ file, options }): Candidate => {
    const above = folders.filter(({ folder }) => file.startsWith(folder)).flatMap(({ defaults }) => defaults ?? []);
    // commands/math/add.ts is in the category "math".
    const [category = ''] = file.split('/').slice(1, -1);
    return [options, { file, category, above }];
  });

  warnOfStrays(root, report);
  return buildCommands(candidates, report);
}
