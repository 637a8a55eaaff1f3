// Finds every file below commands/, and hands what it exports to CommandBase.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { CommandBase } from '#command-base';
import type { Loader } from '#folderbot';

export function loadCommands(folder: string, loader: Loader): void {
  for (const name of readdirSync(folder).sort()) {
    const path = join(folder, name);
    // command-base.ts is no command. Nor is a test, or a helper whose name starts with _.
    if (name === 'command-base.ts' || loader.skips(path)) continue;

    // A folder inside this one is read in just the same way, however deep it lies.
    if (statSync(path).isDirectory()) loadCommands(path, loader);
    // A file is loaded and checked, and the options object that it exports becomes a command.
    else loader.add(path, (options, place) => new CommandBase(options, place));
  }
}
