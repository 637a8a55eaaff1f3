import fs from 'node:fs';
import { dirname } from 'node:path';
import { reasonOf } from '../../basics/log';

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
  return cause ? new Error(`${path} cannot be saved. ${cause}\n  ${reasonOf(error)}`) : error;
}

/** Why nothing can be written in this folder, or in the nearest one above it that exists. */
function refusalAt(folder: string): string | undefined {
  try {
    fs.accessSync(folder, fs.constants.W_OK);
  } catch (error) {
    const { code } = Object(error);
    return code === 'ENOENT' && dirname(folder) !== folder ? refusalAt(dirname(folder)) : code;
  }
}
