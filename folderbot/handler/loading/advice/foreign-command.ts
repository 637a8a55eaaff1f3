// Recognizes a command that was written for another handler, and works out all that must change for it to run here.
import { parse } from 'node:path';
import { inspect } from 'node:util';
import { ApplicationCommandOptionType, ApplicationCommandType } from 'discord.js';
import { isText, kebabCase, nearest } from '../../basics/text';
import { parseDuration } from '../../features/arguments/parse-text';
import { guardMeantBy, guardRules } from '../../features/checks/check-guards';
import { isFunction, isObject } from '../../features/checks/rules';
import { isPermission } from '../../features/guards/permissions';
import { arrange, GETS, isMisplaced, parameterSteps, parametersOf } from './parameters';

const FUNCTIONS = ['callback', 'execute', 'run', 'exec', 'messageRun', 'chatInputRun', 'interactionRun', 'handler'];
/** Keys under which some handlers keep the others. */
const GROUPS = ['config', 'conf', 'help', 'info', 'options'];
const NAMES = ['commands', 'name', 'command', 'names', 'aliases', 'alias'];
const NEEDLESS = ['category', 'group', 'module', 'type', 'example', 'examples', 'deleted', 'defer', 'options'];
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

const quote = (keys: string[]): string => new Intl.ListFormat('en-GB').format(keys.map((key) => `"${key}"`));
const asCode = (value: unknown): string =>
  Array.isArray(value) ? `[${value.map(asCode).join(', ')}]` : inspect(value, { breakLength: Infinity });

/** A copy of the options that is changed step by step, with each step written down for the author to repeat. */
class Rewrite {
  readonly steps: string[] = [];
  private readonly removed: string[] = [];

  constructor(readonly options: Record<string, unknown>) {}

