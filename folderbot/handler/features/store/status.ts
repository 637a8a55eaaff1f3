// What the handler notes about a store itself, in a hidden scope that no backup has.
import { closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { tryOrUndefined } from '../../basics/try-or-undefined';
import { namesIn } from './data-folder';
import { FileBackend } from './files';
import type { SharedBackend } from './holds';

const STATUS = '_folderbot';

export const MOVED = `Warning: The data was moved to a database, but STORE_URL is not set. So the bot uses the files in data/, which may be old.
  Set STORE_URL again. To leave the database, run node . backup with STORE_URL, and node . restore without it.
  If the files are right as they are, run: node . restore data`;

interface Status {
  /** Only in data/: whether its files were moved to a database, or a restore has said since that they are meant. */
  moved: boolean;
  /** A restore that has not ended: its folder, and the backup of what the store held before. */
  restoring: { from: string; before?: string };
}

export async function readStatus<Key extends keyof Status>(store: SharedBackend, key: Key) {
  const json = await store.read(STATUS, key).catch(() => undefined);
  return json === undefined ? undefined : (JSON.parse(json) as Status[Key]);
}

export async function writeStatus<Key extends keyof Status>(store: SharedBackend, key: Key, value?: Status[Key]) {
  // A broken file of notes must not stand in the way of a restore.
  if (store instanceof FileBackend) await store.list(STATUS, '').catch(() => store.remove(STATUS));
  await store.writeAll(STATUS, [[key, JSON.stringify(value)]]);
}

/** It is only for a warning, so a data/ that cannot be written is no failure. */
export async function markMoved(data: string): Promise<void> {
  const files = new FileBackend(data);
  if (!(await readStatus(files, 'moved'))) await writeStatus(files, 'moved', true).catch(() => {});
}

/** Releases before 0.3 left no note, but their SQLite file gives a move away. */
export async function wasMoved(data: string): Promise<boolean> {
  const isStoresDatabase = (name: string) =>
    /\.(db|sqlite3?)(-wal)?$/.test(name) &&
    tryOrUndefined(() => startOf(join(data, name)).includes('TABLE folderbot_v'));
  return (
    (await readStatus(new FileBackend(data), 'moved')) ??
    tryOrUndefined(() => namesIn(data).some(isStoresDatabase)) === true
  );
}

/** SQLite lists its tables on its first pages. */
function startOf(path: string): Buffer {
  const [file, start] = [openSync(path, 'r'), Buffer.alloc(16_384)];
  tryOrUndefined(() => readSync(file, start));
  // Elsewhere, closing would drop this process's locks on the file, which may be the author's own open database.
  if (process.platform === 'win32') closeSync(file);
  return start;
}

/** What to say of a store that a restore has left half done. */
export async function cutOffRestore(store: SharedBackend): Promise<string | undefined> {
  const restoring = await readStatus(store, 'restoring');
  if (!restoring) return undefined;
  return `A restore has not finished, so only part of the data is restored.
  To complete it, stop the bot and run: node . restore ${restoring.from}`;
}
