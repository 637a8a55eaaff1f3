// Which files are loaded, going by their names, and which names are probably a mistake.

import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { linter } from '../basics/diagnostics';
import type { Report } from '../basics/report';
import { closestMatch } from '../basics/text';
import { tryOrUndefined } from '../basics/try-or-undefined';
import { shortPath } from './load-file';

const CODE = /\.[cm]?[jt]s$/;
/** command-base.ts itself is for the starter's walk to skip. */
const SKIPPED = /^[_.]|^node_modules$|^command-base\.(?!ts$)|\.d\.[cm]?ts$|\.test\./;
/** Code, and what was meant as code: `Hello.TS`, `hello.tsx`, or Notepad's `hello.ts.txt`. */
export const MEANT_AS_CODE = /\.[cm]?[jt]s(x|\.txt)?$/i;

export const isDefaults = (path: string): boolean => /^_defaults\.[cm]?[jt]s$/.test(basename(path));
export const isSkipped = (name: string): boolean => SKIPPED.test(name) && !resemblesDefaults(name);

/** Code by its text, under a name like `hello`, `hello.txt` or `hello.tss`. */
export function lacksExtension(path: string): boolean {
  if (MEANT_AS_CODE.test(path) || !/^[^.]+(\.(txt|[jst]{0,3}))?$/i.test(basename(path))) return false;
  return /^(export default|module\.exports)\b/m.test(tryOrUndefined(() => readFileSync(path, 'utf8')) ?? '');
}

/** A misspelt _defaults file would be skipped for its underscore, and leave its folder unguarded. */
function resemblesDefaults(name: string): boolean {
  const stem = name.match(/^(?:_+|\.)([^._][^.]*)(?:\.(?:[cm]?[jt]sx?|txt|json))*$/i)?.[1];
  return stem !== undefined && closestMatch(stem, ['defaults']) !== undefined;
}

/** Those of the files that can be loaded. Any other that was meant to be is reported. */
export function keepLoadable(paths: string[], root: string, report: Report): string[] {
  const all = new Set(paths);
  return paths.filter((path) => {
    const file = shortPath(root, path);
    const here = report.in(file);
    const tsSibling = path.replace(/js$/, 'ts');
    if (file.split('/').some((name) => resemblesDefaults(name) && !isDefaults(name))) {
      here.error('Did you mean _defaults.ts? Under any other name, it guards nothing.');
    } else if (tsSibling !== path && all.has(tsSibling)) {
      const level = isDefaults(path) ? 'error' : 'warn';
      here[level](`It is skipped, because ${basename(tsSibling)} is beside it. Keep one of them.`);
    } else if (CODE.test(path)) return true;
    else if (MEANT_AS_CODE.test(path)) here.warn('It is skipped. End its name in .ts or .js, in small letters.');
    else linter()?.onUnloadedFile(path, here);
    return false;
  });
}
