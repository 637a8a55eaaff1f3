// Parses the arguments of `node . backup`, `node . restore` and `node . import-data`.
import { join, resolve } from 'node:path';
import { SetupError } from '../../basics/report';
import { backup } from './backup';
import { importData, wantsOverwrite } from './import-data';
import { keepPidFile } from './pid-file';
import { restore } from './restore';
import type { TransferOptions } from './transfer';

export async function runScript(root: string, name: string, args: string[], options: TransferOptions): Promise<void> {
  if (name === 'import-data') return importData(root, { ...options, overwrite: wantsOverwrite(args) });
  const folder = folderArgument(name, args);
  if (name === 'backup') return backup(root, folder, options);
  if (!folder)
    throw new SetupError('Name the folder to restore, as in: node . restore data/backups/2026-12-21-09-30-00');
  keepPidFile(join(root, 'data'));
  return restore(root, folder, options);
}

/** The full path of the folder that the arguments name, if they name one. */
export function folderArgument(name: string, args: string[]): string | undefined {
  if (args.length > 1 || args[0]?.startsWith('-')) {
    throw new SetupError(`${name} takes one folder, and no options. Put a name with spaces in "quotes".`);
  }
  // npm runs a script in the bot's folder, wherever it was typed.
  const { npm_lifecycle_event: script, INIT_CWD: initialCwd = '' } = process.env;
  return args[0] ? resolve(script === name ? initialCwd : '', args[0]) : undefined;
}
