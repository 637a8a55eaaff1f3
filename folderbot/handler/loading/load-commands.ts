// Runs the starter's src/load-commands.ts over commands/, and loads the files that it finds.

import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { explainer } from '../basics/diagnostics';
import type { Report } from '../basics/report';
import type { CommandList } from '../features/commands/command-list';
import type { CommandFactory, Listing } from '../features/commands/listing';
import { buildCommands, buildDefaults, type Candidate } from './build-commands';
import { isDefaults, keepLoadable } from './file-names';
import { loadFiles } from './load-file';
import type { Loader, Starter } from './starter';
import { codeWalkOptions, WalkState } from './walk';

/** All the commands. What is wrong with any of them goes into the report. */
export function loadCommands(starter: Starter, report: Report): CommandList<Listing> {
  const { root, guards } = starter;
  const factories = findFiles(starter, report);
  const paths = keepLoadable([...factories.keys()], root, report);

  // The _defaults files come first, from the top down, because each guards the commands below it.
  const defaultsPaths = paths.filter(isDefaults).sort((a, b) => dirname(a).length - dirname(b).length);
  const folders = loadFiles(defaultsPaths, root, report, 'Defaults').map(({ file, report: here, options }) => ({
    folder: `${dirname(file)}/`,
    defaults: buildDefaults(options, guards, here),
  }));

  const commandPaths = paths.filter((path) => !isDefaults(path));
  const candidates = loadFiles(commandPaths, root, report, 'Command').map(({ file, options }): Candidate => {
    const above = folders.filter(({ folder }) => file.startsWith(folder)).flatMap(({ defaults }) => defaults ?? []);
    // commands/math/add.ts is in the category "math".
    const [category = ''] = file.split('/').slice(1, -1);
    return [options, { file, category, above }, factories.get(join(root, file)) as CommandFactory];
  });

  explainer().checkLayout(root, report);
  let earlierKeys: Set<string> | undefined;
  return buildCommands(candidates, guards, report, (key) => {
    earlierKeys ??= explainer().earlierGuardKeys(root); // It runs git, so it waits for an unknown key
    return earlierKeys.has(key);
  });
}

/** Each file's path, with the factory for its command. A _defaults file has none. */
function findFiles(starter: Starter, report: Report): Map<string, CommandFactory | undefined> {
  const top = join(starter.root, 'commands');
  const factories = new Map<string, CommandFactory | undefined>();
  const searched = new Set<string>();
  const state = new WalkState(codeWalkOptions(starter.root, report));
  const loader: Loader = {
    skips: (path) => state.skips(basename(path), path),
    add(path, build) {
      factories.set(path, build);
      // An edited src/load-commands.ts may skip a _defaults file, which must not leave a command unguarded.
      for (let folder = dirname(path); folder.startsWith(top) && !searched.has(folder); folder = dirname(folder)) {
        searched.add(folder);
        for (const name of readdirSync(folder).filter(isDefaults)) {
          if (existsSync(join(folder, name))) factories.set(join(folder, name), undefined);
        }
      }
    },
  };
  if (existsSync(top)) state.traverse(top, (folder) => starter.loadCommands(folder, loader));
  return factories;
}
