// Recognizes a command that was written for another handler, and works out all that must change for it to run here.

import { parse } from 'node:path';
import { inspect } from 'node:util';
import { ApplicationCommandType } from 'discord.js';
import type { Report } from '../basics/report';
import { fieldsOf, isFunction, isObject } from '../basics/rules';
import { isText } from '../basics/text';
import { guardMeantBy, guardRules } from '../features/checks/check-guards';
import { isPermission } from '../features/guards/permissions';
import { isMisplaced, parameterSteps, parametersOf, SIGNATURES } from './parameters';

const FUNCTIONS = ['callback', 'execute', 'run', 'exec', 'messageRun', 'chatInputRun', 'interactionRun', 'handler'];
/** Keys under which some handlers keep the others. */
const GROUPS = ['config', 'conf', 'help', 'info', 'options'];
const NAMES = ['commands', 'name', 'command', 'names', 'aliases', 'alias'];
const UNUSED_KEYS = ['category', 'group', 'module', 'type', 'example', 'examples', 'defer', 'options'];
const CHAT_ONLY = [
  ...NAMES,
  'description',
  'usage',
  'expectedArgs',
  'minArgs',
  'maxArgs',
  'args',
  'slash',
  'ephemeral',
];
const IN_DATA = /^(name|description|options|nsfw|contexts|dm_permission|integration_types|\w+_localizations)$/;

const MENU_TYPES = new Map<unknown, number>([
  ['USER', ApplicationCommandType.User],
  ['MESSAGE', ApplicationCommandType.Message],
]);

/** Many handlers name a command after its file. */
const nameOf = (file: string): string => parse(file).name.toLowerCase();
const quote = (keys: string[]): string => new Intl.ListFormat('en-GB').format(keys.map((key) => `"${key}"`));
const asCode = (value: unknown): string =>
  Array.isArray(value) ? `[${value.map(asCode).join(', ')}]` : inspect(value, { breakLength: Infinity });

/** A copy of the options that is changed step by step, with each step written down for the author to repeat. */
class Rewrite {
  readonly steps: string[] = [];
  private readonly removed: string[] = [];

  constructor(readonly options: Record<string, unknown>) {}

  /** Deletes the keys, and returns those that were present. */
  take(keys: string[]): string[] {
    const present = keys.filter((key) => key in this.options);
    for (const key of present) delete this.options[key];
    return present;
  }

  remove(keys: string[]): void {
    this.removed.push(...this.take(keys));
  }

  rename(from: string, to: string): void {
    if (from === to) return;
    this.options[to] = this.options[from];
    this.steps.push(`Rename ${quote(this.take([from]))} to "${to}".`);
  }

  replace(keys: string[], key: string, value: unknown): void {
    const old = this.take(keys);
    this.options[key] = value;
    this.steps.push(`${old.length > 0 ? `Replace ${quote(old)} with` : 'Add'} ${key}: ${asCode(value)}`);
  }

  finish(): string[] {
    return this.removed.length > 0 ? [...this.steps, `Remove ${quote(this.removed)}.`] : this.steps;
  }
}

/** The converted options go on through the usual checks, so that the author hears of all mistakes at once. */
export function convertForeignCommand(
  given: Record<string, unknown>,
  file: string,
  guardKeys: string[],
  report: Report,
): object {
  const rewrite = rewriteCommand(given, file, guardKeys);
  if (!rewrite?.steps.length) return given;
  const heading = 'It is written for another command handler. Make all of these changes:';
  // A single step, such as "name" for "commands", is as likely a guess at this handler.
  report.error(rewrite.steps.length > 1 ? [heading, ...rewrite.steps].join('\n  - ') : rewrite.steps[0]);
  return rewrite.options;
}

/** The steps, and the options as they would be afterwards. Undefined for a native command with a key missing. */
function rewriteCommand(given: Record<string, unknown>, file: string, guardKeys: string[]) {
  const key = FUNCTIONS.find((key) => isFunction(given[key]));
  if (!key) return undefined;
  const source = String(given[key]);
  const isNamed = [...NAMES, ...GROUPS, 'data'].some((key) => given[key]);
  if (key === 'callback' && !isNamed && !isMisplaced(source, SIGNATURES.callback)) return undefined;

  const rewrite = new Rewrite({ ...given, [key]: given[key] });
  const { options } = rewrite;
  for (const group of GROUPS.filter((group) => isObject(given[group]))) {
    rewrite.take([group]);
    Object.assign(options, given[group]);
    rewrite.steps.push(`Move the keys of "${group}" out, beside "${key}".`);
  }
  const roles = parametersOf(source).given.map(({ role }) => role);
  const looksSlash = options.data || Array.isArray(options.options) || typeof options.type === 'number';
  const isSlash = !roles.includes('message') && (roles.includes('interaction') || Boolean(looksSlash));
  (isSlash ? asSlashCommand : asChatCommand)(rewrite, key, nameOf(file));
  rewriteGuards(rewrite, guardKeys);
  rewrite.remove(UNUSED_KEYS);
  return { steps: rewrite.finish(), options };
}

