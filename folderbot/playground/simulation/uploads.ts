// Resolves typed file names to attachments.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, resolve } from 'node:path';
import { errorMessage } from '../../handler/basics/log';
import { tryOrUndefined } from '../../handler/basics/try-or-undefined';
import { assertFileSizes } from '../discord/assertions';
import type { Upload } from '../discord/files';
import { assertInput, InputError } from '../discord/input-error';

const resolvePath = (typed: string, folder: string) => resolve(folder, typed.replace(/^~(?=[\\/])/, homedir));

/** Reads the file at that path from `folder`. A bare name that matches no file, or any name without `folder`, becomes an empty file. */
export function toUpload(typed: string, folder?: string): Upload {
  if (!folder) return { name: typed, size: 0 };
  // A file that is dragged into a terminal comes in quotes, or with a backslash before each space.
  const spellings = [typed, typed.replace(/^(['"])(.*)\1$/, '$2'), typed.replace(/\\(.)/g, '$1')];
  const path = spellings
    .map((each) => resolvePath(each, folder))
    .find((each) => tryOrUndefined(() => statSync(each).isFile()));
  if (!path) {
    assertInput(!/[\\/]/.test(typed), `There is no file ${resolvePath(typed, folder)}.`);
    return { name: typed, size: 0 };
  }

  const file = { name: basename(path), size: statSync(path).size };
  assertFileSizes([file]);
  try {
    return { ...file, data: readFileSync(path) };
  } catch (error) {
    throw new InputError(`${typed} cannot be read: ${errorMessage(error)}`);
  }
}

/** Tab completions: the entries of the directory that has been typed so far. */
export function completePath(typed: string, folder?: string): string[] {
  const start = typed.replace(/[^\\/]*$/, '');
  const entries = folder && tryOrUndefined(() => readdirSync(resolvePath(start, folder), { withFileTypes: true }));
  return (entries || [])
    .filter(({ name }) => !name.startsWith('.'))
    .map((entry) => `${start}${entry.name}${entry.isDirectory() ? '/' : ''}`);
}
