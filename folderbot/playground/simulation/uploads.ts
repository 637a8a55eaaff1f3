// The files that people attach by typing a name.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, resolve } from 'node:path';
import { errorMessage } from '../../handler/basics/log';
import { tryOrUndefined } from '../../handler/basics/try-or-undefined';
import type { Upload } from '../discord/files';
import { InputError, insist } from '../discord/input-error';
import { mustBeSmallEnough } from '../discord/may';

const pathOf = (typed: string, folder: string) => resolve(folder, typed.replace(/^~(?=[\\/])/, homedir));

/** The file at that path from `folder`. A bare name that no file has is made up, as is every name where there is no folder. */
export function toUpload(typed: string, folder?: string): Upload {
  if (!folder) return { name: typed, size: 0 };
  // A file that is dragged into a terminal comes in quotes, or with a backslash before each space.
  const spellings = [typed, typed.replace(/^(['"])(.*)\1$/, '$2'), typed.replace(/\\(.)/g, '$1')];
  const path = spellings
    .map((each) => pathOf(each, folder))
    .find((each) => tryOrUndefined(() => statSync(each).isFile()));
  if (!path) {
    insist(!/[\\/]/.test(typed), `There is no file ${pathOf(typed, folder)}.`);
    return { name: typed, size: 0 };
  }

  const file = { name: basename(path), size: statSync(path).size };
  mustBeSmallEnough([file]);
  try {
    return { ...file, data: readFileSync(path) };
  } catch (error) {
    throw new InputError(`${typed} cannot be read: ${errorMessage(error)}`);
  }
}

/** The paths in the folder that has been typed so far. */
export function pathsBeside(typed: string, folder?: string): string[] {
  const start = typed.replace(/[^\\/]*$/, '');
  const entries = folder && tryOrUndefined(() => readdirSync(pathOf(start, folder), { withFileTypes: true }));
  return (entries || [])
    .filter(({ name }) => !name.startsWith('.'))
    .map((entry) => `${start}${entry.name}${entry.isDirectory() ? '/' : ''}`);
}