/** For a file that exports only a function, or a class with one: what to export instead, if it is a command at all. */
export function rewriteFunction(path: string, exported: object): string | undefined {
  const method = FUNCTIONS.map((key) => fieldsOf(fieldsOf(exported).prototype)[key]).find(isFunction);
  const source = String(method ?? exported);
  const roles = parametersOf(source).given.map(({ role }) => role);
  const name = asCode(nameOf(path));
  const isChat = roles.includes('message');
  if (!isChat && !roles.includes('interaction')) return undefined;

  const [key, start] = isChat
    ? (['callback', `commands: ${name}`] as const)
    : (['execute', `data: { name: ${name}, description: ${name} }`] as const);
  return [
    `It is written for another command handler. Export an object, with its function in place of the dots: { ${start}, ${key}: … }`,
    ...parameterSteps(source, SIGNATURES[key], key),
    ...(method
      ? ['Turn its method into a function that does without "this", and put its options and guards beside it.']
      : []),
    'If it is a helper, start its name with _.',
  ].join('\n  ');
}

function asChatCommand(rewrite: Rewrite, key: string, fileName: string): void {
  const { options } = rewrite;
  const { args, usage, slash, commands, name, command, names } = options;
  const unnamed = (commands ?? name ?? command ?? names) ? [] : [fileName];
  const all = [...new Set([...unnamed, ...NAMES.flatMap((key) => options[key]).filter(isText)])];
  if (!commands || NAMES.filter((key) => key in options).length > 1) {
    rewrite.replace(NAMES, 'commands', all.length === 1 ? all[0] : all);
  }
  if (isText(usage) && !options.expectedArgs) {
    rewrite.rename('usage', 'expectedArgs');
    rewrite.steps.push('If "expectedArgs" starts with the prefix or the name of the command, take those out.');
  }
  if (args === true && !options.minArgs) rewrite.replace(['args'], 'minArgs', 1);
  if (slash === 'both') rewrite.replace(['slash'], 'slash', true);
  rewrite.remove(typeof args === 'boolean' ? ['usage', 'args'] : ['usage']);
  rewrite.rename(key, 'callback');
  const source = String(options.callback);
  if (key !== 'callback' || isMisplaced(source, SIGNATURES.callback))
    rewrite.steps.push(...parameterSteps(source, SIGNATURES.callback, 'callback'));
}

/** It uses the interaction, and so becomes a `{ data, execute }` command. */
function asSlashCommand(rewrite: Rewrite, key: string, fileName: string): void {
  const { options } = rewrite;
  if (options.ephemeral) rewrite.steps.push("To keep its answer private, give it flags: 'Ephemeral'.");
  if (!options.data) gatherData(rewrite, fileName);
  else if (!fieldsOf(options.data).name) {
    options.data = { ...options.data, name: fileName };
    rewrite.steps.push(`In "data", add name: ${asCode(fileName)}`);
  }
  rewrite.remove(isFunction(options.autocomplete) ? CHAT_ONLY : [...CHAT_ONLY, 'autocomplete']);
  rewrite.rename(key, 'execute');
  for (const name of ['execute', 'autocomplete'].filter((name) => options[name])) {
    rewrite.steps.push(...parameterSteps(String(options[name]), SIGNATURES.execute, name));
  }
  if (!/\.(reply|deferReply|showModal)\(/.test(String(options.execute)))
    rewrite.steps.push('Have it call reply() or deferReply() itself: nothing defers for it, or sends what it returns.');
}

function gatherData(rewrite: Rewrite, fileName: string): void {
  const { options } = rewrite;
  const type = MENU_TYPES.get(options.type) ?? options.type;
  const isMenu = type === ApplicationCommandType.User || type === ApplicationCommandType.Message;
  if (!options.name) rewrite.replace([], 'name', [options.commands].flat().find(isText) ?? fileName);
  if (isMenu) rewrite.remove(['description']);
  else if (!options.description) rewrite.replace([], 'description', options.name);
  if (isMenu && type !== options.type) rewrite.replace(['type'], 'type', type);

  // discord.js 13 had names for types, and its own spelling of keys.
  if (/\btype: '|\b[a-z]+[A-Z]\w*: /.test(inspect(options.options, { depth: 6 }))) {
    rewrite.steps.push(
      `Write "options" as Discord does: each type as ApplicationCommandOptionType's number, and keys like min_value for minValue.`,
    );
    options.options = [];
  }
  const keys = Object.keys(options).filter((key) => IN_DATA.test(key) || (key === 'type' && isMenu));
  options.data = Object.fromEntries(keys.map((key) => [key, options[key]]));
  rewrite.steps.push(`Move ${quote(rewrite.take(keys))} into data: { … }`);
}

/** Only what surely means the same is renamed. Any other guard stays, and the usual checks refuse it. */
function rewriteGuards(rewrite: Rewrite, guardKeys: string[]): void {
  for (const [key, value] of Object.entries(rewrite.options)) {
    const equivalent = guardMeantBy(key);
    if (!equivalent || guardKeys.includes(key) || key === 'permissionError') continue;
    const isNative = key in guardRules;
    const list = [value].flat();
    const isSwitch = /only|^(owner|dev|nsfw|disabled)/i.test(key);
    const isOff = key === 'enabled' ? value === true : value === false && isSwitch && !isNative;
    const meansTheSame =
      (/permissions$/i.test(equivalent) && list.every(isPermission)) ||
      (/^(required_?)?roles?$/i.test(key) && list.every(isText)) ||
      (/Only$/.test(equivalent) && isSwitch && value === true);
    if (isOff || list.every((item) => item === '' || item === null)) rewrite.remove([key]);
    else if (meansTheSame && !isNative && !(equivalent in rewrite.options)) rewrite.rename(key, equivalent);
  }
}
