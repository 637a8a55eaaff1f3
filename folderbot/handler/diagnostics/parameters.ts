// Tells from the names of a function's parameters whether they stand where their values arrive, and how to put them right.
import { Events } from 'discord.js';
import { blankOut } from '../loading/source-text';

/** What each of an author's functions is called with. */
export const GETS = {
  callback: ['message', 'args', 'text', 'bot'],
  check: ['message', 'bot', 'command'],
  execute: ['interaction', 'bot'],
  job: ['bot', 'data'],
};

const SYNONYMS: Record<string, string> = { msg: 'message', arguments: 'args', client: 'bot', inter: 'interaction' };

/** Only a command is ever passed one object. A reaction has a `message`, and a job's data may be anything. */
const isCommands = (gets: string[]): boolean => [GETS.callback, GETS.check, GETS.execute].includes(gets);

interface Parameter {
  /** As it is written, with any default value. */
  code: string;
  name: string;
  /** Our word for it, if there is one. */
  role: string;
}

/** The parts of a list that starts at the first bracket. */
function itemsIn(source: string): string[] {
  const code = blankOut(source, { text: true });
  const items: string[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: sign, index } of code.matchAll(/[()[\]{},]/g)) {
    if ('([{'.includes(sign) && depth++ === 0) start = index + 1;
    else if (')]}'.includes(sign) ? --depth === 0 : sign === ',' && depth === 1) {
      items.push(blankOut(source.slice(start, index), { text: false }).trim());
      start = index + 1;
      if (depth === 0) break;
    }
  }
  return items.filter(Boolean);
}

/** The keys that a parameter like `{ a, b: other, c = 1 }` asks for. */
export const keysIn = (code: string): string[] => itemsIn(code).map((item) => item.replace(/\s*[:=][\s\S]*/, ''));

function toParameter(written: string, key?: string): Parameter {
  // The compiler turns a `client` that hides another into `client2`.
  const code = written.replace(/^(client|bot|message|msg|args|interaction)\d\b/, '$1');
  const name = code.match(/^[\w$]+/)?.[0] ?? '';
  const word = (key ?? name).replace(/^_+/, '').toLowerCase();
  return { code, name, role: Object.hasOwn(SYNONYMS, word) ? SYNONYMS[word] : word };
}

/** Those of a function's source. Where a handler passes one object, as in `({ message, args })`, they are its keys. */
export function parametersOf(source: string, gets = GETS.callback): { given: Parameter[]; isBag: boolean } {
  const lone = source.match(/^(?:async\s+)?([\w$]+)\s*=>/)?.[1];
  const items = lone ? [lone] : itemsIn(source);
  const keys = items[0]?.startsWith('{') ? itemsIn(items[0]).map((item) => item.split(/\s*:\s*/)) : [];
  const isBag =
    isCommands(gets) && keys.some(([key]) => /^(message|msg|interaction|args|text|instance|prefix)$/.test(key));
  const given = isBag
    ? keys.map(([key, name = key]) => toParameter(name, key))
    : items.map((item) => toParameter(item));
  // (c, m, a) and (c, i) are short for the client, and then a message or an interaction.
  const [first, second] = given;
  const subject =
    second && Object.entries({ m: 'message', i: 'interaction' }).find((pair) => pair.includes(second.role));
  if (subject && /^[bc]$/.test(first.role)) [first.role, second.role] = ['bot', subject[1]];
  return { given, isBag };
}

const timesIn = (source: string, name: string): number =>
  blankOut(source, { text: true }).split(RegExp(`(?<![\\w$]|[^.]\\.)${name.replaceAll('$', '\\$')}(?![\\w$])`)).length -
  1;

/** Whether a name shows that it is meant for another value than it gets. An unusual name shows nothing. */
export function isMisplaced(source: string, gets: string[]): boolean {
  const { given, isBag } = parametersOf(source, gets);
  const roles = given.map(({ role }) => role);
  if (isBag || roles.some((role, index) => role === 'bot' && gets[index] !== 'bot')) return true;
  if (gets === GETS.job) return ['data', 'message', 'interaction'].includes(roles[0]);
  return gets === GETS.callback && (roles[0] === 'args' || roles[0] === 'text');
}

/** What a function is called with, as a parameter list. `clientReady` brings the bot twice, and once is enough. */
export const listOf = (gets: string[]): string => `(${[...new Set(gets)].join(', ')})`;

/** The change, if any, that gives each parameter its value. It is spelt out only where every name that is used is known. */
export function parameterSteps(source: string, gets: string[], key: string): string[] {
  const { given, isBag } = parametersOf(source, gets);
  const places = gets.map((value) => given.find(({ role }) => role === value));
  const isUsed = ({ name }: Parameter) => !name || timesIn(source, name) > 1;
  if (given.some((parameter) => isUsed(parameter) && !places.includes(parameter))) {
    return [`Make the parameters of "${key}" fit ${listOf(gets)}, where bot is the client. Nothing else is passed.`];
  }
  if (!isBag && places.every((parameter, index) => !parameter || parameter === given[index])) return [];

  // A filler must not take a name that the function uses for something else.
  const filler = (value: string) => (timesIn(source, value) > 0 ? `_${value}` : value);
  const needed = gets.slice(0, places.findLastIndex(Boolean) + 1);
  return [
    `Write the parameters of "${key}" as ${listOf(needed.map((value, at) => places[at]?.code ?? filler(value)))}`,
  ];
}

/** The events that bring more than one value, or none. The first that fits is the answer. */
const EVENT_VALUES: [RegExp, string][] = [
  [/^channelPinsUpdate$/, 'channel date'],
  [/^guildAuditLogEntryCreate$/, 'entry guild'],
  [/^guildMembersChunk$/, 'members guild chunk'],
  [/^guildScheduledEventUser/, 'event user'],
  [/^(guildSoundboardSoundsUpdate|soundboardSounds|threadListSync)$/, 'all guild'],
  [/^invalidated$/, ''],
  [/^messageDeleteBulk$/, 'messages channel'],
  [/^messagePollVote/, 'answer userId'],
  [/^messageReaction(Add|Remove)$/, 'reaction user details'],
  [/^messageReactionRemoveAll$/, 'message reactions'],
  [/^shard(Disconnect|Error)$/, 'reason shardId'],
  [/^shard(Ready|Resume)$/, 'shardId details'],
  [/^threadCreate$/, 'thread isNew'],
  [/^threadMembersUpdate$/, 'added removed thread'],
  [/^(?!applicationCommandPermissions|guildIntegrations|webhooks?Update|voiceServer).*Update$/, 'before after'],
  [/^(clientReady|ready)$/, 'bot'],
];

/** What a listener is called with: the event's values, and then the bot. An author's own event may bring any. */
export function valuesOf(event: string): string[] | undefined {
  if (![...Object.values(Events), 'ready', 'commandFinished'].includes(event)) return undefined;
  const subject = event.match(/member|message|interaction|channel|role|guild/gi)?.at(-1) ?? 'value';
  const values = EVENT_VALUES.find(([pattern]) => pattern.test(event))?.[1] ?? subject.toLowerCase();
  return [...values.split(' ').filter(Boolean), 'bot'];
}
