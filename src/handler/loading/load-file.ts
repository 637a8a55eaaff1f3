// Loads one of the author's files, and explains it when that fails.
import { relative, sep } from 'node:path';
import * as handler from '#command-base';
import { reasonOf } from '../basics/log';
import type { Report } from '../basics/report';

/** What was loaded before the author's files is the handler itself, which only a restart replaces. */
let handlerFiles: Set<string> | undefined;

export function isHandlerFile(path: string): boolean {
  return handlerFiles?.has(path) ?? false;
}

/** Makes the next load run the files that have changed, and those that import them. */
export function forgetLoadedFiles(): void {
  forgetAllLoadedFiles();
}

/** Makes the next load run all the author's files afresh, as after a restart. */
export function forgetAllLoadedFiles(): void {
  for (const path of Object.keys(require.cache)) {
    if (handlerFiles && !isHandlerFile(path) && !path.includes(`${sep}node_modules${sep}`)) delete require.cache[path];
  }
}

/** A path as the author knows it, with forward slashes on every system. */
export function shortPath(root: string, path: string): string {
  return relative(root, path).replaceAll(sep, '/');
}

/** What a file exports: by default, as `module.exports`, or key by key. Gives undefined after reporting why not. */
export function loadFile(path: string, root: string, report: Report, example: string): unknown {
  handlerFiles ??= new Set(Object.keys(require.cache));
  try {
    const exported = require(path);
    if (exported?.default != null) return exported.default;
    if (!exported?.__esModule && Object.keys(exported ?? {}).length > 0) return exported;
    // A helper has named exports too, but none of these.
    const { execute, callback, subcommands, data } = Object(exported);
    if (execute || callback || subcommands || data?.toJSON) return { ...exported };
    report.error(
      `It has no default export. Write export default ${example}.\n  If it is a helper, start its name with _.`,
    );
  } catch (error) {
    report.error(explain(error, root));
  }
  return undefined;
}

/** What Node and the compiler say about a beginner's usual mistakes, and what to do about them. */
const ADVICE: [RegExp, string][] = [
  [/^Top-level await.*/, 'await works only inside an async function. Move it into the callback.'],
  [
    /^Expected "[\]})]" but found "[^;].*|^Unexpected (identifier|string).*/,
    '$&. Is a comma missing just before that?',
  ],
  [
    /^Cannot find module '.*command-?base.*|.*command_base\.default.*/,
    "Import from the handler like this: import { defineCommand } from '#command-base';",
  ],
  [/^Cannot find module '(\..*)'/, 'It imports "$1", which does not exist. Check the path.'],
  [
    /^Cannot find module '([@\w].*)'/,
    'It imports "$1", which is not installed. Check the spelling, or install it with npm.',
  ],
  [
    new RegExp(`^(${Object.keys(handler).join('|')}) is not defined`),
    "$&. Add this at the top: import { $1 } from '#command-base';",
  ],
  [/ is not defined$/, '$&. Check its spelling, import it, or put it in quotes if it is text.'],
];

function withAdvice(reason: string): string {
  const [pattern, advice] = ADVICE.find(([candidate]) => candidate.test(reason)) ?? ['', ''];
  return reason.replace(pattern, advice);
}

function explain(error: unknown, root: string): string {
  const reason = reasonOf(error);
  const syntax = [...reason.matchAll(/^(.+):(\d+):\d+: ERROR: (.*)$/gm)];
  if (syntax.length > 0) {
    return syntax
      .map(([, path, line, what]) => `Syntax error at ${shortPath(root, path)}:${line}: ${withAdvice(what)}`)
      .join('\n  ');
  }
  // The first line of the stack that is in one of the author's files. Node's own syntax errors start with theirs.
  const places = String(Object(error).stack).matchAll(/(?:^|\(|^\s+at )((?:[A-Za-z]:)?[\\/].*?):(\d+)(?::\d+\)?)?$/gm);
  const place = [...places].find(([, path]) => !isHandlerFile(path) && !path.includes('node_modules'));
  return `${place ? `At ${shortPath(root, place[1])}:${place[2]}: ` : ''}${withAdvice(reason.split('\n')[0])}`;
}
