// Composable validators for an author's objects: commands, arguments, listeners, jobs and config.json.
import { inspect } from 'node:util';
import { type Report, unknownName } from './report';
import { closestMatch, isText, shorten } from './text';

export type Rule = (value: unknown, key: string, report: Report) => void;
export type Rules = Record<string, Rule>;

export const isWord = (value: unknown): boolean => isText(value) && !/\s/.test(value);
export const isFunction = (value: unknown): boolean => typeof value === 'function';
export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
/** For reading an author's value before it is validated. Each field is `unknown`, and a primitive has none. */
export const fieldsOf = (value: unknown): Record<string, unknown> =>
  (typeof value === 'object' || typeof value === 'function') && value !== null
    ? (value as Record<string, unknown>)
    : {};
export const isWhole = (value: unknown, min: number): boolean => Number.isInteger(value) && Number(value) >= min;

export function must(expected: string, predicate: (value: unknown) => unknown): Rule {
  return (value, key, report) => {
    if (!predicate(value)) {
      report.error(`"${key}" must be ${expected}, not ${shorten(inspect(value, { breakLength: Infinity }), 60)}.`);
    }
  };
}

export const anything: Rule = () => {};
export const boolean = must('true or false', (value) => typeof value === 'boolean');
export const string = must('text in quotes', (value) => typeof value === 'string');
export const text = must('text that is not empty', isText);
export const callable = must('a function', isFunction);
export const whole = (min: number): Rule => must(`a whole number, ${min} or more`, (value) => isWhole(value, min));

export const orUnlimited =
  (rule: Rule): Rule =>
  (value, key, report) =>
    value === Infinity || rule(value, key, report);

export function oneOf(what: string, names: readonly string[]): Rule {
  return (value, _, report) => names.includes(value as string) || report.error(unknownName(what, value, [...names]));
}

/** One value or a list of them, each following the rule. */
export function each(rule: Rule, { mayBeEmpty = true } = {}): Rule {
  return (value, key, report) => {
    if (!mayBeEmpty && Array.isArray(value) && value.length === 0) {
      report.error(`"${key}" is an empty list. Put something in it.`);
    }
    for (const item of Array.isArray(value) ? value : [value]) rule(item, key, report);
  };
}

/** Wraps a rule for a string, with a specific error for an ID that was written as a number. */
export function quoted(rule: Rule): Rule {
  return (value, key, report) => {
    if (typeof value !== 'number') return rule(value, key, report);
    report.error(`"${key}" has a number. Put an ID in quotes: as a number, it loses its last digits.`);
  };
}

export function object(rules: Rules, onUnknown?: UnknownKey): Rule {
  return (value, key, report) => {
    if (isObject(value)) checkKeys(value, rules, report.at(`In "${key}"`), onUnknown);
    else must('an object in { }', isObject)(value, key, report);
  };
}

/** Reports a key that resembles no real one. */
export type UnknownKey = (key: string, report: Report) => void;
export const ignoredKey: UnknownKey = (key, report) => report.warn(`Unknown key "${key}" is ignored.`);
export const forbiddenKey: UnknownKey = (key, report) => report.error(`Unknown key "${key}". Remove it.`);

export function checkKeys(
  options: Record<string, unknown>,
  rules: Rules,
  report: Report,
  onUnknown = ignoredKey,
): void {
  const known = Object.keys(rules);
  for (const key of known) if (options[key] !== undefined) rules[key](options[key], key, report);
  for (const key of Object.keys(options).filter((key) => !known.includes(key))) {
    if (closestMatch(key, known)) report.error(unknownName('key', key, known));
    else onUnknown(key, report);
  }
}
