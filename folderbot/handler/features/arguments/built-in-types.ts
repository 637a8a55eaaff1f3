import {
  ApplicationCommandType,
  type Awaitable,
  Constants,
  type GuildBasedChannel,
  type GuildTextBasedChannel,
  ApplicationCommandOptionType as Option,
  type VoiceBasedChannel,
} from 'discord.js';
import { type Messages, messages } from '../../basics/messages';
import type { Stop } from '../../basics/stop';
import { stripInvisible } from '../../basics/text';
import type { Bot, Command } from '../../basics/types/bot';
import type { CommandMessage } from '../../basics/types/message';
import { type Failure, fail, isFailure, type ParseResult } from './failure';
import * as text from './parsers';
import * as resolve from './resolvers';
import { NOT_DESERIALIZABLE } from './round-trip';
import { phraseOf, type Serialized, SIGIL, textAfter } from './serialize';

/** A type's option in a slash command. The option's value still goes through `cast`. */
export interface SlashType {
  type: Option;
  choices?: { name: string; value: string }[];
  channel_types?: readonly number[];
  min_value?: number;
  max_value?: number;
  min_length?: number;
  max_length?: number;
}

/** An argument type: its parser, its description in error messages, and its slash option. */
export interface ArgumentType<Value = unknown> {
  cast: (message: CommandMessage, phrase: string) => Awaitable<Value | Failure | Stop | null | undefined>;
  /** A synchronous `cast`, for a type that needs nothing but the phrase. */
  parse?: (phrase: string) => unknown;
  /** Rebuilds a value from a button where `cast` could not, or returns undefined to use `cast`. See round-trip.ts. */
  deserialize?: (message: CommandMessage, serialized: Serialized) => unknown;
  /** Whether all its values are known to survive serialization. That is never known of an author's function. */
  lossless?: boolean;
  /** What it accepts, such as "a number", in the current language. */
  readonly expected: string;
  /** A string option if absent. */
  slash?: SlashType;
  /** The kind of context menu whose target it accepts, if any. */
  target?: ApplicationCommandType.User | ApplicationCommandType.Message;
  /** What a `range` around this type measures. */
  scale?: 'value' | 'length' | 'duration';
  /** Whether it parses a duration, even if it then transforms it. A duration may span several words. */
  readsDuration?: boolean;
}

type Traits = Pick<ArgumentType, 'parse' | 'deserialize' | 'slash' | 'scale' | 'target' | 'readsDuration'>;
type Cast<Value> = (message: CommandMessage, phrase: string) => Awaitable<ParseResult<Value>>;
type ExpectedKey = Exclude<keyof Messages['expected'], 'anyOf' | 'allOf' | 'range' | 'length'>;

/** A type is shared by all languages, so `expected` is a getter. */
export function defineType<Value>(describe: () => string, type: Omit<ArgumentType<Value>, 'expected'>) {
  return Object.defineProperty(type, 'expected', { enumerable: true, get: describe }) as ArgumentType<Value>;
}

function resolverType<Value>(cast: Cast<Value>, key: ExpectedKey, traits?: Traits): ArgumentType<Value> {
  return defineType(() => messages.expected[key], { cast, lossless: true, ...traits });
}

function parserType<Value>(parse: (text: string) => ParseResult<Value>, key: ExpectedKey, traits?: Traits) {
  return resolverType((_, phrase) => parse(phrase), key, { parse, ...traits });
}

function castNumber({ slash, click }: CommandMessage, phrase: string): ParseResult<number> {
  if (!click?.isModalSubmit()) return text.parseNumber(phrase, !click && !slash);
  // Beside a form's fields are the values of the slash command or the button that opened it, which have no comma.
  const isInForm = click.fields.fields.some((field) => 'value' in field && String(field.value).includes(phrase));
  return text.parseNumber(phrase, isInForm || phrase.includes(','));
}

/** The `deserialize` of a type whose value is a number, given a parser for that number's digits. */
function fromNumber(parse: (digits: string) => ParseResult<number>): Traits {
  return {
    deserialize(_, serialized) {
      const digits = textAfter(SIGIL.number, serialized);
      return digits === undefined ? undefined : (parse(digits) ?? fail());
    },
  };
}

async function deserializeMembers(message: CommandMessage, serialized: Serialized): Promise<unknown> {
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
const FILE: Traits = { slash: { type: Option.Attachment }, deserialize: () => NOT_DESERIALIZABLE };
const TEXT_CHANNELS = Constants.GuildTextBasedChannelTypes.filter(
  (type) => !Constants.VoiceBasedChannelTypes.includes(type as number),
);

function channels<Channel extends GuildBasedChannel>(key: ExpectedKey, types: readonly number[]) {
  return resolverType((message, phrase) => resolve.findChannel<Channel>(message, phrase, types), key, {
    slash: { type: Option.Channel, channel_types: types },
  });
}

/** A new row here is a new type everywhere: in chat, in slash commands, in help and in the callback's types. */
export const builtInTypes = {
  string: parserType((phrase) => phrase || undefined, 'text', TEXT),
  lowercase: parserType((phrase) => phrase.toLowerCase() || undefined, 'text', TEXT),
  uppercase: parserType((phrase) => phrase.toUpperCase() || undefined, 'text', TEXT),
  number: resolverType(castNumber, 'number', {
    parse: text.parseNumber,
    slash: { type: Option.Number },
    scale: 'value',
    ...fromNumber((digits) => text.parseNumber(digits, false)),
  }),
  integer: parserType(text.parseInteger, 'integer', { slash: { type: Option.Integer }, scale: 'value' }),
  bigint: parserType(text.parseBigint, 'integer'),
  boolean: parserType(text.parseBoolean, 'boolean', { slash: { type: Option.Boolean } }),
  url: parserType(text.parseUrl, 'url'),
  date: parserType(text.parseDate, 'date'),
  duration: parserType(text.parseDuration, 'duration', {
    scale: 'duration',
    readsDuration: true,
    ...fromNumber((digits) => text.parseDuration(`${digits}ms`)),
  }),
  color: parserType(
    text.parseColor,
    'color',
    fromNumber((digits) => text.parseColor(Number(digits).toString(16).padStart(6, '0'))),
  ),
  user: resolverType(resolve.findUser, 'user', PERSON),
  member: resolverType(resolve.findMember, 'member', PERSON),
  members: resolverType(resolve.findMembers, 'members', { deserialize: deserializeMembers }),
  role: resolverType(resolve.findRole, 'role', { slash: { type: Option.Role } }),
  channel: resolverType(resolve.findChannel, 'channel', { slash: { type: Option.Channel } }),
  textChannel: channels<GuildTextBasedChannel>('textChannel', TEXT_CHANNELS),
  voiceChannel: channels<VoiceBasedChannel>('voiceChannel', Constants.VoiceBasedChannelTypes),
  emoji: resolverType(resolve.findEmoji, 'emoji'),
  message: resolverType(resolve.findMessage, 'message', {
    target: ApplicationCommandType.Message,
    deserialize: (message, serialized) => resolve.findMessage(message, textAfter(SIGIL.message, serialized) ?? ''),
  }),
  attachment: resolverType((message, id) => resolve.attachmentsOf(message).get(id), 'attachment', FILE),
  command: resolverType(findCommand, 'command'),
};

/** Such a type's candidates are the IDs of the message's attachments, instead of phrases. */
export function takesFile(type: ArgumentType): boolean {
  return type.slash?.type === Option.Attachment;
}
