import { join } from 'node:path';
import { GatewayIntentBits, Partials } from 'discord.js';
import { reasonOf } from '../../basics/log';
import type { Report } from '../../basics/report';
import type { Config } from '../../basics/types/config';
import * as rule from '../checks/rules';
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
};

const id = rule.quoted(
  rule.must(
    'an ID of 17 to 20 digits (in Discord, turn on Developer Mode, then right-click > Copy ID)',
    (value) => typeof value === 'string' && /^\s*\d{17,20}\s*$/.test(value),
  ),
);

/** One or more of the names in an enum, which also has its numbers as keys. */
const namesIn = (what: string, names: object) =>
  rule.each(
    rule.oneOf(
      what,
      Object.keys(names).filter((name) => !/^\d/.test(name)),
    ),
  );

const configRules: Record<keyof Config, rule.Rule> = {
  prefix: rule.each(rule.text, { mayBeEmpty: false }),
  owners: rule.each(id),
  mentionPrefix: rule.boolean,
  suggestions: rule.boolean,
  messageContent: rule.boolean,
  intents: namesIn('intent', GatewayIntentBits),
  partials: namesIn('partial', Partials),
  testGuild: id,
};

const TOKEN = /"(discord|bot)?[_-]?token"\s*:|[\w-]{23,}\.[\w-]{6,}\.[\w-]{25,}/i;

export function readConfig(root: string, report: Report): Config {
  const text = readText(join(root, 'config.json'), report);
  if (text === undefined) return DEFAULT_CONFIG;
  // This comes first, because the other errors quote what they find.
  if (TOKEN.test(text)) {
    report.error('The token does not belong here, where git would publish it. Move it to .env, as DISCORD_TOKEN=...');
    return DEFAULT_CONFIG;
  }
  const parsed = parse(text, report);
  return parsed === undefined ? DEFAULT_CONFIG : toConfig(parsed, report);
}

export function toConfig(given: unknown, report: Report): Config {
  const errorsBefore = report.errorCount;
  if (!rule.isObject(given)) report.error('It must be an object, like { "prefix": "!" }.');
  else rule.checkKeys(given, configRules, report);
  if (report.errorCount > errorsBefore) return DEFAULT_CONFIG;

  const config: Config = { ...DEFAULT_CONFIG, ...Object(given) };
  const list = <Item>(value: Item | Item[]) => [value].flat() as Item[];
  return {
    ...config,
    prefix: list(config.prefix),
    owners: list(config.owners).map((owner) => owner.trim()),
    intents: list(config.intents),
    partials: list(config.partials),
    testGuild: config.testGuild?.trim(),
  };
}

function parse(text: string, report: Report): unknown {
  // Some editors curl quotes as they are typed, and text from a web page brings non-breaking spaces.
  const straightened = text.replace(/[“”„]/g, '"').replaceAll('\u00a0', ' ');
  try {
    return JSON.parse(text);
  } catch {}
  try {
    return parseJson(straightened);
  } catch (error) {
    report.error(`${reasonOf(error)} The smallest file is { "prefix": "!" }.`);
    return undefined;
  }
}
