import fs from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { errorMessage } from '../../basics/log';
import { tryOrUndefined } from '../../basics/try-or-undefined';

const NOT_ALLOWED = 'The bot is not allowed to write there. Give the user that runs it that right.';
const FULL = 'The disk is full.';
const CAUSES: Record<string, string> = {
  EROFS: 'The disk is read-only. Give the bot a volume there, or set STORE_URL to a database server.',
  EACCES: NOT_ALLOWED,
  EPERM: `${NOT_ALLOWED} On Windows, the file may also be read-only, or open in another program.`,
  ENOSPC: FULL,
  EDQUOT: FULL,
};

/** The error to show for a failed save. On a read-only disk, Node and SQLite both report something else. */
export function whyNotSaved(path: string, error: unknown): unknown {
  const cause = CAUSES[refusalAt(dirname(path)) ?? Object(error).code];
  return cause ? new Error(`${path} cannot be saved. ${cause}\n  ${errorMessage(error)}`) : error;
}

/** Throws why this file or folder cannot be written, or made. */
export function assertWritable(path: string): void {
  const cause = CAUSES[refusalAt(path) ?? ''];
  if (cause) throw new Error(`${path} cannot be written. ${cause}`);
}

/** Why nothing can be written here, or in the nearest folder above that exists. */
function refusalAt(folder: string): string | undefined {
  try {
    fs.accessSync(folder, fs.constants.W_OK);
  } catch (error) {
    const { code } = Object(error);
    return code === 'ENOENT' && dirname(folder) !== folder ? refusalAt(dirname(folder)) : code;
  }
}

/** With `bytes`, it writes them first, in a file with the mode and the owner of `like`. */
export async function flush(path: string, bytes?: Buffer, like?: fs.Stats): Promise<void> {
  const file = fs.openSync(path, bytes ? 'w' : 'r');
  try {
    if (like) {
      // Not every disk has these, and only root may give a file away.
      tryOrUndefined(() => fs.fchownSync(file, like.uid, like.gid));
      tryOrUndefined(() => fs.fchmodSync(file, like.mode));
    }
    if (bytes) {
      fs.writeFileSync(file, bytes);
      // The system's clock ticks in milliseconds. A time between its ticks tells this version from the next.
      const time = (fs.fstatSync(file).mtimeMs - Math.random()) / 1000;
      tryOrUndefined(() => fs.futimesSync(file, time, time));
    }
    await promisify(fs.fsync)(file);
  } finally {
    fs.closeSync(file);
  }
}

/** A file's new name is a change to its folder. Windows has no way to flush that. */
export async function flushFolder(folder: string): Promise<void> {
  if (process.platform !== 'win32') await flush(folder);
}