  /** Gives those of the keys that were there. */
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

/** The steps, and the options as they would be afterwards. Undefined if it is one of ours with something missing. */
export function rewriteCommand(given: Record<string, unknown>, file: string, guardKeys: string[]) {
  const key = FUNCTIONS.find((key) => isFunction(given[key]));
  if (!key) return undefined;
  const source = String(given[key]);
  const isNamed = [...NAMES, ...GROUPS, 'data'].some((key) => given[key]);
  if (key === 'callback' && !isNamed && !isMisplaced(source, GETS.callback)) return undefined;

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
  // Many handlers name a command after its file.
  const name = kebabCase(parse(file).name);
  (isSlash ? asSlashCommand : asChatCommand)(rewrite, key, name);
  rewriteGuards(rewrite, guardKeys);
  rewrite.remove(NEEDLESS);
  return { steps: rewrite.finish(), options };
}

/** For a file that exports only a function, or a class with one: what to export instead, if it is a command at all. */
export function rewriteFunction(path: string, exported: object): string | undefined {
  const method = FUNCTIONS.map((key) => Object(exported).prototype?.[key]).find(isFunction);
  const source = String(method ?? exported);
  const roles = parametersOf(source).given.map(({ role }) => role);
  const name = asCode(kebabCase(parse(path).name));
  const isChat = roles.includes('message');
  if (!isChat && !roles.includes('interaction')) return undefined;

  const [key, start] = isChat
    ? (['callback', `commands: ${name}`] as const)
    : (['execute', `data: { name: ${name}, description: ${name} }`] as const);
  const { given, isBag } = parametersOf(source);
  const { list } = arrange(source, given, GETS[key], isBag);
  return [
    'It is written for another command handler. Make this its export, with the code of its function in place of the dots:',
    `export default { ${start}, async ${key}(${list.join(', ')}) { … } };`,
    ...parameterSteps(source, GETS[key], key).slice(1),
    ...(method ? ["Write its options beside those, and its guards too, as in permissions: 'BanMembers'."] : []),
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
  // It often starts with the command's name, which the bot puts there by itself.
  const expected = isText(usage) && !options.expectedArgs && usage.match(/[<[(].*/)?.[0];
  if (expected) rewrite.replace(['usage'], 'expectedArgs', expected);
  if (args === true && !options.minArgs) rewrite.replace(['args'], 'minArgs', 1);
  else if (!isObject(args) && !isFunction(args)) rewrite.remove(['args']);
  rewrite.remove(slash === 'both' ? ['usage', 'slash'] : ['usage']);
  rewrite.rename(key, 'callback');
  rewrite.steps.push(...parameterSteps(String(options.callback), GETS.callback, 'callback'));
}

/** It uses the interaction, and so becomes a command in the style of the discord.js guide. */
function asSlashCommand(rewrite: Rewrite, key: string, fileName: string): void {
  const { options } = rewrite;
  const flags = options.ephemeral ? "{ flags: 'Ephemeral' }" : '';
  if (!options.data) gatherData(rewrite, fileName);
  else if (!Object(options.data).name) {
    options.data = { ...options.data, name: fileName };
    rewrite.steps.push(`In "data", add name: ${asCode(fileName)}`);
  }
  rewrite.remove(isFunction(options.autocomplete) ? CHAT_ONLY : [...CHAT_ONLY, 'autocomplete']);
  rewrite.rename(key, 'execute');
  for (const name of ['execute', 'autocomplete'].filter((name) => options[name])) {
    rewrite.steps.push(...parameterSteps(String(options[name]), GETS.execute, name));
  }

  const source = String(options.execute);
  const { name = 'interaction' } = parametersOf(source).given.find(({ role }) => role === 'interaction') ?? {};
  if (/\.(reply|deferReply|showModal)\(/.test(source)) return;
  // Its handler deferred for it, or sent what it returned.
  if (/\.(followUp|editReply)\(/.test(source))
    rewrite.steps.push(`Start "execute" with await ${name}.deferReply(${flags});`);
  else if (/(return|=>)\s*['"`]/.test(source))
    rewrite.steps.push(`Send its answer with ${name}.reply(…): what it returns is ignored.`);
}

function gatherData(rewrite: Rewrite, fileName: string): void {
  const { options } = rewrite;
  const type = numberOf(options.type, ApplicationCommandType);
  const isMenu = type === ApplicationCommandType.User || type === ApplicationCommandType.Message;
  if (!options.name) rewrite.replace([], 'name', [options.commands].flat().find(isText) ?? fileName);
  if (isMenu) rewrite.remove(['description']);
  else if (!options.description) rewrite.replace([], 'description', options.name);
  if (isMenu && type !== options.type) rewrite.replace(['type'], 'type', type);

  const changes = new Set<string>();
  if (Array.isArray(options.options)) options.options = asDiscordSpells(options.options, changes);
  rewrite.steps.push(...[...changes].map((change) => `In "options", change ${change}`));
  const keys = Object.keys(options).filter((key) => IN_DATA.test(key) || (key === 'type' && isMenu));
  options.data = Object.fromEntries(keys.map((key) => [key, options[key]]));
  rewrite.steps.push(`Move ${quote(rewrite.take(keys))} into data: { … }`);
}

/** discord.js 13 had names for types, as in 'SUB_COMMAND'. */
function numberOf(type: unknown, types: object): unknown {
  const name = typeof type === 'string' && nearest(type, Object.keys(types));
  return name ? Reflect.get(types, name) : type;
}

/** Slash options as Discord takes them: with numbers for types, and min_value for minValue. */
function asDiscordSpells(options: unknown[], changes: Set<string>): object[] {
  const respell = ([key, value]: [string, unknown]) => {
    const snake = kebabCase(key).replaceAll('-', '_');
    if (/^[a-z]/.test(key) && snake !== key) changes.add(`${key} to ${snake}`);
    if (key === 'options' && Array.isArray(value)) return [key, asDiscordSpells(value, changes)];
    const number = key === 'type' ? numberOf(value, ApplicationCommandOptionType) : value;
    if (number !== value) changes.add(`type: ${asCode(value)} to type: ${number}`);
    return [snake, number];
  };
  return options.map((option) => Object.fromEntries(Object.entries(Object(option)).map(respell)));
}

/** Only what surely means the same is renamed. Any other guard stays, and the usual checks refuse it. */
function rewriteGuards(rewrite: Rewrite, guardKeys: string[]): void {
  for (const [key, value] of Object.entries(rewrite.options)) {
    const ours = guardMeantBy(key);
    if (!ours || guardKeys.includes(key) || key === 'permissionError') continue;
    const isOurs = key in guardRules;
    const list = [value].flat();
    const isSwitch = /only|^(owner|dev|nsfw|disabled)/i.test(key);
    const isOff = key === 'enabled' ? value === true : value === false && isSwitch && !isOurs;
    const seconds = ours === 'cooldown' && secondsIn(value);
    const meansTheSame =
      (/permissions$/i.test(ours) && list.every(isPermission)) ||
      (/^(required_?)?roles?$/i.test(key) && list.every(isText)) ||
      (/Only$/.test(ours) && isSwitch && value === true);
    if (isOff || list.every((item) => item === '' || item === null)) rewrite.remove([key]);
    else if (!isOurs && ours in rewrite.options) continue;
    else if (seconds && (seconds !== value || !isOurs)) rewrite.replace([key], 'cooldown', seconds);
    else if (meansTheSame && !isOurs) rewrite.rename(key, ours);
  }
}

/** Other handlers write '5s', or count in milliseconds. */
function secondsIn(value: unknown): number {
  if (typeof value === 'string') return Number(parseDuration(value)) / 1000;
  return typeof value !== 'number' ? 0 : value >= 1000 && value % 500 === 0 ? value / 1000 : value;
}
