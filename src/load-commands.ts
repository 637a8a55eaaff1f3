import { existsSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { CommandBase, type Place } from '#command-base';
import { CommandList } from './command-list';
import { loadFile, shortPath } from './load-file';
import { checkCommand, checkDefaults, type Names } from './options/check-command';
import type { Defaults } from './options/options';
import type { Report } from './report';
import { defineSlashCommands } from './slash/definitions';
import { nearest } from './text';
import { walk } from './walk';

const CODE = /\.[cm]?[jt]s$/;
const SKIPPED = /^[_.]|^node_modules$|^command-base\.|\.d\.[cm]?ts$|\.test\./;

const isDefaults = (path: string): boolean => /^_defaults\.[cm]?[jt]s$/.test(basename(path));

/** A misspelt _defaults file would be skipped for its underscore, and leave its folder unguarded. */
function resemblesDefaults(name: string): boolean {
  const stem = name.match(/^(?:_+|\.)([^._][^.]*)(?:\.(?:[cm]?[jt]sx?|txt|json))*$/i)?.[1];
  return stem !== undefined && nearest(stem, ['defaults']) !== undefined;
}

/** The files to load from a folder and all those below it. */
export function codeFiles(root: string, folder: string, report: Report): string[] {
  if (!existsSync(join(root, folder))) return [];
  const unreadable = (path: string, reason: string) => {
    const isBrokenLink = /^(ENOENT|ELOOP)/.test(reason) && !isDefaults(path);
    if (isBrokenLink) report.in(shortPath(root, path)).warn('This link leads nowhere, so it is skipped.');
    else report.in(shortPath(root, path)).error(`It cannot be read: ${reason}`);
  };
  const all = new Set(walk(join(root, folder), (name) => SKIPPED.test(name) && !resemblesDefaults(name), unreadable));

  return [...all].filter((path) => {
    const file = shortPath(root, path);
    const here = report.in(file);
    const twin = path.replace(/js$/, 'ts');
    if (file.split('/').some((name) => resemblesDefaults(name) && !isDefaults(name))) {
      here.error('Did you mean _defaults.ts? Under any other name, it guards nothing.');
    } else if (twin !== path && all.has(twin)) {
      here[isDefaults(path) ? 'error' : 'warn'](
        `It is skipped, because ${basename(twin)} is beside it. Keep one of them.`,
      );
    } else if (/\.[jt]s(x|\.txt)$/.test(path)) here.warn('It is skipped. To load it, end its name in .ts or .js.');
    else return CODE.test(path);
    return false;
  });
}

/** Walks commands/ and hands each file's options to CommandBase. What is wrong goes into the report. */
export function loadCommands(root: string, report: Report): CommandList<CommandBase> {
  const paths = codeFiles(root, 'commands', report);

  const folders: { folder: string; defaults: Defaults }[] = [];
  for (const path of paths.filter(isDefaults).sort((a, b) => dirname(a).length - dirname(b).length)) {
    const here = report.in(shortPath(root, path));
    const defaults = loadFile(path, root, here, 'defineDefaults({ ... })');
    if (defaults !== undefined && checkDefaults(defaults, here)) {
      folders.push({ folder: dirname(path) + sep, defaults });
    }
  }

  function* exported(): Generator<Candidate> {
    for (const path of paths.filter((path) => !isDefaults(path))) {
      const file = shortPath(root, path);
      const options = loadFile(path, root, report.in(file), 'defineCommand({ ... })');
      const above = folders.filter(({ folder }) => path.startsWith(folder)).map(({ defaults }) => defaults);
      if (options !== undefined) yield [options, { file, category: file.split('/').slice(1, -1)[0] ?? '', above }];
    }
  }
  return buildCommands(exported(), report);
}

/** What an author gave as a command, not yet checked, and where it stands. */
export type Candidate = [options: unknown, place: Place];

export function buildCommands(candidates: Iterable<Candidate>, report: Report): CommandList<CommandBase> {
  const commands = new CommandList<CommandBase>();
  const names: Names = new Map();
  for (const [options, place] of candidates) {
    const { file } = place;
    if (checkCommand(options, report.in(file), { names, owner: file })) commands.add(new CommandBase(options, place));
    else checkSlashAnyway(options, place, report);
  }
  return commands;
}

/** Discord's limits are checked on built commands. A broken one can often still be built, to report those too. */
function checkSlashAnyway(options: unknown, place: Place, report: Report): void {
  try {
    defineSlashCommands([new CommandBase(Object(options), place)], report);
  } catch {
    // What stops it has been reported already.
  }
}
