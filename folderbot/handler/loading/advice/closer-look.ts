// While developing: notes on files that load, but will not do what their author meant.
import { readFileSync } from 'node:fs';
import type { Report } from '../../basics/report';
import { isText } from '../../basics/text';
import { isFunction, isObject } from '../../features/checks/rules';
import { blankOut } from '../source-text';
import { rewriteListener } from './foreign-listener';
import { GETS, isMisplaced, keysIn, parameterSteps, parametersOf, valuesOf } from './parameters';

type Options = Record<string, unknown>;

const childrenOf = ({ subcommands }: Options): Options[] => [subcommands].flat().filter(isObject);

function atFunction(options: Options, key: string, gets: string[], report: Report, about = key): void {
  const source = isFunction(options[key]) && String(options[key]);
  if (!source || !isMisplaced(source, gets)) return;
  report.note('parameters', { about, key, gets, steps: parameterSteps(source, gets, key) });
}

/** A command, its subcommands, or a folder's defaults. */
export function atCommand(options: Options, report: Report): void {
  atFunction(options, 'callback', GETS.callback, report, `callback ${options.commands}`);
  atFunction(options, 'check', GETS.check, report, `check ${options.commands}`);
  for (const key of options.data ? ['execute', 'autocomplete'] : []) atFunction(options, key, GETS.execute, report);
  atArguments(options, report);
  atGuards(options, report);
  for (const about of [options.commands].flat().filter(isText))
    if (/.,./.test(about)) report.note('commaInName', { about });
  for (const child of childrenOf(options)) atCommand(child, report);
}

/** A callback that looks for its input where it is not. */
function atArguments({ args, callback, commands }: Options, report: Report): void {
  const source = String(callback);
  if (!isFunction(callback) || isFunction(args) || isMisplaced(source, GETS.callback)) return;
  const [, second, third] = parametersOf(source).given;
  const asked = second?.code.startsWith('{') ? keysIn(second.code).filter((key) => /^[a-z]/i.test(key)) : [];
  const about = String(commands);
  if (!isObject(args)) {
    if (asked.some((name) => !(name in Array.prototype))) report.note('argsUndeclared', { about, names: asked });
    return;
  }
  const names = Object.keys(args);
  const isList =
    second?.code.startsWith('[') || (second?.name && source.includes(`${second.name}[0]`) && !names.includes('0'));
  const isSpread = second?.name === names[0] && third && third.name === names[1] && third.name !== 'text';
  if (isList || isSpread || asked.some((name) => !names.includes(name))) report.note('argsByName', { about, names });
}

function atGuards({ check, cooldown }: Options, report: Report): void {
  const source = isFunction(check) ? String(check) : '';
  const hasBody = /^[^{]*(\)|=>)\s*\{/.test(source) && source.endsWith('}');
  if (hasBody && !/\b(return|throw)\b|\[native code\]/.test(source)) report.note('checkReturnsNothing');
  // A whole number of quarter hours was surely meant.
  const seconds = Number(Object(cooldown).seconds ?? cooldown);
  if (seconds % 1000 === 0 && seconds % 900 !== 0) report.note('cooldownInMilliseconds', { about: String(seconds) });
}

export function atListener(options: Options, event: string, key: string, report: Report): void {
  const gets = valuesOf(event);
  if (gets) atFunction(options, key, gets, report);
}

export function atJob(options: Options, report: Report): void {
  atFunction(options, 'callback', GETS.job, report);
}

/** A file of the events/ at the top that is left alone. */
export function atBystander(path: string, report: Report): void {
  const fix = rewriteListener(path, readFileSync(path, 'utf8'));
  if (fix) report.note('foreignListener', { fix });
}

const KEYS = ['commands', 'data', 'event', 'name', 'every', 'at'];
const workOf = ({ callback, execute, subcommands }: Options): unknown => callback ?? execute ?? subcommands;
const allWorkOf = (options: Options): unknown[] => [workOf(options), ...childrenOf(options).flatMap(allWorkOf)];

/** Of each file, only one export is loaded. Another may be right, as some command's subcommand. */
export function atFiles(files: { here: Report; exported: unknown; options: unknown; source: string }[]): void {
  const used = new Set(files.flatMap(({ options }) => allWorkOf(Object(options))));
  for (const { here, exported, source } of files) {
    for (const [about, value] of Object.entries(Object(exported))) {
      const isWhole = isObject(value) && workOf(value) && KEYS.some((key) => key in value);
      if (isWhole && !used.has(workOf(value))) here.note('secondExport', { about: `"${about}"` });
    }
    // One that replaces the first, or is not exported at all, shows only in the text.
    const starts = /^(module\.exports\s*=|export default\b|define(Command|Event|Job)\()/gm;
    const count = (text: string) => text.match(starts)?.length ?? 0;
    if (count(source) > 1 && count(blankOut(source, { text: true })) > 1) {
      here.note('secondExport', { about: 'one of the two in it' });
    }
    atStoreCalls(source, here);
  }
}

/** A variable that is given what the store promises, and is never waited for. */
function atStoreCalls(source: string, report: Report): void {
  if (!source.includes('.store.')) return;
  const code = blankOut(source, { text: true });
  for (const [, about] of code.matchAll(/\b(?:const|let|var) (\w+) = [\w.]+\.store\.(?:get|list)\b/g)) {
    // Passed on or returned, it may be waited for elsewhere.
    const isWaitedFor = RegExp(
      `await ${about}\\b|\\b${about}\\.then\\b|(return |[(,[]\\s*)${about}\\s*[,)\\];}\\n]|\\.then\\(`,
    );
    if (!isWaitedFor.test(code)) report.note('notAwaited', { about });
  }
}
