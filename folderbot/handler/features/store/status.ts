// A store's metadata: whether it was moved, imported or half restored. It is kept in hidden scopes that backups leave out.
import { closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { tryOrUndefined } from '../../basics/try-or-undefined';
import { lastChangeIn, namesIn } from './data-folder';
import { FileBackend } from './files';
import type { SharedBackend } from './shared-backend';

const STATUS = '_folderbot';
/** Only in a database: by scope, the keys imported from its file, and under `until` the newest imported file's mtime. */
export const IMPORTED = '_imported';

export const MOVED_WARNING = `Warning: The data was moved to a database, but STORE_URL is not set. So the bot uses the files in data/, which may be old.
  Set STORE_URL again. To leave the database, run node . backup with STORE_URL, and node . restore without it.
  If the files are right as they are, run: node . restore data`;

interface Status {
  /** Only in data/: true once its files were moved to a database, and false once a restore has chosen the files again. */
  moved: boolean;
  /** A restore that has not ended: its folder, and the backup of what the store held before. */
  restoring: { from: string; before?: string };
}

export async function readStatus<Key extends keyof Status>(store: SharedBackend, key: Key) {
  const json = await store.read(STATUS, key).catch(() => undefined);
  return json === undefined ? undefined : (JSON.parse(json) as Status[Key]);
}

export async function writeStatus<Key extends keyof Status>(store: SharedBackend, key: Key, value?: Status[Key]) {
  // A corrupt status file must not block a restore.
  if (store instanceof FileBackend) await store.list(STATUS, '').catch(() => store.remove(STATUS));
  await store.writeAll(STATUS, [[key, JSON.stringify(value)]]);
}

/** The flag only causes a warning, so a data/ that cannot be written is not an error. */
export async function markMoved(data: string): Promise<void> {
  const files = new FileBackend(data);
  if (!(await readStatus(files, 'moved'))) await writeStatus(files, 'moved', true).catch(() => {});
}

/** Records the keys that came from a scope's file, so that a later import brings back none that the bot has deleted. */
export function markImported(database: SharedBackend, scope: string, keys: string[]): Promise<void> {
  return database.writeAll(IMPORTED, [[scope, keys.length > 0 ? JSON.stringify(keys) : undefined]]);
}

/** Records, on both sides, that the database supersedes the files that data/ has now. */
export async function markUpToDate(database: SharedBackend, data: string, until = lastChangeIn(data)): Promise<void> {
  if (until === 0) return;
  await database.writeAll(IMPORTED, [['until', String(until)]]);
  await markMoved(data);
}

/** Whether data/ has changed since the last import. True also if the database cannot be read. */
export async function hasUnimportedFiles(database: SharedBackend, data: string): Promise<boolean> {
  const lastChange = lastChangeIn(data);
  if (lastChange === 0) return false;
  if (lastChange > Number((await database.read(IMPORTED, 'until').catch(() => 0)) ?? 0)) return true;
  await markMoved(data); // An import before 0.3 did not set the flag
  return false;
}

/** Releases before 0.3 set no flag, so without one, a SQLite file with the store's table counts as a move. */
export async function wasMoved(data: string): Promise<boolean> {
  const isStoresDatabase = (name: string) =>
    /\.(db|sqlite3?)(-wal)?$/.test(name) &&
    tryOrUndefined(() => readFirstPages(join(data, name)).includes('TABLE folderbot_v'));
  return (
    (await readStatus(new FileBackend(data), 'moved')) ??
    tryOrUndefined(() => namesIn(data).some(isStoresDatabase)) === true
  );
}

/** A file's first pages, where SQLite keeps its schema. */
function readFirstPages(path: string): Buffer {
  const [file, start] = [openSync(path, 'r'), Buffer.alloc(16_384)];
  tryOrUndefined(() => readSync(file, start));
  // Left open on POSIX, where closing would drop this process's locks on the file, which may be the author's own open database.
  if (process.platform === 'win32') closeSync(file);
  return start;
}

/** The warning for a store whose last restore was interrupted, if it was. */
export async function unfinishedRestoreWarning(store: SharedBackend): Promise<string | undefined> {
  const restoring = await readStatus(store, 'restoring');
  if (!restoring) return undefined;
  return `A restore has not finished, so only part of the data is restored.
  To complete it, stop the bot and run: node . restore ${restoring.from}`;
}
