// Sends the starter's walk through commands/, and loads what it finds.

import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { explainer } from '../basics/diagnostics';
import type { Report } from '../basics/report';
import type { CommandList } from '../features/commands/command-list';
import type { Build, Listing } from '../features/commands/listing';
import { buildCommands, buildDefaults, type Candidate } from './build-commands';
import { isDefaults, keepLoadable } from './file-names';
import { loadFiles } from './load-file';
import type { Loader, Starter } from './starter';
import { codeRules, Trail } from './walk';

/** All the commands. What is wrong with any of them goes into the report. */
export function loadCommands(starter: Starter, report: Report): CommandList<Listing> {
  const { root, guards } = starter;
  const builds = findFiles(starter, report);
  const paths = keepLoadable([...builds.keys()], root, report);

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
    return [options, { file, category, above }, builds.get(join(root, file)) as Build];
  });

  explainer().checkLayout(root, report);
  let earlierKeys: Set<string> | undefined;
  return buildCommands(candidates, guards, report, (key) => {
    earlierKeys ??= explainer().earlierGuardKeys(root); // It runs git, so it waits for an unknown key
    return earlierKeys.has(key);
  });
}

/** Each file, with the way to build its command. */
function findFiles(starter: Starter, report: Report): Map<string, Build | undefined> {
  const top = join(starter.root, 'commands');
  const builds = new Map<string, Build | undefined>();
  const looked = new Set<string>();
  const trail = new Trail(codeRules(starter.root, report));
  const loader: Loader = {
    skips: (path) => trail.skips(basename(path), path),
    add(path, build) {
      builds.set(path, build);
      // An edited walk may pass a _defaults file by, and must not leave a command unguarded for that.
      for (let folder = dirname(path); folder.startsWith(top) && !looked.has(folder); folder = dirname(folder)) {
        looked.add(folder);
        for (const name of readdirSync(folder).filter(isDefaults)) {
          if (existsSync(join(folder, name))) builds.set(join(folder, name), undefined);
        }
      }
    },
  };
  if (existsSync(top)) trail.follow(top, (folder) => starter.loadCommands(folder, loader));
  return builds;
}
