// The types that look something up in Discord: by mention, ID or exact name, in this server only, cached or not.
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
import { Failure, invalid, type Outcome } from './failure';
import { lookUp, MOST_LOOKUPS } from './lookups';
import { cameWith } from './mentioned';

/** The ID in a mention that starts with this sign, or in a bare ID. */
function idIn(phrase: string, sign: RegExp): string | undefined {
  const [, start, mentioned, bare] = stripInvisible(phrase).match(/^(?:<(.*?)(\d{17,19})>|(\d{17,19}))$/) ?? [];
  const id = bare ?? (sign.test(start) ? mentioned : undefined);
  return id && BigInt(id) < 2n ** 63n ? id : undefined;
}

/** The phrase as it is, and without quotes or the @, # or colons of a mention that did not take. */
function readingsOf(phrase: string): string[] {
  const bare = stripInvisible(phrase)
    .replace(/^["“„«](.+)["”“»]$/, '$1')
    .replace(/^[@＠#＃](.+)$|^:(.+):$/, '$1$2');
  return bare === phrase ? [phrase] : [phrase, bare];
}

function only<Item>(items: Item[], phrase: string, namesOf: (item: Item) => (string | null)[]): Outcome<Item> {
  const wanted = readingsOf(phrase).map(foldCase);
  const found = items.filter((item) => namesOf(item).some((name) => name && wanted.includes(foldCase(name))));
  return found.length > 1
    ? invalid(messages.problems.ambiguous(found.map((item) => namesOf(item)[0] ?? '')))
    : found[0];
}

/** 32 characters, each of which may take two of JavaScript's. */
const LONGEST_NAME = 64;
const SEARCH_LIMIT = 1000;
const namesOfMember = ({ user, nickname }: GuildMember) => [user.username, nickname, user.globalName];

/** Those whose name starts so. Discord is always asked, because the cache holds only people who spoke lately. */
async function searchMembers(message: CommandMessage, phrase: string, whole = false): Promise<GuildMember[] | Failure> {
  const { guild } = message;
  const queries = readingsOf(phrase).filter((name) => foldCase(name).trim() && name.length <= LONGEST_NAME);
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
  const fits = (name: string) => starts.some((start) => (whole ? name === start : name.startsWith(start)));
  const cached = guild.members.cache.filter(
    ({ id, user }) => user.globalName && !found.has(id) && fits(foldCase(user.globalName)),
  );
  if (cached.size > MOST_LOOKUPS) return invalid(messages.problems.tooManyNames);
  const fresh = await Promise.all(cached.map(({ id }) => findMember(message, id)));
  // Someone who has left is no match. Someone who could not be looked up might be one.
  if (fresh.some((member) => Object(member).problem === messages.problems.tooManyLookups))
    return invalid(messages.problems.tooManyLookups);
  return [...found.values(), ...fresh.filter((member): member is GuildMember => !(member instanceof Failure))];
}

export async function findMember(message: CommandMessage, phrase: string): Promise<Outcome<GuildMember>> {
  const id = idIn(phrase, /^@!?$/);
  const { guild } = message;
  if (id && guild) {
    // A cached member may have left or changed roles unseen, unless this very message or interaction brought them along.
    const { members, options, fields } = Object(message.click ?? message.slash);
    const wasBrought = cameWith(message, id) || (members ?? (options ?? fields)?.resolved?.members)?.has(id);
    const brought = wasBrought && guild.members.cache.get(id);
    return brought || lookUp(message, `member ${id}`, () => guild.members.fetch({ user: id, force: true }));
  }
  const found = await searchMembers(message, phrase, true);
  return found instanceof Failure ? found : only(found, phrase, namesOfMember);
}

export async function findMembers(message: CommandMessage, phrase: string): Promise<Outcome<GuildMember[]>> {
  const found = await (idIn(phrase, /^@!?$/) ? findMember : searchMembers)(message, phrase);
  if (!found || found instanceof Failure) return found;
  return [found].flat().length > 0 ? [found].flat() : undefined;
}

export async function findUser(message: CommandMessage, phrase: string): Promise<Outcome<User>> {
  const { author, client, guild } = message;
  const id = idIn(phrase, /^@!?$/);
  if (id) return client.users.cache.get(id) ?? lookUp(message, `user ${id}`, () => client.users.fetch(id));
  if (!guild) return only<User>([author, client.user], phrase, (user) => [user.username, user.globalName]);
  const member = await findMember(message, phrase);
  return member instanceof Failure ? member : member?.user;
}

export function findRole({ guild }: CommandMessage, phrase: string): Outcome<Role> {
  if (!guild) return invalid(messages.problems.guildOnly);
  const id = idIn(phrase, /^@&$/);
  if (id) return guild.roles.cache.get(id) ?? invalid(messages.problems.notFound);
  return only([...guild.roles.cache.values()], phrase, (role) => [role.name]);
}

export async function findChannel<Kind extends GuildBasedChannel>(
  message: CommandMessage,
  phrase: string,
  kinds?: readonly ChannelType[],
): Promise<Outcome<Kind>> {
  const fits = (channel: GuildBasedChannel): channel is Kind => kinds?.includes(channel.type) ?? true;
  const { guild } = message;
  if (!guild) return invalid(messages.problems.guildOnly);
  const id = idIn(phrase, /^#$/);
  const channel = id
    ? (guild.channels.cache.get(id) ?? (await lookUp(message, `channel ${id}`, () => guild.channels.fetch(id))))
    : channelCalled(phrase, [...guild.channels.cache.values()].filter(fits));
  if (!channel || channel instanceof Failure) return channel;
  if (isHidden(channel)) return invalid(messages.problems.hiddenChannel);
  return fits(channel) ? channel : undefined;
}

/** The bot is not told the names of channels that it cannot see, so a name that fits no other may be one of those. */
function channelCalled(phrase: string, channels: GuildBasedChannel[]): Outcome<GuildBasedChannel> {
  const named = channels.filter((channel) => !isObfuscated(channel));
  const found = only(named, phrase, (channel) => [channel.name]);
  if (found || named.length === channels.length) return found;
  return new Failure(undefined, undefined, messages.problems.perhapsHidden);
}

export function findEmoji({ guild }: CommandMessage, phrase: string): Outcome<GuildEmoji | string> {
  // Keyboards differ on the mark that makes ❤ an emoji. This puts it where the standard has it.
  const standard = phrase
    .replace(/(?!\u200d)./gs, stripInvisible)
    .replace(/[\p{Emoji}--\p{Emoji_Presentation}](?!\p{Emoji_Modifier})/gv, '$&\ufe0f');
  if (/^\p{RGI_Emoji}$/v.test(standard)) return standard;
  const id = idIn(phrase, /^a?:\w+:$/);
  if (id) return guild?.emojis.cache.get(id) ?? invalid(messages.problems.notFound);
  return only([...(guild?.emojis.cache.values() ?? [])], phrase, (emoji) => [emoji.name]);
}

const MESSAGE_LINK = /^<?https:\/\/(?:\w+\.)?discord(?:app)?\.com\/channels\/(?:\d+|@me)\/(\d+)\/(\d+)>?$/i;
/** What Discord copies when someone holds Shift and clicks Copy Message ID. */
const CHANNEL_AND_MESSAGE = /^(\d+)-(\d+)$/;

/** The message that someone right-clicked. It came whole, so it needs no fetch, and outlasts its deletion. */
export const contextMenuTargets = new WeakMap<CommandMessage, Message>();

export async function findMessage(message: CommandMessage, phrase: string): Promise<Outcome<Message>> {
  const text = stripInvisible(phrase);
  const [, channelId = message.channel.id, messageId = text] =
    text.match(MESSAGE_LINK) ?? text.match(CHANNEL_AND_MESSAGE) ?? [];
  if (!idIn(messageId, /^$/) || !idIn(channelId, /^$/)) return undefined;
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
  const uploads = click?.isModalSubmit() ? click.fields.fields.map((field) => Object(field).attachments) : [];
  return new Map([slash?.options.resolved?.attachments, ...uploads].flatMap((files) => [...(files ?? [])]));
}
