// Parses a line like `/role single add role:Math user:bob` into interaction data, as Discord's app does.
import { ApplicationCommandType, ApplicationCommandOptionType as Option } from 'discord.js';
import type { SlashOption } from '../../handler/features/slash/slash-options';
import { assertFileType } from '../discord/assertions';
import type { SimulatedDiscord } from '../discord/discord';
import type { Upload } from '../discord/files';
import { getByName, InputError } from '../discord/input-error';
import { findByLocalizedName, type Localizable, localizedText } from '../discord/locales';
import { ResolvedData } from '../discord/selections';
import type { Channel, User } from '../discord/world';
import { toMentions } from './mentions';
import { registeredIn } from './visible-commands';

/** A command, a subcommand group or a subcommand. */
type CommandNode = Localizable & Pick<SlashOption, 'options'> & { id?: string };

interface SlashContext {
  discord: SimulatedDiscord;
  user: User;
  channel: Channel;
  locale: string;
  upload(name: string): Upload;
}

export interface SlashLine {
  /** The command, then its group and subcommand, as far as they are typed. */
  path: CommandNode[];
  /** What may come next: commands, subcommands or options. */
  next: (CommandNode & Partial<SlashOption>)[];
  /** Whether `next` holds options. */
  isPathComplete: boolean;
  /** Text that is neither a name nor a value. */
  unparsed: string;
  values: [SlashOption, string][];
}

export function parseSlashLine(line: string, { discord, channel, locale }: SlashContext): SlashLine {
  const path: CommandNode[] = [];
  let next: SlashLine['next'] = registeredIn(discord, channel).map((command) => ({
    id: discord.idOf(command),
    name: command.name,
    name_localizations: command.name_localizations,
    options: command.options,
  }));
  let rest = line.slice(1);
  const isPathComplete = () =>
    path.length > 0 && !next.some(({ type }) => type === Option.Subcommand || type === Option.SubcommandGroup);
  while (!isPathComplete()) {
    const [taken, word] = rest.match(/^\s*(\S*)/) ?? [''];
    const node = findByLocalizedName(next, word, locale);
    if (!node) return { path, next, isPathComplete: false, unparsed: rest.trim(), values: [] };
    path.push(node);
    next = node.options ?? [];
    rest = rest.slice(taken.length);
  }

  // A value runs up to the next `name:`, so it needs no quotes.
  const options = next as SlashOption[];
  const labels = [...rest.matchAll(/(?<=\s)([^\s:]+):/g)].flatMap(({ 0: label, 1: name, index }) => {
    const option = name === name.toLowerCase() && findByLocalizedName(options, name, locale);
    return option ? { option, index, end: index + label.length } : [];
  });
  const values = labels.map(({ option, end }, i): [SlashOption, string] => [
    option,
    rest.slice(end, labels[i + 1]?.index).trim(),
  ]);
  return { path, next, isPathComplete: true, unparsed: rest.slice(0, labels[0]?.index).trim(), values };
}

/** The data of the interaction. While an option is `focused`, the line need not be finished. */
export function toInteractionData(line: SlashLine, context: SlashContext, focused?: SlashOption): object {
  const { path, next, isPathComplete, unparsed, values } = line;
  const nameOf = (node: CommandNode) => localizedText(node, context.locale);
  const name = `/${path.map(nameOf).join(' ')}`;
  if (!isPathComplete && unparsed) {
    getByName(path.length > 0 ? 'subcommand' : 'slash command', unparsed.split(/\s/)[0], next, nameOf);
  }
  if (!isPathComplete) throw new InputError(`After ${name}, choose one of: ${next.map(nameOf).join(', ')}.`);

  const given = values.filter(([option, text]) => text || option === focused);
  const missing = next.some((option) => option.required && !given.some(([other]) => other === option));
  if (!focused && (unparsed || missing || new Set(given.map(([option]) => option)).size < given.length)) {
    const usage = next.map((option) => (option.required ? `${nameOf(option)}:…` : `[${nameOf(option)}:…]`));
    throw new InputError(`Write it like this: ${[name, ...usage].join(' ')}`);
  }

  const { world } = context.discord;
  const resolved = new ResolvedData(world, context.user, context.channel);
  let options: object[] = given.map(([option, text]) => {
    const value =
      option === focused ? { value: text, focused: true } : { value: toValue(option, text, context, resolved) };
    return { name: option.name, type: option.type, ...value };
  });
  for (const [depth, node] of path.slice(1).reverse().entries()) {
    options = [{ name: node.name, type: depth === 0 ? Option.Subcommand : Option.SubcommandGroup, options }];
  }
  return {
    id: path[0].id,
    type: ApplicationCommandType.ChatInput,
    name: path[0].name,
    options,
    resolved: resolved.data,
  };
}

function toValue(
  option: SlashOption & { file_types?: string[] },
  text: string,
  context: SlashContext,
  resolved: ResolvedData,
): unknown {
  const { discord, channel, locale } = context;
  const { world } = discord;
  const server = world.serverOf(channel);
  const roles = server?.roles ?? [];
  const checkRange = (size: number, what: string, min = -Infinity, max = Infinity) => {
    if (size < min || size > max) {
      throw new InputError(`${option.name} must be ${size < min ? `at least ${min}` : `at most ${max}`}${what}.`);
    }
  };

  if (option.choices) {
    const choice = option.choices.find(({ value }) => typeof value === 'number' && String(value) === text);
    return (
      choice ??
      findByLocalizedName(option.choices, text, locale) ??
      getByName('choice', text, option.choices, (each) => localizedText(each, locale))
    ).value;
  }
  switch (option.type) {
    case Option.User:
      return resolved.add(world.user(text));
    case Option.Role:
      return resolved.add(getByName('role', text, roles, ({ name }) => name));
    case Option.Mentionable:
      return resolved.add(
        getByName('person or role', text, [...world.users, ...roles], (each) =>
          'username' in each ? each.username : each.name,
        ),
      );
    case Option.Channel: {
      const fitting = server?.channels.filter(({ type }) => option.channel_types?.includes(type) ?? true) ?? [];
      return resolved.add(getByName('channel', text, fitting, ({ name }) => name));
    }
    case Option.Attachment: {
      const file = context.upload(text);
      assertFileType(file, option.file_types, option.name);
      return resolved.attach(discord.attach(file));
    }
    case Option.Boolean:
      return getByName('choice', text, ['true', 'false'], String) === 'true';
    case Option.Integer:
    case Option.Number: {
      const [fits, kind] =
        option.type === Option.Integer ? [Number.isSafeInteger, 'a whole number'] : [Number.isFinite, 'a number'];
      if (!fits(Number(text))) throw new InputError(`${option.name} must be ${kind}.`);
      checkRange(Number(text), '', option.min_value, option.max_value);
      return Number(text);
    }
    default:
      checkRange([...text].length, ' characters long', option.min_length, option.max_length ?? 6000);
      return toMentions(text, world, channel);
  }
}
