import { existsSync, mkdirSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { errorMessage } from '../../basics/log';
import { SetupError } from '../../basics/report';
import { tryOrUndefined } from '../../basics/try-or-undefined';
import { BACKUPS, namesIn, scopeOf } from './data-folder';
import { explainWriteError, flush, flushFolder } from './disk';
import { DataFile } from './file-format';
import type { SharedBackend } from './shared-backend';
import { MOVED_WARNING, unfinishedRestoreWarning, wasMoved } from './status';
import { displayPath, Progress, type TransferOptions, withStore } from './transfer';

/** A marker file that stays in a backup until the rest is flushed, so that a partial backup is never restored. */
export const UNFINISHED_MARKER = 'unfinished.txt';

interface BackupResult {
  keys: number;
  /** Whether the store had nothing, not even damaged data. Then there is no folder. */
  isEmpty: boolean;
  /** By scope, the keys whose values could not be read. */
  damaged: Map<string, string[]>;
  /** A sentence for each such scope. */
  problems: string[];
}

/** `npm run backup`. It throws unless the folder then has all that the store holds. */
export async function backup(root: string, named: string | undefined, options: TransferOptions): Promise<void> {
  const { log } = options;
  const folder = named ?? datedFolder(root);
  const shown = displayPath(root, folder);
  await withStore(root, options, async (store) => {
    if (scopeOf(basename(folder))) throw new Error(`${shown} is a name for a file of data. Name a folder.`);
    if (existsSync(folder) && (!statSync(folder).isDirectory() || namesIn(folder).length > 0)) {
      throw new Error(`${shown} is in use, and a backup overwrites nothing. Name a folder that is new or empty.`);
    }
    if (!options.storeUrl && (await wasMoved(join(root, 'data')))) log(MOVED_WARNING);
    log('Backing up…');
    const { keys, isEmpty, problems } = await writeBackup(store, folder, log);
    if (isEmpty) return log('The store is empty, so there is nothing to back up.');
    log(`Keys backed up: ${keys}, in ${shown}\nTo bring them back, stop the bot and run: node . restore ${shown}`);
    const unfinished = await unfinishedRestoreWarning(store);
    if (unfinished) problems.push(unfinished);
    if (problems.length > 0) throw new SetupError(problems.join('\n'));
  });
}

/** An unused path in data/backups/, named for the current time. */
export function datedFolder(root: string, suffix = ''): string {
  const date = new Date().toISOString().slice(0, 19).replace(/[T:]/g, '-');
  for (let number = 1; ; number++) {
    const folder = join(root, 'data', BACKUPS, `${date}${number > 1 ? `-${number}` : ''}${suffix}`);
    if (!existsSync(folder)) return folder;
  }
}

/** Fills a new or empty folder. If that fails, it removes what it wrote. */
export async function writeBackup(
  store: SharedBackend,
  folder: string,
  log: (text: string) => void,
): Promise<BackupResult> {
  const progress = new Progress('backed up', log);
  const damaged = new Map<string, string[]>();
  const problems: string[] = [];
  const written: string[] = [];
  const isNew = !existsSync(folder);

  async function write(name: string, bytes: Buffer): Promise<void> {
    const path = join(folder, name);
    try {
      if (written.push(path) === 1) mkdirSync(folder, { recursive: true });
      await flush(path, bytes);
    } catch (error) {
      throw explainWriteError(path, error);
    }
  }

  try {
    for await (const { scope, entries, damage } of store.snapshots()) {
      if (entries.length === 0 && !damage) continue;
      if (written.length === 0) await write(UNFINISHED_MARKER, Buffer.from('This backup has not finished.\n'));
      const contents = new DataFile();
      for (const [key, json] of entries) contents.set(key, json);
      if (entries.length > 0) await write(`${scope}.json`, contents.toBytes());
      progress.add(entries.length);
      if (!damage) continue;
      await write(damage.file, damage.bytes);
      damaged.set(scope, damage.keys);
      problems.push(`${damage.problem}\n  The backup has that as it is, in ${damage.file}.`);
    }
  } catch (error) {
    for (const path of written.reverse()) tryOrUndefined(() => rmSync(path));
    if (isNew) tryOrUndefined(() => rmdirSync(folder));
    throw new Error(`No backup was made. ${errorMessage(error)}`, { cause: error });
  }
  if (written.length > 0) {
    rmSync(join(folder, UNFINISHED_MARKER));
    await flushFolder(folder);
  }
  return { keys: progress.keys, isEmpty: written.length === 0, damaged, problems };
}
