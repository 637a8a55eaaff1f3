// Finds hard-coded Discord IDs, for the development note that suggests "playgroundIds". It scans the source of the author's
// files, because a comparison with an ID cannot be seen at run time. So it covers every use of an ID alike, and never
// reports one that a person typed or the store holds.
import { readFileSync, realpathSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import { tryOrUndefined } from '../../handler/basics/try-or-undefined';
import type { Bot, BotOptions } from '../../handler/bot/bot';
import { note } from '../../handler/diagnostics/notes';
import { shortPath } from '../../handler/loading/load-file';
import { loadedFiles } from '../../handler/loading/loaded-files';
import { blankOut } from '../../handler/loading/source-text';
import { isFixedId } from '../discord/world';
import { normalizeKey } from './playground-ids';

/** The nearby words that tell an ID's kind. `other` covers the kinds that "playgroundIds" cannot map. */
const HINTS = {
  channel: /channel|thread|categor|parent|<#/,
  role: /role|<@&/,
  owner: /owner/,
  person: /user|member|author|<@/,
  server: /guild|server/,
  other:
    /emoji|emote|react|sticker|webhook|sku|(client|app|application)[._]?id|(message|msg)(s\b|[._]?id|\s*[=:](?!>))/,
};
type Kind = keyof typeof HINTS;
const KINDS = Object.keys(HINTS) as Kind[];
const HINT = RegExp(KINDS.map((kind) => `(?<${kind}>${HINTS[kind].source})`).join('|'), 'gi');

/** The keys to suggest, in order. After these, channels and roles get numbered ones. */
const KEYS: Record<Kind, string[]> = {
  channel: ['#general', '#bots'],
  role: ['@Moderator', '@Math'],
  owner: ['owner', 'admin', 'mod'],
  person: ['alice', 'bob', 'carol', 'mod', 'admin'],
  server: ['server'],
  other: [],
};
const NUMBERED: Partial<Record<Kind, string>> = { channel: '#channel', role: '@Role' };

/** A whole string, or a mention. An ID inside a link or an emoji is neither. */
const PASTED = /(?<=['"`])\d{17,20}(?=['"`])|(?<=<(?:#|@[&!]?))\d{17,20}(?=>)/g;

/** A long list of IDs must neither slow the start nor fill the screen. */
const MAX_IDS_READ = 200;
const MAX_IDS_REPORTED = 10;

type Use = { id: string; kind: Kind };

/** Shows one development note for each of the bot's files that uses IDs which the simulation lacks. */
export function notePastedIds(bot: Bot, { starter, commands }: Pick<BotOptions, 'starter' | 'commands'>): void {
  const root = tryOrUndefined(() => realpathSync(starter.root)) ?? starter.root;
  const isIn = (folder: string, path: string) => path.startsWith(join(root, folder, sep));
  // The bots of a test file share one list of loaded files, though some are given their commands.
  const paths = loadedFiles().filter((path) => isIn('.', path) && !(commands && isIn('commands', path)));
  paths.push(join(root, 'commands', 'command-base.ts'), ...(starter.logIn ? [join(root, 'src', 'index.ts')] : []));

  const { playgroundIds, owners, ...config } = bot.config;
  const keyOf = new Map(Object.entries(playgroundIds ?? {}).map(([key, id]) => [id, key]));
  const known = new Set([...keyOf.keys(), ...owners]);
  const read = (path: string) => tryOrUndefined(() => readFileSync(path, 'utf8')) ?? '';
  const settings = [
    ...settingsIn(config, ['config']),
    ...settingsIn(process.env, ['env']),
    ...paths
      .filter((path) => path.endsWith('.json') && shortPath(root, path) !== 'config.json')
      .flatMap((path) => settingsIn(require.cache[path]?.exports, [basename(path, '.json')])),
  ];

  for (const path of paths.filter((path) => !path.endsWith('.json'))) {
    // A second "playgroundIds" in config.json would replace the first.
    const isFirst = !playgroundIds && keyOf.size === 0;
    const entries = new Set<string>();
    for (const { id, kind } of usesIn(read(path), settings)) {
      const key = known.has(id) || isFixedId(id) ? undefined : (keyOf.get(id) ?? unusedKey(kind, [...keyOf.values()]));
      if (!key || entries.size === MAX_IDS_REPORTED) continue;
      keyOf.set(id, key);
      entries.add(`"${key}": "${id}"`);
    }
    const details = { file: shortPath(root, path), about: [...entries].join(', '), isFirst };
    if (entries.size > 0) note(bot, 'pastedId', details);
  }
}

function unusedKey(kind: Kind, taken: string[]): string | undefined {
  const isFree = (key: string) => !taken.some((other) => normalizeKey(other) === normalizeKey(key));
  const numbered = NUMBERED[kind] ? taken.map((_, index) => `${NUMBERED[kind]}-${index + 1}`) : [];
  return [...KEYS[kind], ...numbered].find(isFree);
}

/** An ID that is kept outside the code, with its property path, such as config, channels, welcome. */
type Setting = { id: string; names: string[] };

function settingsIn(value: unknown, names: string[]): Setting[] {
  if (typeof value === 'string') return /^\d{17,20}$/.test(value) ? [{ id: value, names }] : [];
  if (Array.isArray(value)) return value.flatMap((item) => (typeof item === 'string' ? settingsIn(item, names) : []));
  if (typeof value !== 'object' || value === null || names.length > 4) return [];
  // Records in a list, or under IDs, are data.
  const named = Object.entries(value).filter(([name]) => /^[a-z_]\w*$/i.test(name));
  return named.flatMap(([name, item]) => settingsIn(item, [...names, name]));
}

function usesIn(source: string, settings: Setting[]): Use[] {
  // The fast path: nearly every file has no ID, and need not be scanned.
  const candidates = settings.filter(({ names }) => names.every((name) => source.includes(name)));
  if (candidates.length === 0 && !/\d{17}/.test(source)) return [];
  const code = blankOut(source, { text: false });

  const written = [...code.matchAll(PASTED)].slice(0, MAX_IDS_READ).map(({ 0: id, index }) => {
    const name = textBefore(code, index).match(/(\w+)[^\w=:]*(?::[^=]*=|[=:])$/)?.[1];
    return { id, kind: kindAt(code, index) ?? kindOfName(code, name) };
  });
  const read = candidates
    .filter(({ names }) => isRead(code, names))
    .map(({ id, names }) => ({ id, kind: hintsIn(names.join('.')).at(-1) ?? kindOfName(code, names.at(-1)) }));
  return [...written, ...read];
}

/** Whether the code reads a setting, as in `config.welcome`, or in `{ welcome } = require('../config.json')`. */
function isRead(code: string, [source, name]: string[]): boolean {
  const from = `\\b${source.replace(/\W/g, '.')}\\b`;
  return RegExp(`${from}.{0,9}\\b${name}\\b|\\b${name}\\b[^{}]*\\}\\s*(=|from).*${from}`).test(code);
}

/** The text before a value on its line. For an item of a list, that is the line which opens the list. */
function textBefore(code: string, index: number): string {
  let end = index;
  while (end > 0 && /[\s\d'"`,[]/.test(code[end - 1])) end--;
  return code.slice(code.lastIndexOf('\n', end - 1) + 1, end).slice(-200);
}

/** Infers an ID's kind from the nearest hint before `index`, or else from the last hint in the rest of its statement. */
function kindAt(code: string, index: number): Kind | undefined {
  const rest = code.slice(index, index + 200).split(/[\n;){]\s/)[0];
  return hintsIn(textBefore(code, index).split(';').at(-1)).at(-1) ?? hintsIn(rest).at(-1);
}

/** Infers an ID's kind from how the file uses its variable. With no hint at all, a channel is the likeliest. */
function kindOfName(code: string, name?: string): Kind {
  const places = name ? [...code.matchAll(RegExp(`\\b${name}\\b`, 'g'))] : [];
  return places.map(({ index }) => kindAt(code, index)).find(Boolean) ?? 'channel';
}

function hintsIn(text = ''): Kind[] {
  return [...text.matchAll(HINT)].flatMap(({ groups }) => KINDS.filter((kind) => groups?.[kind]));
}
