import { explainer } from '../../basics/diagnostics';
import type { Report } from '../../basics/report';
import * as rule from '../../basics/rules';
import { foldCase, isText } from '../../basics/text';
import type { CommandDefinition, Defaults } from '../commands/command-options';
import { checkTranslations } from '../languages/check-translations';
import { args, argumentDefaults, argumentRules, flags, MISPLACED } from './check-arguments';
import { checkUndefinedGuards, guardRules, OWN_GUARD, rejectGuardLikeKeys } from './check-guards';

const defaultsRules: Record<keyof Defaults, rule.Rule> = { ...guardRules, argumentDefaults };

const name = rule.must('a name with no spaces, or a list of them', rule.isWord);

const booleanOrOnly = rule.must("true, false or 'only'", (value) => typeof value === 'boolean' || value === 'only');

const commandRules: Record<keyof CommandDefinition, rule.Rule> = {
  ...defaultsRules,
  commands: rule.each(name, { mayBeEmpty: false }),
  description: rule.string,
  hidden: rule.boolean,
  expectedArgs: rule.string,
  minArgs: rule.whole(0),
  maxArgs: (value, key, report) => value === null || rule.orUnlimited(rule.whole(0))(value, key, report),
  args,
  separator: rule.must('text that is not empty', (value) => typeof value === 'string' && value),
  flags,
  optionFlags: flags,
  slash: booleanOrOnly,
  clickable: booleanOrOnly,
  contextMenu: rule.must(
    'a name of 1 to 32 characters, with no space at either end',
    (value) => isText(value) && value === value.trim() && [...value].length <= 32,
  ),
  ephemeral: rule.boolean,
  editable: rule.boolean,
  trigger: rule.must('a RegExp or a function', (value) => value instanceof RegExp || rule.isFunction(value)),
  translations: rule.must("an object, like { es: { name: 'sumar' } }", rule.isObject),
  callback: rule.callable,
  subcommands: rule.must('a list of commands', Array.isArray),
};

/** Keys that are each fine, but cannot work together, and keys that are needed. */
const CONFLICTS: [(options: CommandDefinition) => unknown, string][] = [
  [({ commands }) => commands === undefined, `It has no name. Add one, as in commands: 'ping'.`],
  [
    ({ callback, subcommands }) => callback === undefined && !subcommands?.length,
    `It does nothing. Add a callback, as in callback: () => 'Pong!'.`,
  ],
  [
    ({ minArgs = 0, maxArgs }) => typeof maxArgs === 'number' && maxArgs >= 0 && minArgs > maxArgs,
    '"minArgs" is more than "maxArgs", so no input could fit. Change one.',
  ],
  [
    ({ args, minArgs, maxArgs }) => args && (minArgs ?? maxArgs) !== undefined,
    '"args" counts the input by itself. Remove "minArgs" and "maxArgs".',
  ],
  [
    ({ args, flags, optionFlags }) => (flags || optionFlags) && typeof args !== 'function',
    `"flags" and "optionFlags" are for an "args" function. In an "args" object, write silent: { match: 'flag' }.`,
  ],
  [
    ({ slash, clickable, trigger }) => trigger && [slash, clickable].includes('only'),
    `A "trigger" needs the chat form. Write true instead of 'only'.`,
  ],
  [
    ({ clickable, contextMenu, callback, subcommands }) => (clickable || contextMenu) && !callback && subcommands,
    'A click needs a callback to run. Put "clickable" or "contextMenu" on each subcommand, beside its callback.',
  ],
];

const unknownCommandKey = rejectGuardLikeKeys((key, report) => {
  if (Object.hasOwn(argumentRules, key)) report.warn(`"${key}" is ignored here. ${MISPLACED}`);
  else explainer().unknownKey('command', key, report);
}, OWN_GUARD);

const lostGuard = (key: string): string =>
  `"${key}" was a guard key of your own, but its row is gone, so it would guard nothing.
  Copy that row from the earlier command-base.ts into "guards" in commands/command-base.ts, or remove the key here.`;

/** A key in the table of guards takes any value, unless there is a rule for it. */
const withCustomGuards = (keys: string[], rules: rule.Rules): rule.Rules => ({
  ...Object.fromEntries(keys.map((key) => [key, rule.anything])),
  ...rules,
});

/** The command names that are taken, each with the file that took it. */
export type Names = Map<string, string>;

/** Reports all that is wrong with a command, and registers its names. Returns whether it can be built. */
export function checkCommand(
  options: unknown,
  report: Report,
  context: { names: Names; owner: string; guardKeys: string[]; wasGuard(key: string): boolean },
): options is CommandDefinition {
  if (!rule.isObject(options)) {
    report.error('A command must be an object, as in defineCommand({ commands, callback }).');
    return false;
  }
  const errorsBefore = report.errorCount;
  rule.checkKeys(options, withCustomGuards(context.guardKeys, commandRules), report, (key) =>
    context.wasGuard(key) ? report.error(lostGuard(key)) : unknownCommandKey(key, report),
  );
  checkUndefinedGuards(options, context.guardKeys, report);
  for (const [applies, advice] of CONFLICTS) if (applies(options as unknown as CommandDefinition)) report.error(advice);
  if (rule.isObject(options.translations)) checkTranslations(options, commandRules.contextMenu, report);

  for (const name of new Set([options.commands].flat().filter(isText).map(foldCase))) {
    if (/^[!/]./.test(name)) report.warn(`The name "${name}" seems to include a prefix. Leave that out.`);
    const owner = context.names.get(name);
    if (owner) report.error(`The name "${name}" is already used by ${owner}. Rename one of them.`);
    else context.names.set(name, context.owner);
  }
  const siblings = { ...context, names: new Map(), owner: 'another subcommand' };
  for (const [index, child] of (Array.isArray(options.subcommands) ? options.subcommands : []).entries()) {
    checkCommand(child, report.at(`Subcommand "${[child?.commands ?? index + 1].flat()[0]}"`), siblings);
  }
  return report.errorCount === errorsBefore;
}

export function checkDefaults(options: unknown, report: Report, guardKeys: string[]): options is Defaults {
  if (!rule.isObject(options) || options instanceof Promise) {
    report.error('Defaults must be an object, as in defineDefaults({ guildOnly: true }).');
    return false;
  }
  const errorsBefore = report.errorCount;
  const onlyGuards: rule.UnknownKey = (key) =>
    report.error(`Unknown key "${key}". This file holds only guards and "argumentDefaults".${OWN_GUARD}`);
  rule.checkKeys(
    options,
    withCustomGuards(guardKeys, defaultsRules),
    report,
    rejectGuardLikeKeys(onlyGuards, OWN_GUARD),
  );
  checkUndefinedGuards(options, guardKeys, report);
  return report.errorCount === errorsBefore;
}
