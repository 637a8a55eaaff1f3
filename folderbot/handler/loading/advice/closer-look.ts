// While developing: notes on files that load, but will not do what their author meant.
import { readFileSync } from 'node:fs';
import type { Report } from '../../basics/report';
import { isFunction, isObject } from '../../features/checks/rules';
import { blankOut } from '../source-text';
import { rewriteListener } from './foreign-listener';
import { GETS, isMisplaced, parameterSteps, valuesOf } from './parameters';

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
  for (const child of childrenOf(options)) atCommand(child, report);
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
export function atExports(files: { here: Report; exported: unknown; options: unknown; source: string }[]): void {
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
  }
}
