// Tells the store's files from all others, in data/ and in a backup.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { errorMessage } from '../../basics/log';
import type { Report } from '../../basics/report';
import { tryOrUndefined } from '../../basics/try-or-undefined';
import { isScope } from './backend';
import { DataFile } from './file-format';

/** The folder in data/ for backups that are given no other. */
export const BACKUPS = 'backups';
/** What else the store, SQLite and the system keep in data/. */
const EXPECTED = /^(\.|_folderbot\.json$|lost\+found$|desktop\.ini$)|\.(lock(-next)?|db|sqlite3?)$|-(wal|shm|journal)$/;

export const namesIn = (folder: string): string[] => (existsSync(folder) ? readdirSync(folder) : []);

/** The scope that a file seems to be for, in any letter case. */
export function scopeOf(name: string): string | undefined {
  const scope = name.toLowerCase().match(/^(.*)\.json$/)?.[1];
  return scope && isScope(scope) ? scope : undefined;
}

/** The scopes whose file the store would find. `Global.json` counts only on a disk that ignores letter case. */
export function scopesIn(folder: string): string[] {
  const scopes = new Set(namesIn(folder).flatMap((name) => scopeOf(name) ?? []));
  return [...scopes].filter((scope) => existsSync(join(folder, `${scope}.json`)));
}

/** Each key's JSON. Throws unless the file is there and whole. */
export function readScope(folder: string, scope: string): Map<string, string> {
  const path = join(folder, `${scope}.json`);
  try {
    return new Map(new DataFile(readFileSync(path)).list(''));
  } catch (error) {
    throw new Error(`${path} cannot be read. Repair it, or move it away.\n  ${errorMessage(error)}`);
  }
}

/** When the last of the scopes' files changed, or 0 if there are none. */
export function lastChangeIn(folder: string): number {
  return scopesIn(folder).reduce((time, scope) => Math.max(time, statSync(join(folder, `${scope}.json`)).mtimeMs), 0);
}

/** Warns of the author's own files in data/, which work at home and are missing on a host. */
export function warnOfOwnFiles(root: string, storeUrl: string | undefined, report: Report): void {
  const folder = join(root, 'data');
  const names = tryOrUndefined(() => namesIn(folder)) ?? [];
  const isScopeFile = (name: string, lower = name.toLowerCase()) =>
    scopeOf(name) && (name === lower || (!names.includes(lower) && existsSync(join(folder, lower))));
  const isBackup = (name: string) =>
    name === BACKUPS || tryOrUndefined(() => namesIn(join(folder, name)).some(scopeOf));
  for (const name of names) {
    if (isScopeFile(name) || EXPECTED.test(name) || storeUrl?.split(/[\\/]/).includes(name) || isBackup(name)) continue;
    report.in(`data/${name}`).warn(`git and Docker ignore data/, so this will not reach your host, and no backup has it.
  If your code reads it, move it beside the file that does.`);
  }
}
