// Resolvers: the types that look something up in Discord, by mention, ID or exact name, in this server only, cached or
// not.
import {
  type Attachment,
  PermissionFlagsBits as Bits,
  ChannelType,
  type GuildBasedChannel,
  type GuildEmoji,
  type GuildMember,
  Message,
  type Role,
  type User,
} from 'discord.js';
import { messages } from '../../basics/messages';
import { foldCase, stripInvisible } from '../../basics/text';
import type { CommandMessage } from '../../basics/types/message';
import { isHidden, isObfuscated, permissionsIn } from '../guards/permissions';
import { Failure, invalid, type ParseResult } from './failure';
import { lookUp, MAX_LOOKUPS } from './lookups';
import { wasJustMentioned } from './mentioned';

/** The snowflake in a mention that has this sigil, or in a bare ID. */
function parseId(phrase: string, sigil: RegExp): string | undefined {
  const [, start, mentioned, bare] = stripInvisible(phrase).match(/^(?:<(.*?)(\d{17,19})>|(\d{17,19}))$/) ?? [];
  const id = bare ?? (sigil.test(start) ? mentioned : undefined);
  return id && BigInt(id) < 2n ** 63n ? id : undefined;
}

/** The phrase as typed, and without quotes or the @, # or colons of a mention that Discord left as plain text. */
function nameVariants(phrase: string): string[] {
  const bare = stripInvisible(phrase)
    .replace(/^["“„«](.+)["”“»]$/, '$1')
    .replace(/^[@＠#＃](.+)$|^:(.+):$/, '$1$2');
  return bare === phrase ? [phrase] : [phrase, bare];
}

function findByName<Item>(items: Item[], phrase: string, namesOf: (item: Item) => (string | null)[]) {
  const wanted = nameVariants(phrase).map(foldCase);
  const found = items.filter((item) => namesOf(item).some((name) => name && wanted.includes(foldCase(name))));
  return found.length > 1
    ? invalid(messages.problems.ambiguous(found.map((item) => namesOf(item)[0] ?? '')))
    : found[0];
}

/** 32 code points, each of up to two UTF-16 code units. */
const MAX_NAME_LENGTH = 64;
const SEARCH_LIMIT = 1000;
const namesOfMember = ({ user, nickname }: GuildMember) => [user.username, nickname, user.globalName];

/**
 * The members whose name starts with the phrase. It always asks Discord, because the cache holds only recent speakers.
 */
async function searchMembers(message: CommandMessage, phrase: string, exact = false): Promise<GuildMember[] | Failure> {
  const { guild } = message;
  const queries = nameVariants(phrase).filter((name) => foldCase(name).trim() && name.length <= MAX_NAME_LENGTH);
  if (!guild) return invalid(messages.problems.guildOnly);
  if (queries.length === 0) return [];

  const found = new Map<string, GuildMember>();
  for (const query of queries) {
    const search = () => guild.members.search({ query: query.normalize(), limit: SEARCH_LIMIT, cache: false });
    const members = await lookUp(message, `name ${query}`, search);
    if (members instanceof Failure) return members;
    for (const [id, member] of members) found.set(id, member);
  }
  if (found.size >= SEARCH_LIMIT) return invalid(messages.problems.tooManyNames);
  // Discord's search covers usernames and nicknames. A display name is known only for those in the cache.
  const starts = queries.map(foldCase);
  const fits = (name: string) => starts.some((start) => (exact ? name === start : name.startsWith(start)));
  const cached = guild.members.cache.filter(
    ({ id, user }) => user.globalName && !found.has(id) && fits(foldCase(user.globalName)),
  );
  if (cached.size > MAX_LOOKUPS) return invalid(messages.problems.tooManyNames);
  const fresh = await Promise.all(cached.map(({ id }) => findMember(message, id)));
  // A member who has left is no match. A member who could not be looked up might be one.
  if (fresh.some((member) => member instanceof Failure && member.problem === messages.problems.tooManyLookups))
    return invalid(messages.problems.tooManyLookups);
  return [...found.values(), ...fresh.filter((member): member is GuildMember => !(member instanceof Failure))];
}

/** The members that Discord sent along with an interaction. */
function resolvedMembers({ slash, click }: CommandMessage): ReadonlyMap<string, unknown> | undefined {
  if (!click) return slash?.options.resolved?.members;
  if (click.isModalSubmit()) return click.fields.resolved?.members;
  if (click.isContextMenuCommand()) return click.options.resolved?.members;
  return click.isUserSelectMenu() || click.isMentionableSelectMenu() ? click.members : undefined;
}

export async function findMember(message: CommandMessage, phrase: string): Promise<ParseResult<GuildMember>> {
  const id = parseId(phrase, /^@!?$/);
  const { guild } = message;
  if (id && guild) {
    // The cache may be stale (a member left, or changed roles), unless this message or interaction has just refreshed
    // it.
    const isFresh = wasJustMentioned(message, id) || resolvedMembers(message)?.has(id);
    const cached = isFresh && guild.members.cache.get(id);
    return cached || lookUp(message, `member ${id}`, () => guild.members.fetch({ user: id, force: true }));
  }
  const found = await searchMembers(message, phrase, true);
  return found instanceof Failure ? found : findByName(found, phrase, namesOfMember);
}

export async function findMembers(message: CommandMessage, phrase: string): Promise<ParseResult<GuildMember[]>> {
  const found = await (parseId(phrase, /^@!?$/) ? findMember : searchMembers)(message, phrase);
  if (!found || found instanceof Failure) return found;
  return [found].flat().length > 0 ? [found].flat() : undefined;
}

export async function findUser(message: CommandMessage, phrase: string): Promise<ParseResult<User>> {
  const { author, client, guild } = message;
  const id = parseId(phrase, /^@!?$/);
  if (id) return client.users.cache.get(id) ?? lookUp(message, `user ${id}`, () => client.users.fetch(id));
  if (!guild) return findByName<User>([author, client.user], phrase, (user) => [user.username, user.globalName]);
  const member = await findMember(message, phrase);
  return member instanceof Failure ? member : member?.user;
}

export function findRole({ guild }: CommandMessage, phrase: string): ParseResult<Role> {
  if (!guild) return invalid(messages.problems.guildOnly);
  const id = parseId(phrase, /^@&$/);
  if (id) return guild.roles.cache.get(id) ?? invalid(messages.problems.notFound);
  return findByName([...guild.roles.cache.values()], phrase, (role) => [role.name]);
}

export async function findChannel<Channel extends GuildBasedChannel>(
  message: CommandMessage,
  phrase: string,
  types?: readonly ChannelType[],
): Promise<ParseResult<Channel>> {
  const fits = (channel: GuildBasedChannel): channel is Channel => types?.includes(channel.type) ?? true;
  const { guild } = message;
  if (!guild) return invalid(messages.problems.guildOnly);
  const id = parseId(phrase, /^#$/);
  const channel = id
    ? (guild.channels.cache.get(id) ?? (await lookUp(message, `channel ${id}`, () => guild.channels.fetch(id))))
    : findChannelByName(phrase, [...guild.channels.cache.values()].filter(fits));
  if (!channel || channel instanceof Failure) return channel;
  if (isHidden(channel)) return invalid(messages.problems.hiddenChannel);
  return fits(channel) ? channel : undefined;
}

/**
 * Discord obfuscates the names of channels that the bot cannot see, so an unmatched name may belong to such a channel.
 */
function findChannelByName(phrase: string, channels: GuildBasedChannel[]): ParseResult<GuildBasedChannel> {
  const named = channels.filter((channel) => !isObfuscated(channel));
  const found = findByName(named, phrase, (channel) => [channel.name]);
  if (found || named.length === channels.length) return found;
  return new Failure(undefined, undefined, messages.problems.perhapsHidden);
}

export function findEmoji({ guild }: CommandMessage, phrase: string): ParseResult<GuildEmoji | string> {
  // Keyboards differ on the variation selector that makes ❤ an emoji. This puts it where the Unicode standard has it.
  const standard = phrase
    .replace(/(?!\u200d)./gs, stripInvisible)
    .replace(/[\p{Emoji}--\p{Emoji_Presentation}](?!\p{Emoji_Modifier})/gv, '$&\ufe0f');
  if (/^\p{RGI_Emoji}$/v.test(standard)) return standard;
  const id = parseId(phrase, /^a?:\w+:$/);
  if (id) return guild?.emojis.cache.get(id) ?? invalid(messages.problems.notFound);
  return findByName([...(guild?.emojis.cache.values() ?? [])], phrase, (emoji) => [emoji.name]);
}

const MESSAGE_LINK = /^<?https:\/\/(?:\w+\.)?discord(?:app)?\.com\/channels\/(?:\d+|@me)\/(\d+)\/(\d+)>?$/i;
/** What Discord copies when someone holds Shift and clicks Copy Message ID. */
const CHANNEL_AND_MESSAGE = /^(\d+)-(\d+)$/;

/**
 * The target of a message context menu. The interaction includes it, so it needs no fetch, and survives its deletion.
 */
export const contextMenuTargets = new WeakMap<CommandMessage, Message>();

export async function findMessage(message: CommandMessage, phrase: string): Promise<ParseResult<Message>> {
  const text = stripInvisible(phrase);
  const [, channelId = message.channel.id, messageId = text] =
    text.match(MESSAGE_LINK) ?? text.match(CHANNEL_AND_MESSAGE) ?? [];
  if (!parseId(messageId, /^$/) || !parseId(channelId, /^$/)) return undefined;
  if (contextMenuTargets.get(message)?.id === messageId) return contextMenuTargets.get(message);
  const here = channelId === message.channel.id;
  const channel = here ? message.channel : await findChannel(message, channelId);
  if (channel instanceof Failure) return message.guild ? channel : invalid(messages.problems.notFound);
  if (!channel?.isTextBased()) return invalid(messages.problems.notFound);
  if (!channel.isDMBased() && isHidden(channel)) return invalid(messages.problems.hiddenChannel);

  // The bot must not read out what the person could not read themselves.
  let needed = Bits.ViewChannel | Bits.ReadMessageHistory;
  if (channel.type === ChannelType.GuildVoice || channel.type === ChannelType.GuildStageVoice) needed |= Bits.Connect;
  if (channel.type === ChannelType.PrivateThread && !here) needed |= Bits.ManageThreads;
  if (!channel.isDMBased() && needed & ~permissionsIn(channel, message.member))
    return invalid(messages.problems.notFound);
  return lookUp<Message>(message, `message ${channelId} ${messageId}`, () => channel.messages.fetch(messageId));
}

export function attachmentsOf(message: CommandMessage): ReadonlyMap<string, Attachment> {
  if (message instanceof Message) return message.attachments;
  const { slash, click } = message;
  const fields = click?.isModalSubmit() ? [...click.fields.fields.values()] : [];
  const uploads = fields.map((field) => ('attachments' in field ? field.attachments : undefined));
  return new Map([slash?.options.resolved?.attachments, ...uploads].flatMap((files) => [...(files ?? [])]));
}
