// The names of events, and what people guess that they are called.
import { Events } from 'discord.js';
import { unknownName } from '../basics/report';
import type { Rule } from '../basics/rules';
import { closestMatch, kebabCase } from '../basics/text';

const NAMES: string[] = [...Object.values(Events), 'commandFinished'];

/** Other words for discord.js's own. */
const SYNONYMS: Record<string, RegExp> = {
  add: /^(add(ed)?|created?|new|join(ed|s)?|sen[dt]|received?)$/,
  remove: /^(removed?|deleted?|leaves?|left|quit|kick(ed)?)$/,
  update: /^(updated?|edit(ed)?|changed?)$/,
  member: /^(member|user)$/,
  reaction: /^react(ion|ed)?$/,
  ban: /^ban(ned)?$/,
  message: /^(message|msg)$/,
  guild: /^(guild|server)$/,
  '': /^(on|client|bot)$/,
};

/** Guesses that are more than other words for a real name, as `wordsOf` gives them. The first match wins. */
const GUESSES: [RegExp, string][] = [
  [/^(message )?reaction( message)?$/, 'messageReactionAdd'],
  [/\bunreact/, 'messageReactionRemove'],
  [/\bunban|ban remove|remove ban/, 'guildBanRemove'],
  [/\bban\b/, 'guildBanAdd'],
  [/\bvoice\b/, 'voiceStateUpdate'],
  [/\b(boost|nickname|timeout)|member role/, 'guildMemberUpdate'],
  [/^(interaction|(button|menu|select menu|modal|slash)\b.*)$/, 'interactionCreate'],
  [/^command\b/, 'commandFinished'],
  [/^(add|welcome)$/, 'guildMemberAdd'],
  [/^(remove|goodbye)$/, 'guildMemberRemove'],
  [/^member update$/, 'guildMemberUpdate'],
  [/^(guild |direct |dm )?message$|^dm$/, 'messageCreate'],
  [/^(ready|start(ed|up)?|online|login|connect(ed)?)$/, 'clientReady'],
];

/** `on_member_join` becomes ['member', 'add']. */
function wordsOf(name: string): string[] {
  const canonical = (word: string) => Object.keys(SYNONYMS).find((key) => SYNONYMS[key].test(word)) ?? word;
  return kebabCase(name).split(/[-_]/).map(canonical).filter(Boolean);
}

/** The event that was probably meant: one from the table, or else the shortest name that has all the same words. */
function guess(name: string): string | undefined {
  const words = wordsOf(name);
  const known = GUESSES.find(([pattern]) => pattern.test(words.join(' ')))?.[1];
  const fits = NAMES.filter((real) => words.length > 0 && words.every((word) => wordsOf(real).includes(word)));
  return known ?? fits.sort((a, b) => wordsOf(a).length - wordsOf(b).length || a.length - b.length)[0];
}

export const eventName: Rule = (name, key, report) => {
  if (typeof name !== 'string') report.error(`"${key}" must be one event's name. Give each event a file of its own.`);
  else if (name === 'message') report.error('discord.js now calls this event "messageCreate".');
  else if (name === 'ready') report.warn('discord.js now calls this event "clientReady".');
  else if (!NAMES.includes(name)) {
    const meant = guess(name);
    const advice = `discord.js never emits it.${meant ? ` Did you mean "${meant}"?` : ''}`;
    // A name that is no typo may be an event that the author emits.
    report[closestMatch(name, NAMES) ? 'error' : 'warn'](unknownName('event', name, NAMES, advice));
  }
};
