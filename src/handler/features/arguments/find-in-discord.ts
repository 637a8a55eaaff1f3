// The types that look something up in Discord: by mention, ID or exact name, in this server only, cached or not.
import {
  type Attachment,
  PermissionFlagsBits as Bits,
  ChannelType,
  RESTJSONErrorCodes as Codes,
  type GuildBasedChannel,
  type GuildEmoji,
  type GuildMember,
  Message,
  type Role,
  type User,
} from 'discord.js';
import { messages } from '../../../messages';
import { fold } from '../../basics/text';
import type { CommandMessage } from '../../basics/types/message';
import { permissionsIn } from '../guards/permissions';
import { doubt, Failure } from './failure';

type Looked<Value> = Value | Failure | undefined;
const { problems } = messages;

/** The ID in a mention that starts with this sign, or in a bare ID. */
function idIn(phrase: string, sign: RegExp): string | undefined {
  const [, start, mentioned, bare] = phrase.match(/^(?:<(.*?)(\d{17,19})>|(\d{17,19}))$/) ?? [];
  const id = bare ?? (sign.test(start) ? mentioned : undefined);
  return id && BigInt(id) < 2n ** 63n ? id : undefined;
}

/** The phrase as it is, and without quotes or the @, # or colons of a mention that did not take. */
function readingsOf(phrase: string): string[] {
  const bare = phrase.replace(/^["“„«](.+)["”“»]$/, '$1').replace(/^[@＠#＃](.+)$|^:(.+):$/, '$1$2');
  return bare === phrase ? [phrase] : [phrase, bare];
}

function only<Item>(items: Item[], phrase: string, namesOf: (item: Item) => (string | null)[]): Looked<Item> {
  const wanted = readingsOf(phrase).map(fold);
  const found = items.filter((item) => namesOf(item).some((name) => name && wanted.includes(fold(name))));
  return found.length > 1 ? doubt(problems.ambiguous(found.map((item) => namesOf(item)[0] ?? ''))) : found[0];
}

const ABSENT = [
  Codes.UnknownMember,
  Codes.UnknownUser,
  Codes.UnknownChannel,
  Codes.UnknownMessage,
  Codes.MissingAccess,
];

/** "There is no such thing" is the person's mistake. Any other failure, such as an outage, stays an error. */
async function orNotFound<Value>(request: Promise<Value | null>): Promise<Value | Failure> {
  const found = await request.catch((error) => {
    if (!ABSENT.includes(error.code) && error.code !== 'GuildChannelUnowned') throw error;
  });
  return found ?? doubt(problems.notFound);
}

/** 32 characters, each of which may take two of JavaScript's. */
const LONGEST_NAME = 64;
const SEARCH_LIMIT = 1000;
const SEARCHES_PER_MESSAGE = 50;
const searches = new WeakMap<CommandMessage, number>();
const namesOfMember = ({ user, nickname }: GuildMember) => [user.username, nickname, user.globalName];

/** Those whose name starts so. Discord is always asked, because the cache holds only people who spoke lately. */
async function searchMembers(message: CommandMessage, phrase: string, whole = false): Promise<GuildMember[] | Failure> {
  const { guild } = message;
  const queries = readingsOf(phrase).filter((name) => name.trim() && name.length <= LONGEST_NAME);
  if (!guild) return doubt(problems.guildOnly);
  if (queries.length === 0) return [];
  const count = (searches.get(message) ?? 0) + 1;
  searches.set(message, count);
  if (count > SEARCHES_PER_MESSAGE) return doubt(problems.tooManyNames);

  const search = (query: string) =>
    guild.members.search({ query: query.normalize(), limit: SEARCH_LIMIT, cache: false });
  const found = (await Promise.all(queries.map(search))).reduce((all, more) => all.concat(more));
  if (found.size >= SEARCH_LIMIT) return doubt(problems.tooManyNames);
  // Discord's search covers usernames and nicknames. A display name is known only for those in the cache.
  const starts = queries.map(fold);
  const fits = (name: string) => starts.some((start) => (whole ? name === start : name.startsWith(start)));
  const cached = guild.members.cache.filter(({ id, user }) => !found.has(id) && fits(fold(user.globalName ?? '')));
  if (cached.size > SEARCHES_PER_MESSAGE) return doubt(problems.tooManyNames);
  const fresh = await Promise.all(cached.map(({ id }) => findMember(message, id)));
  return [...found.values(), ...fresh.filter((member): member is GuildMember => !(member instanceof Failure))];
}

export async function findMember(message: CommandMessage, phrase: string): Promise<Looked<GuildMember>> {
  const id = idIn(phrase, /^@!?$/);
  if (id && message.guild) {
    // A cached member may have left or changed roles unseen, unless this very interaction brought them along.
    const force = !message.slash?.options.resolved?.members?.has(id);
    return orNotFound(message.guild.members.fetch({ user: id, force }));
  }
  const found = await searchMembers(message, phrase, true);
  return found instanceof Failure ? found : only(found, phrase, namesOfMember);
}

export async function findMembers(message: CommandMessage, phrase: string): Promise<Looked<GuildMember[]>> {
  const found = await (idIn(phrase, /^@!?$/) ? findMember : searchMembers)(message, phrase);
  if (!found || found instanceof Failure) return found;
  return [found].flat().length > 0 ? [found].flat() : undefined;
}

export async function findUser(message: CommandMessage, phrase: string): Promise<Looked<User>> {
  const { author, client, guild } = message;
  const id = idIn(phrase, /^@!?$/);
  if (id) return orNotFound(client.users.fetch(id));
  if (!guild) return only<User>([author, client.user], phrase, (user) => [user.username, user.globalName]);
  const member = await findMember(message, phrase);
  return member instanceof Failure ? member : member?.user;
}

export function findRole({ guild }: CommandMessage, phrase: string): Looked<Role> {
  if (!guild) return doubt(problems.guildOnly);
  const id = idIn(phrase, /^@&$/);
  if (id) return guild.roles.cache.get(id) ?? doubt(problems.notFound);
  return only([...guild.roles.cache.values()], phrase, (role) => [role.name]);
}

export function channelFinder<Kind extends GuildBasedChannel>(kinds?: readonly ChannelType[]) {
  const fits = (channel: GuildBasedChannel): channel is Kind => kinds?.includes(channel.type) ?? true;
  return async ({ guild }: CommandMessage, phrase: string): Promise<Looked<Kind>> => {
    if (!guild) return doubt(problems.guildOnly);
    const id = idIn(phrase, /^#$/);
    if (!id) return only([...guild.channels.cache.values()].filter(fits), phrase, (channel) => [channel.name]);
    const channel = await orNotFound(guild.channels.fetch(id));
    return channel instanceof Failure || fits(channel) ? channel : undefined;
  };
}

export function findEmoji({ guild }: CommandMessage, phrase: string): Looked<GuildEmoji | string> {
  // Some keyboards leave out the mark that makes ❤ an emoji.
  const standard = [phrase, `${phrase}\ufe0f`].find((text) => /^\p{RGI_Emoji}$/v.test(text));
  if (standard) return standard;
  const id = idIn(phrase, /^a?:\w+:$/);
  if (id) return guild?.emojis.cache.get(id) ?? doubt(problems.notFound);
  return only([...(guild?.emojis.cache.values() ?? [])], phrase, (emoji) => [emoji.name]);
}

const MESSAGE_LINK = /^<?https:\/\/(?:\w+\.)?discord(?:app)?\.com\/channels\/(?:\d+|@me)\/(\d+)\/(\d+)>?$/i;
const READING = Bits.ViewChannel | Bits.ReadMessageHistory;

export async function findMessage(message: CommandMessage, phrase: string): Promise<Looked<Message>> {
  const [, channelId = message.channel.id, messageId = phrase] = phrase.match(MESSAGE_LINK) ?? [];
  if (!idIn(messageId, /^$/)) return undefined;
  const here = channelId === message.channel.id;
  const channel = here ? message.channel : await channelFinder()(message, channelId);
  if (!channel || channel instanceof Failure || !channel.isTextBased()) return doubt(problems.notFound);

  // The bot must not read out what the person could not read themselves.
  const needed = channel.type === ChannelType.PrivateThread && !here ? READING | Bits.ManageThreads : READING;
  if (!channel.isDMBased() && needed & ~permissionsIn(channel, message.member)) return doubt(problems.notFound);
  return orNotFound<Message>(channel.messages.fetch(messageId));
}

export function filesOf(message: CommandMessage): ReadonlyMap<string, Attachment> {
  return message instanceof Message ? message.attachments : (message.slash?.options.resolved?.attachments ?? new Map());
}
