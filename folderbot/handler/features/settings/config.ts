import { join } from 'node:path';
import { GatewayIntentBits, Partials } from 'discord.js';
import { isLanguageCode } from '../../basics/locales';
import { errorMessage } from '../../basics/log';
import type { Report } from '../../basics/report';
import * as rule from '../../basics/rules';
import { closestMatch } from '../../basics/text';
import { tryOrUndefined } from '../../basics/try-or-undefined';
import type { Config } from '../../basics/types/config';
import { parseJson } from './read-json';
import { readText } from './read-text';

export const DEFAULT_CONFIG: Config = {
  prefix: ['!'],
  owners: [],
  mentionPrefix: true,
  suggestions: false,
  messageContent: true,
  intents: [],
  partials: [],
  languages: ['en'],
};

const ID_DESCRIPTION = 'an ID of 17 to 20 digits (in Discord, turn on Developer Mode, then right-click > Copy ID)';
const id = rule.quoted(
  rule.must(ID_DESCRIPTION, (value) => typeof value === 'string' && /^\s*\d{17,20}\s*$/.test(value)),
);

/** An enum also has its numbers as keys. */
const namesIn = (names: object) => Object.keys(names).filter((name) => !/^\d/.test(name));

const configRules: Record<keyof Config, rule.Rule> = {
  prefix: rule.each(rule.text, { mayBeEmpty: false }),
  owners: rule.each(id),
  mentionPrefix: rule.boolean,
  suggestions: rule.boolean,
  messageContent: rule.boolean,
  intents: rule.each(rule.oneOf('intent', namesIn(GatewayIntentBits))),
  partials: rule.each(rule.oneOf('partial', namesIn(Partials))),
  languages: rule.each(rule.must('the code of a language, like "es" or "pt-BR"', isLanguageCode), {
    mayBeEmpty: false,
  }),
  testGuild: id,
  playgroundIds: idsByName,
};

/** The names are left to the simulation, which a live bot does not load. */
function idsByName(value: unknown, key: string, report: Report): void {
  const mustBeObject = rule.must('an object, like { "#welcome": "987654321098765432" }', rule.isObject);
  if (!rule.isObject(value)) return void mustBeObject(value, key, report);
  const here = report.at(`In "${key}"`);
  const names = new Map<string, string>();
  for (const [name, given] of Object.entries(value)) {
    id(given, name, here);
    if (typeof given !== 'string') continue;
    const first = names.get(given.trim());
    if (first) here.error(`"${first}" and "${name}" have the same ID. Each needs its own.`);
    else names.set(given.trim(), name);
  }
}

/** A bot's token has a short middle part, unlike the keys of other services. */
const TOKEN = /[\w-]{23,}\.[\w-]{6,7}\.[\w-]{25,}/;
const TOKEN_KEY = /^(discord|bot)?[_-]?token$/i;

export function readConfig(root: string, report: Report): Config {
  const text = readText(join(root, 'config.json'), report);
  if (text === undefined) return DEFAULT_CONFIG;
  try {
    // This comes first, because the other errors quote what they find.
    const given = TOKEN.test(text) ? { token: true } : parse(text);
    if (!Object.keys(rule.fieldsOf(given)).some((key) => TOKEN_KEY.test(key))) return toConfig(given, report);
    report.error('The token does not belong here, where git would publish it. Move it to .env, as DISCORD_TOKEN=...');
  } catch (error) {
    report.error(`${errorMessage(error)} The smallest file is { "prefix": "!" }.`);
  }
  return DEFAULT_CONFIG;
}

export function toConfig(given: unknown, report: Report): Config {
  const errorsBefore = report.errorCount;
  if (!rule.isObject(given)) report.error('It must be an object, like { "prefix": "!" }.');
  else checkSettings(given, report);
  if (report.errorCount > errorsBefore) return DEFAULT_CONFIG;

  const config: Config = { ...DEFAULT_CONFIG, ...rule.fieldsOf(given) };
  return {
    ...config,
    prefix: [config.prefix].flat(),
    owners: [config.owners].flat().map((owner) => owner.trim()),
    intents: [config.intents].flat(),
    partials: [config.partials].flat(),
    languages: [...new Set([config.languages].flat())],
    testGuild: config.testGuild?.trim(),
    ...(config.playgroundIds && {
      playgroundIds: Object.fromEntries(Object.entries(config.playgroundIds).map(([name, id]) => [name, id.trim()])),
    }),
  };
}

/** Any other key is the author's own, and so never an error. */
function checkSettings(given: Record<string, unknown>, report: Report): void {
  const settings = Object.keys(configRules) as (keyof Config)[];
  for (const key of settings) if (given[key] !== undefined) configRules[key](given[key], key, report);
  for (const key of Object.keys(given)) {
    const meant = closestMatch(key, settings);
    if (meant && meant !== key) report.warn(`The bot itself does not read "${key}". Did you mean "${meant}"?`);
  }
}

function parse(text: string): unknown {
  // Some editors curl quotes as they are typed, and text from a web page brings non-breaking spaces.
  return tryOrUndefined(() => JSON.parse(text)) ?? parseJson(text.replace(/[“”„]/g, '"').replaceAll('\u00a0', ' '));
}
