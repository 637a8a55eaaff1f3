// Detects parameters in the wrong order by their names, and works out the fix.
import { Events } from 'discord.js';
import { blankOut } from '../loading/source-text';

/** What each of an author's functions is called with. */
export const SIGNATURES = {
  callback: ['message', 'args', 'text', 'bot'],
  check: ['message', 'bot', 'command'],
  execute: ['interaction', 'bot'],
  job: ['bot', 'data'],
};

const SYNONYMS: Record<string, string> = { msg: 'message', arguments: 'args', client: 'bot', inter: 'interaction' };

/** Only a command is ever passed one object. A reaction has a `message`, and a job's data may be anything. */
const isCommandSignature = (signature: string[]): boolean =>
  [SIGNATURES.callback, SIGNATURES.check, SIGNATURES.execute].includes(signature);

interface Parameter {
  /** As it is written, with any default value. */
  code: string;
  name: string;
  /** The name, normalized to the one in SIGNATURES if it is a synonym. */
  role: string;
}

/** The top-level, comma-separated items inside the first pair of brackets. */
function itemsIn(source: string): string[] {
  const code = blankOut(source, { text: true });
  const items: string[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of code.matchAll(/[()[\]{},]/g)) {
    if ('([{'.includes(token) && depth++ === 0) start = index + 1;
    else if (')]}'.includes(token) ? --depth === 0 : token === ',' && depth === 1) {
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

/** Parses a function's parameters. For a destructured context object, as in `({ message, args })`, returns its keys. */
export function parametersOf(
  source: string,
  signature = SIGNATURES.callback,
): { given: Parameter[]; isContextObject: boolean } {
  const bareParameter = source.match(/^(?:async\s+)?([\w$]+)\s*=>/)?.[1];
  const items = bareParameter ? [bareParameter] : itemsIn(source);
  const keys = items[0]?.startsWith('{') ? itemsIn(items[0]).map((item) => item.split(/\s*:\s*/)) : [];
  const isContextObject =
    isCommandSignature(signature) &&
    keys.some(([key]) => /^(message|msg|interaction|args|text|instance|prefix)$/.test(key));
  const given = isContextObject
    ? keys.map(([key, name = key]) => toParameter(name, key))
    : items.map((item) => toParameter(item));
  // (c, m, a) and (c, i) are short for the client, and then a message or an interaction.
  const [first, second] = given;
  const subject =
    second && Object.entries({ m: 'message', i: 'interaction' }).find((pair) => pair.includes(second.role));
  if (subject && /^[bc]$/.test(first.role)) [first.role, second.role] = ['bot', subject[1]];
  return { given, isContextObject };
}

const countUses = (source: string, name: string): number =>
  blankOut(source, { text: true }).split(RegExp(`(?<![\\w$]|[^.]\\.)${name.replaceAll('$', '\\$')}(?![\\w$])`)).length -
  1;

/** Whether a parameter's name shows that it expects another value than it gets. An unknown name proves nothing. */
export function isMisplaced(source: string, signature: string[]): boolean {
  const { given, isContextObject } = parametersOf(source, signature);
  const roles = given.map(({ role }) => role);
  if (isContextObject || roles.some((role, index) => role === 'bot' && signature[index] !== 'bot')) return true;
  if (signature === SIGNATURES.job) return ['data', 'message', 'interaction'].includes(roles[0]);
  return signature === SIGNATURES.callback && (roles[0] === 'args' || roles[0] === 'text');
}

/** What a function is called with, as a parameter list. `clientReady` brings the bot twice, and once is enough. */
export const formatSignature = (signature: string[]): string => `(${[...new Set(signature)].join(', ')})`;

/** The change, if any, that gives each parameter its value. It is spelt out only where every name that is used is known. */
export function parameterSteps(source: string, signature: string[], key: string): string[] {
  const { given, isContextObject } = parametersOf(source, signature);
  const matches = signature.map((value) => given.find(({ role }) => role === value));
  const isUsed = ({ name }: Parameter) => !name || countUses(source, name) > 1;
  if (given.some((parameter) => isUsed(parameter) && !matches.includes(parameter))) {
    return [
      `Make the parameters of "${key}" fit ${formatSignature(signature)}, where bot is the client. Nothing else is passed.`,
    ];
  }
  if (!isContextObject && matches.every((parameter, index) => !parameter || parameter === given[index])) return [];

  // A filler must not take a name that the function uses for something else.
  const placeholder = (value: string) => (countUses(source, value) > 0 ? `_${value}` : value);
  const needed = signature.slice(0, matches.findLastIndex(Boolean) + 1);
  return [
    `Write the parameters of "${key}" as ${formatSignature(needed.map((value, at) => matches[at]?.code ?? placeholder(value)))}`,
  ];
}

/** The events that bring more than one value, or none. The first match wins. */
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
export function eventSignature(event: string): string[] | undefined {
  if (![...Object.values(Events), 'ready', 'commandFinished'].includes(event)) return undefined;
  const subject = event.match(/member|message|interaction|channel|role|guild/gi)?.at(-1) ?? 'value';
  const values = EVENT_VALUES.find(([pattern]) => pattern.test(event))?.[1] ?? subject.toLowerCase();
  return [...values.split(' ').filter(Boolean), 'bot'];
}
