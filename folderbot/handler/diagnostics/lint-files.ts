// Dev mode: notes on files that load, but will not do what their author meant.

import { readFileSync } from 'node:fs';
import type { LoadResult } from '../basics/diagnostics';
import type { Report } from '../basics/report';
import { fieldsOf, isFunction, isObject } from '../basics/rules';
import { isText } from '../basics/text';
import { lacksExtension, MEANT_AS_CODE } from '../loading/file-names';
import { listenerKeys } from '../loading/load-events';
import { blankOut } from '../loading/source-text';
import { rewriteListener } from './foreign-listener';
import { noteOnLoad } from './notes';
import { eventSignature, isMisplaced, keysIn, parameterSteps, parametersOf, SIGNATURES } from './parameters';

type Options = Record<string, unknown>;

const childrenOf = ({ subcommands }: Options): Options[] => [subcommands].flat().filter(isObject);

function lintParameters(options: Options, key: string, signature: string[], report: Report, about = key): void {
  const source = isFunction(options[key]) && String(options[key]);
  if (!source || !isMisplaced(source, signature)) return;
  noteOnLoad(report, 'parameters', { about, key, signature, steps: parameterSteps(source, signature, key) });
}

/** A command, its subcommands, or a folder's defaults. */
function lintCommand(options: Options, report: Report): void {
  lintParameters(options, 'callback', SIGNATURES.callback, report, `callback ${options.commands}`);
  lintParameters(options, 'check', SIGNATURES.check, report, `check ${options.commands}`);
  for (const key of options.data ? ['execute', 'autocomplete'] : [])
    lintParameters(options, key, SIGNATURES.execute, report);
  lintArguments(options, report);
  lintGuards(options, report);
  for (const about of [options.commands].flat().filter(isText))
    if (/.,./.test(about)) noteOnLoad(report, 'commaInName', { about });
  for (const child of childrenOf(options)) lintCommand(child, report);
}

/** A callback that looks for its input where it is not. */
function lintArguments({ args, callback, commands }: Options, report: Report): void {
  const source = String(callback);
  if (!isFunction(callback) || isFunction(args) || isMisplaced(source, SIGNATURES.callback)) return;
  const [, second, third] = parametersOf(source).given;
  const destructured = second?.code.startsWith('{') ? keysIn(second.code).filter((key) => /^[a-z]/i.test(key)) : [];
  const about = String(commands);
  if (!isObject(args)) {
    if (destructured.some((name) => !(name in Array.prototype)))
      noteOnLoad(report, 'argsUndeclared', { about, names: destructured });
    return;
  }
  const names = Object.keys(args);
  const isList =
    second?.code.startsWith('[') || (second?.name && source.includes(`${second.name}[0]`) && !names.includes('0'));
  const isSpread = second?.name === names[0] && third && third.name === names[1] && third.name !== 'text';
  if (isList || isSpread || destructured.some((name) => !names.includes(name)))
    noteOnLoad(report, 'argsByName', { about, names });
}

function lintGuards({ check, cooldown }: Options, report: Report): void {
  const source = isFunction(check) ? String(check) : '';
  const hasBody = /^[^{]*(\)|=>)\s*\{/.test(source) && source.endsWith('}');
  if (hasBody && !/\b(return|throw)\b|\[native code\]/.test(source)) noteOnLoad(report, 'checkReturnsNothing');
  // A whole number of quarter hours was surely meant.
  const seconds = Number(fieldsOf(cooldown).seconds ?? cooldown);
  if (seconds % 1000 === 0 && seconds % 900 !== 0)
    noteOnLoad(report, 'cooldownInMilliseconds', { about: String(seconds) });
}

export function lintOptions(kind: 'command' | 'listener' | 'job', options: Options, report: Report): void {
  if (kind === 'command') lintCommand(options, report);
  else if (kind === 'job') lintParameters(options, 'callback', SIGNATURES.job, report);
  else {
    const [eventKey, callbackKey] = listenerKeys(options);
    const signature = eventSignature(String(options[eventKey]));
    if (signature) lintParameters(options, callbackKey, signature, report);
  }
}

/** A file that is not loaded: for its extension, or because it is in the top events/ and is no listener. */
export function lintUnloadedFile(path: string, report: Report): void {
  if (lacksExtension(path)) noteOnLoad(report, 'badExtension');
  const fix = MEANT_AS_CODE.test(path) && rewriteListener(path, readFileSync(path, 'utf8'));
  if (fix) noteOnLoad(report, 'foreignListener', { fix });
}

const KEYS = ['commands', 'data', 'event', 'name', 'every', 'at'];
const implementationOf = ({ callback, execute, subcommands }: Options): unknown => callback ?? execute ?? subcommands;
const allImplementationsOf = (options: Options): unknown[] => [
  implementationOf(options),
  ...childrenOf(options).flatMap(allImplementationsOf),
];

/** Of each file, only one export is loaded. Another may be right, as some command's subcommand. */
export function lintFiles(files: LoadResult[]): void {
  const used = new Set(files.flatMap(({ options }) => allImplementationsOf(fieldsOf(options))));
  for (const { path, report: here, exported } of files) {
    const source = readFileSync(path, 'utf8');
    for (const [about, value] of Object.entries(fieldsOf(exported))) {
      const isDefinition = isObject(value) && implementationOf(value) && KEYS.some((key) => key in value);
      if (isDefinition && !used.has(implementationOf(value))) noteOnLoad(here, 'secondExport', { about: `"${about}"` });
    }
    // One that replaces the first, or is not exported at all, shows only in the text.
    const starts = /^(module\.exports\s*=|export default\b|define(Command|Event|Job)\()/gm;
    const count = (text: string) => text.match(starts)?.length ?? 0;
    if (count(source) > 1 && count(blankOut(source, { text: true })) > 1) {
      noteOnLoad(here, 'secondExport', { about: 'one of the two in it' });
    }
    lintStoreCalls(source, here);
  }
}

/** Finds a variable that holds a promise from the store, and is never awaited. */
function lintStoreCalls(source: string, report: Report): void {
  if (!source.includes('.store.')) return;
  const code = blankOut(source, { text: true });
  for (const [, about] of code.matchAll(/\b(?:const|let|var) (\w+) = [\w.]+\.store\.(?:get|list)\b/g)) {
    // Passed on or returned, it may be waited for elsewhere.
    const isAwaited = RegExp(
      `await ${about}\\b|\\b${about}\\.then\\b|(return |[(,[]\\s*)${about}\\s*[,)\\];}\\n]|\\.then\\(`,
    );
    if (!isAwaited.test(code)) noteOnLoad(report, 'notAwaited', { about });
  }
}
