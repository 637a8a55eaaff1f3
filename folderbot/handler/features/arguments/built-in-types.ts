import {
  ApplicationCommandType,
  type Awaitable,
  Constants,
  type GuildTextBasedChannel,
  ApplicationCommandOptionType as Option,
  type VoiceBasedChannel,
} from 'discord.js';
import { type Messages, messages } from '../../basics/messages';
import type { Stop } from '../../basics/stop';
import { stripInvisible } from '../../basics/text';
import type { Bot, Command } from '../../basics/types/bot';
import type { CommandMessage } from '../../basics/types/message';
import { type Failure, fail, isFailure, type Outcome } from './failure';
import * as text from './parsers';
import * as resolve from './resolvers';
import { phraseOf, type Serialized, SIGN, textIf, UNRESTORABLE } from './serialize';

/** The native form of a type in a slash command. Whatever is picked there still goes through `cast`. */
export interface SlashType {
  type: Option;
  choices?: { name: string; value: string }[];
  channel_types?: readonly number[];
  min_value?: number;
  max_value?: number;
  min_length?: number;
  max_length?: number;
}

/** Everything about one type of argument: how to read it, how to speak of it, and how Discord shows it. */
export interface ArgumentType<Value = unknown> {
  cast: (message: CommandMessage, phrase: string) => Awaitable<Value | Failure | Stop | null | undefined>;
  /** The same as `cast`, for a type that needs nothing but the phrase. */
  parse?: (phrase: string) => unknown;
  /** Makes a value again of what a button carried, where `cast` could not. It gives undefined to leave that to `cast`. */
  restore?: (message: CommandMessage, serialized: Serialized) => unknown;
  /** Whether each of its values is sure to come back the same. That is not known of an author's function. */
  lossless?: boolean;
  /** What it takes, in the language of the use that is running. */
  readonly expected: string;
  /** Plain text if absent. */
  slash?: SlashType;
  /** What someone right-clicks to give it, if anything. */
  target?: ApplicationCommandType.User | ApplicationCommandType.Message;
  /** What a `range` around this type measures. */
  scale?: 'value' | 'length' | 'duration';
  /** Whether it reads a duration, whatever it then makes of it. One of those may be several words. */
  readsDuration?: boolean;
}

type Traits = Pick<ArgumentType, 'parse' | 'restore' | 'slash' | 'scale' | 'target' | 'readsDuration'>;
type Cast<Value> = (message: CommandMessage, phrase: string) => Awaitable<Outcome<Value>>;
type Kind = Exclude<keyof Messages['expected'], 'anyOf' | 'allOf' | 'range' | 'length'>;

/** A type is made once and serves every language, so what it expects is worded each time that is read. */
export function expecting<Value>(wording: () => string, type: Omit<ArgumentType<Value>, 'expected'>) {
  return Object.defineProperty(type, 'expected', { enumerable: true, get: wording }) as ArgumentType<Value>;
}

function found<Value>(cast: Cast<Value>, kind: Kind, traits?: Traits): ArgumentType<Value> {
  return expecting(() => messages.expected[kind], { cast, lossless: true, ...traits });
}

function parsed<Value>(parse: (text: string) => Outcome<Value>, kind: Kind, traits?: Traits): ArgumentType<Value> {
  return found((_, phrase) => parse(phrase), kind, { parse, ...traits });
}

function castNumber({ slash, click }: CommandMessage, phrase: string): Outcome<number> {
  return text.parseNumber(phrase, click ? click.isModalSubmit() : !slash);
}

/** For a type whose value is a number: how to read that number's digits. */
function fromNumber(parse: (digits: string) => Outcome<number>): Traits {
  return {
    restore(_, serialized) {
      const digits = textIf(SIGN.number, serialized);
      return digits === undefined ? undefined : (parse(digits) ?? fail());
    },
  };
}

async function restoreMembers(message: CommandMessage, serialized: Serialized): Promise<unknown> {
  if (!Array.isArray(serialized)) return undefined;
  const members = await Promise.all(serialized.map((id) => resolve.findMember(message, phraseOf(id))));
  return members.some(isFailure) ? (members.find(isFailure) ?? fail()) : members;
}

