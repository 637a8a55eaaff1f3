import fs from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { errorCode, errorMessage } from '../../basics/log';
import { sleep } from '../../basics/timers';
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
export function explainWriteError(path: string, error: unknown): unknown {
  const cause = CAUSES[accessErrorAt(dirname(path)) ?? String(errorCode(error))];
  return cause ? new Error(`${path} cannot be saved. ${cause}\n  ${errorMessage(error)}`) : error;
}

/** Throws, with the cause, if this file or folder cannot be written or created. */
export function assertWritable(path: string): void {
  const cause = CAUSES[accessErrorAt(path) ?? ''];
  if (cause) throw new Error(`${path} cannot be written. ${cause}`);
}

/** The error code for writing to this path or, if it does not exist, to its nearest ancestor that does. */
function accessErrorAt(folder: string): string | undefined {
  try {
    fs.accessSync(folder, fs.constants.W_OK);
  } catch (error) {
    const code = String(errorCode(error));
    return code === 'ENOENT' && dirname(folder) !== folder ? accessErrorAt(dirname(folder)) : code;
  }
}

/** Fsyncs a file or folder. With `bytes`, it first writes the file, with the mode and the owner of `like`. */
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

/** Makes a rename durable, which is a change to the folder. Windows cannot fsync a folder. */
export async function flushFolder(folder: string): Promise<void> {
  if (process.platform !== 'win32') await flush(folder);
}

/** Retries for two seconds: Windows refuses while another program has the file open, and a lock's folder comes and goes. */
export async function withRetry<Value>(action: () => Value): Promise<Value> {
  for (let attempt = 1; ; attempt++) {
    try {
      return action();
    } catch (error) {
      if (attempt === 20 || !/^(EPERM|EACCES|EBUSY|ENOENT|ENOTEMPTY)$/.test(String(errorCode(error)))) throw error;
      await sleep(attempt * 10);
    }
  }
}
