// Tab completion for controls, chat commands, mentions and slash commands.
import { ApplicationCommandOptionType as Option } from 'discord.js';
import { InputError } from '../discord/input-error';
import { localizedText } from '../discord/locales';
import { CONTROLS } from './controls';
import { lastLabel } from './labels';
import { mentionsIn } from './mentions';
import type { Where } from './place';
import type { Simulation } from './simulation';
import { parseSlashLine } from './slash-line';
import { visibleTo } from './visible-commands';

export interface Candidate {
  text: string;
  /** May be empty. */
  description: string;
}

/** The candidates, and the end of the line that each would replace. */
export interface Completions {
  items: Candidate[];
  typed: string;
}

function startingWith(typed: string, candidates: (Candidate | string)[]): Completions {
  const all = candidates.map((each) => (typeof each === 'string' ? { text: each, description: '' } : each));
  const distinct = [...new Map(all.map((each) => [each.text, each])).values()];
  return { items: distinct.filter(({ text }) => text.toLowerCase().startsWith(typed.toLowerCase())), typed };
}

/** Completes the last label of a comma-separated list. */
export function completeLabels(text: string, labels: string[]): Completions {
  return startingWith(lastLabel(text), labels);
}

export async function completeLine(line: string, simulation: Simulation, where: Where): Promise<Completions> {
  try {
    const [, name = '', text = ''] = line.match(/^(:\w+)\s+(.*)/) ?? [];
    const control = CONTROLS[name];
    const labels = !(name === ':rightclick' && / @\S*$/.test(text)) && control?.completions?.(simulation, where, text);
    if (labels) return startingWith(control.completedPart?.(text) ?? text, labels);

    const word = line.match(/\S*$/)?.[0] ?? '';
    const before = line.slice(0, line.length - word.length);
    return await (line.startsWith('/') ? completeSlash : completeChat)(before, word, simulation, where);
  } catch (error) {
    if (error instanceof InputError) return { items: [], typed: '' };
    throw error;
  }
}

async function completeChat(before: string, word: string, simulation: Simulation, where: Where): Promise<Completions> {
  const { client, discord } = simulation;
  const { channel } = simulation.locate(where);
  const prefixes = await client.prefixes.of(channel.guild_id);
  const prefix = prefixes.match(before + word) ?? prefixes.list[0];
  const parent = client.commands.find(before.slice(prefix.length).trim());
  const children = parent?.text === '' ? parent.command.subcommands.listed : [];
  const commands = before.length > prefix.length ? children : client.commands.listed;
  const lead = prefix.slice(before.length);
  return startingWith(word, [
    ...commands
      .filter(({ inChat }) => inChat)
      .map(({ names, description }) => ({ text: `${lead}${names[0]} `, description })),
    ...(before ? [] : Object.entries(CONTROLS).map(([name, { description }]) => ({ text: `${name} `, description }))),
    ...(word ? [...mentionsIn(discord.world, channel).keys()].map((name) => `${name} `) : []),
  ]);
}

async function completeSlash(before: string, word: string, simulation: Simulation, where: Where): Promise<Completions> {
  const line = before + word;
  const person = simulation.person(where);
  const { discord, channel, locale } = person;
  const parsed = parseSlashLine(before || '/', person);
  if (!parsed.isPathComplete) {
    const next = before ? parsed.next : visibleTo(person);
    const nodes = next.map((node) => ({
      text: `${before ? '' : '/'}${localizedText(node, locale)} `,
      description: localizedText(node, locale, 'description'),
    }));
    return startingWith(word, parsed.unparsed ? [] : nodes);
  }

  const { values, next } = parseSlashLine(line, person);
  const unused = next.filter((option) => !values.some(([given]) => given === option));
  const labels = startingWith(
    word,
    unused.map((option) => ({
      text: `${localizedText(option, locale)}:`,
      description: `${localizedText(option, locale, 'description')}${option.required ? '' : ' (optional)'}`,
    })),
  );
  const [option, typed = ''] = values.at(-1) ?? [];
  if (!option || labels.items.length > 0 || !line.endsWith(typed)) return labels;
  if (option.autocomplete) {
    const suggested = await simulation.suggestions(line, where);
    const items = suggested.map(({ name, value }) => ({
      text: `${value}`,
      description: name === `${value}` ? '' : name,
    }));
    return { items, typed };
  }

  const server = discord.world.serverOf(channel);
  const people = discord.world.users.map(({ username }) => username);
  const roles = server?.roles.map(({ name }) => name) ?? [];
  const known: Partial<Record<Option, string[]>> = {
    [Option.User]: people,
    [Option.Role]: roles,
    [Option.Mentionable]: [...people, ...roles],
    [Option.Channel]: server?.channels.map(({ name }) => name),
    [Option.Boolean]: ['true', 'false'],
  };
  return startingWith(
    typed.replace(/^[@#]/, ''),
    option.choices?.map((choice) => localizedText(choice, locale)) ?? known[option.type] ?? [],
  );
}
