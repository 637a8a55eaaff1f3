// Reads the words after `node . backup`, `node . restore` and `node . import-data`.
import { join, resolve } from 'node:path';
import { SetupError } from '../../basics/report';
import { backup } from './backup';
import { importData, wantsOverwrite } from './import-data';
import { announcePresence } from './presence';
import { restore } from './restore';
import type { TransferOptions } from './transfer';

export async function runScript(root: string, name: string, words: string[], options: TransferOptions): Promise<void> {
  if (name === 'import-data') return importData(root, { ...options, overwrite: wantsOverwrite(words) });
  const folder = folderIn(name, words);
  if (name === 'backup') return backup(root, folder, options);
  if (!folder)
    throw new SetupError('Name the folder to restore, as in: node . restore data/backups/2026-12-21-09-30-00');
  announcePresence(join(root, 'data'));
  return restore(root, folder, options);
}

/** The full path of the folder that the words name, if they name one. */
export function folderIn(name: string, words: string[]): string | undefined {
  if (words.length > 1 || words[0]?.startsWith('-')) {
    throw new SetupError(`${name} takes one folder, and no options. Put a name with spaces in "quotes".`);
  }
  // npm runs a script in the bot's folder, wherever it was typed.
  const { npm_lifecycle_event: script, INIT_CWD: typedIn = '' } = process.env;
  return words[0] ? resolve(script === name ? typedIn : '', words[0]) : undefined;
}