async function findCommand({ client, guild }: CommandMessage, typed: string): Promise<Command | undefined> {
  const phrase = stripInvisible(typed).trim();
  const { commands, prefixes } = client as Bot;
  const prefix = (await prefixes.of(guild?.id)).match(phrase) ?? (phrase.startsWith('/') ? '/' : '');
  const match = commands.find(phrase) ?? commands.find(phrase.slice(prefix.length).trim());
  return match?.text === '' ? match.command : undefined;
}

const TEXT: Traits = { slash: { type: Option.String }, scale: 'length' };
const PERSON: Traits = { slash: { type: Option.User }, target: ApplicationCommandType.User };
const FILE: Traits = { slash: { type: Option.Attachment }, restore: () => UNRESTORABLE };
const TEXT_CHANNELS = Constants.GuildTextBasedChannelTypes.filter(
  (type) => !Constants.VoiceBasedChannelTypes.includes(type as number),
);

function channels<Channel extends GuildTextBasedChannel | VoiceBasedChannel>(kind: Kind, types: readonly number[]) {
  return found((message, phrase) => resolve.findChannel<Channel>(message, phrase, types), kind, {
    slash: { type: Option.Channel, channel_types: types },
  });
}

/** A new row here is a new type everywhere: in chat, in slash commands, in help and in the callback's types. */
export const builtInTypes = {
  string: parsed((phrase) => phrase || undefined, 'text', TEXT),
  lowercase: parsed((phrase) => phrase.toLowerCase() || undefined, 'text', TEXT),
  uppercase: parsed((phrase) => phrase.toUpperCase() || undefined, 'text', TEXT),
  number: found(castNumber, 'number', {
    parse: text.parseNumber,
    slash: { type: Option.Number },
    scale: 'value',
    ...fromNumber((digits) => text.parseNumber(digits, false)),
  }),
  integer: parsed(text.parseInteger, 'integer', { slash: { type: Option.Integer }, scale: 'value' }),
  bigint: parsed(text.parseBigint, 'integer'),
  boolean: parsed(text.parseBoolean, 'boolean', { slash: { type: Option.Boolean } }),
  url: parsed(text.parseUrl, 'url'),
  date: parsed(text.parseDate, 'date'),
  duration: parsed(text.parseDuration, 'duration', {
    scale: 'duration',
    readsDuration: true,
    ...fromNumber((digits) => text.parseDuration(`${digits}ms`)),
  }),
  color: parsed(
    text.parseColor,
    'color',
    fromNumber((digits) => text.parseColor(Number(digits).toString(16).padStart(6, '0'))),
  ),
  user: found(resolve.findUser, 'user', PERSON),
  member: found(resolve.findMember, 'member', PERSON),
  members: found(resolve.findMembers, 'members', { restore: restoreMembers }),
  role: found(resolve.findRole, 'role', { slash: { type: Option.Role } }),
  channel: found(resolve.findChannel, 'channel', {
    slash: { type: Option.Channel },
  }),
  textChannel: channels<GuildTextBasedChannel>('textChannel', TEXT_CHANNELS),
  voiceChannel: channels<VoiceBasedChannel>('voiceChannel', Constants.VoiceBasedChannelTypes),
  emoji: found(resolve.findEmoji, 'emoji'),
  message: found(resolve.findMessage, 'message', {
    target: ApplicationCommandType.Message,
    restore: (message, serialized) => resolve.findMessage(message, textIf(SIGN.message, serialized) ?? ''),
  }),
  attachment: found((message, id) => resolve.attachmentsOf(message).get(id), 'attachment', FILE),
  command: found(findCommand, 'command'),
};

/** The same as `type.cast`, for what a button carried. */
export async function restore(type: ArgumentType, message: CommandMessage, serialized: Serialized): Promise<unknown> {
  const value = await type.restore?.(message, serialized);
  return value ?? (Array.isArray(serialized) ? UNRESTORABLE : type.cast(message, phraseOf(serialized)));
}

/** Such a type is offered the IDs of the message's files instead of phrases. */
export function takesFile(type: ArgumentType): boolean {
  return type.slash?.type === Option.Attachment;
}
