import { existsSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import type { CommandBase, Defaults } from '#command-base';
import type { Report } from './handler/basics/report';
import { nearest } from './handler/basics/text';
import { walk } from './handler/basics/walk';
import type { CommandList } from './handler/features/commands/command-list';
import { buildCommands, buildDefaults, type Candidate } from './handler/loading/build-commands';
import { loadFile, shortPath } from './handler/loading/load-file';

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
    const options = loadFile(path, root, here, 'defineDefaults({ ... })');
    const defaults = options === undefined ? undefined : buildDefaults(options, here);
    if (defaults) folders.push({ folder: dirname(path) + sep, defaults });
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
