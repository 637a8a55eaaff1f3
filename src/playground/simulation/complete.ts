// What Tab offers.
import { ApplicationCommandOptionType as Option } from 'discord.js';
import { CONTROLS } from './controls';
import { mentionsIn } from './mentions';
import type { Simulation, Where } from './simulation';
import { readSlashLine } from './slash-line';

/** As readline wants it: the candidates, and the end of the line that they replace. */
export type Completion = [candidates: string[], typed: string];

function startingWith(typed: string, names: string[]): Completion {
  return [[...new Set(names)].filter((name) => name.toLowerCase().startsWith(typed.toLowerCase())), typed];
}

export async function complete(line: string, simulation: Simulation, where: Where): Promise<Completion> {
  const { client, discord } = simulation;
  const { world } = discord;
  const { channel } = simulation.locate(where);
  const word = line.match(/\S*$/)?.[0] ?? '';
  const before = line.slice(0, line.length - word.length);

  if (before.trim() === ':as') {
    return startingWith(
      word,
      world.users.filter(({ bot }) => !bot).map(({ username }) => username),
    );
  }
  if (before.trim() === ':in') {
    return startingWith(word, [...world.servers.flatMap(({ channels }) => channels.map(({ name }) => name)), 'dm']);
  }
  if (line.startsWith('/')) return completeSlash(line, before, word, simulation, where);

  const prefixes = await client.prefixes.of(channel.guild_id);
  const prefix = prefixes.match(line) ?? prefixes.list[0];
  const path = before.slice(prefix.length).trim();
  const parent = client.commands.find(path);
  const children = parent?.text === '' ? parent.command.subcommands.listed : [];
  const commands = before.length > prefix.length ? children : client.commands.listed;
  const lead = prefix.slice(before.length);
  const names = commands.filter(({ inChat }) => inChat).map(({ names }) => `${lead}${names[0]} `);
  const others = [...(before ? [] : Object.keys(CONTROLS)), ...(word ? mentionsIn(world, channel).keys() : [])];
  return startingWith(word, [...names, ...others.map((name) => `${name} `)]);
}

async function completeSlash(
  line: string,
  before: string,
  word: string,
  simulation: Simulation,
  where: Where,
): Promise<Completion> {
  const { discord } = simulation;
  const { channel } = simulation.locate(where);
  const sofar = readSlashLine(before || '/', discord, channel);
  if (!sofar.complete) {
    return startingWith(word, sofar.stray ? [] : sofar.next.map(({ name }) => `${before ? '' : '/'}${name} `));
  }

  const { values, next } = readSlashLine(line, discord, channel);
  const unused = next.filter((option) => !values.some(([given]) => given === option));
  const labels = startingWith(
    word,
    unused.map(({ name }) => `${name}:`),
  );
  const [option, typed = ''] = values.at(-1) ?? [];
  if (!option || labels[0].length > 0 || !line.endsWith(typed)) return labels;
  if (option.autocomplete) {
    const suggested = (await simulation.suggestions(line, where)).map(({ value }) => String(value));
    // readline swaps the text for what all the candidates start with. With the text among them, it stays.
    const wouldLoseText = suggested.length > 1 && startingWith(typed, suggested)[0].length < suggested.length;
    return [wouldLoseText ? [typed, ...suggested] : suggested, typed];
  }

  const server = discord.world.serverOf(channel);
  const known: Partial<Record<Option, string[]>> = {
    [Option.User]: discord.world.users.map(({ username }) => username),
    [Option.Role]: server?.roles.map(({ name }) => name),
    [Option.Channel]: server?.channels.map(({ name }) => name),
    [Option.Boolean]: ['true', 'false'],
  };
  return startingWith(typed.replace(/^[@#]/, ''), option.choices?.map(({ name }) => name) ?? known[option.type] ?? []);
}
