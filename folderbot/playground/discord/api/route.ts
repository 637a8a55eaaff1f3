// What every route is made of: finding the thing that a path names, and checking that the bot may touch it.
import { ChannelType, RESTJSONErrorCodes as Code, PermissionFlagsBits, type PermissionsString } from 'discord.js';
import type { SimulatedDiscord } from '../discord';
import type { Upload } from '../files';
import { snowflake, whole } from '../limits/shape';
import { memberOf, rankOf } from '../permissions';
import type { Post } from '../post';
import { found, permit, refuseUnless } from '../rules';
import type { Channel, Member, Server, User } from '../world';

export interface Request {
  method: string;
  path: string;
  query: URLSearchParams;
  body: unknown;
  files: Upload[];
  /** What the bot gave for the audit log. */
  reason?: string;
}

/** Handlers by method and path. Each `*` in the path becomes one more parameter. */
export type Routes = Record<string, (discord: SimulatedDiscord, request: Request, ...ids: string[]) => unknown>;

export function serverOf(discord: SimulatedDiscord, id: string, ...permissions: PermissionsString[]): Server {
  const { world } = discord;
  const server = found(world.serverById(id), Code.UnknownGuild, 'Guild');
  for (const permission of permissions) {
    permit(world.permissions(server, world.bot) & PermissionFlagsBits[permission], `the bot needs ${permission}.`);
    discord.emit('permitted', permission, server);
  }
  return server;
}

export function channelOf(discord: SimulatedDiscord, id: string, ...permissions: PermissionsString[]): Channel {
  const { world } = discord;
  const channel = found(world.channels.get(id), Code.UnknownChannel, 'Channel');
  const problem = `Missing Access: the bot cannot see #${channel.name}. It needs ViewChannel there.`;
  refuseUnless(world.canView(world.bot, channel), Code.MissingAccess, problem, 403);
  needs(discord, channel, ...permissions);
  return channel;
}

/** A channel whose messages the bot may reach. */
export function chatOf(discord: SimulatedDiscord, id: string, ...permissions: PermissionsString[]): Channel {
  const { world } = discord;
  const channel = channelOf(discord, id, ...permissions);
  const hasChat = channel.type !== ChannelType.GuildCategory;
  refuseUnless(hasChat, Code.CannotSendMessagesInNonTextChannel, 'A category has no messages.');
  const connects = channel.type !== ChannelType.GuildVoice || world.can(world.bot, channel, 'Connect');
  refuseUnless(connects, Code.MissingAccess, "Missing Access: a voice channel's chat needs Connect.", 403);
  return channel;
}

export function needs(discord: SimulatedDiscord, channel: Channel, ...permissions: PermissionsString[]): void {
  const { world } = discord;
  const server = world.serverOf(channel);
  for (const permission of permissions) {
    permit(world.can(world.bot, channel, permission), `the bot needs ${permission}.`);
    if (server) discord.emit('permitted', permission, server, channel);
  }
}

/** A private answer cannot be reached through its channel. */
export function postOf(
  discord: SimulatedDiscord,
  channelId: string,
  id: string,
  ...permissions: PermissionsString[]
): Post {
  const channel = chatOf(discord, channelId, ...permissions);
  const post = discord.posts.get(id);
  return found(post?.channel === channel && !post.private && post, Code.UnknownMessage, 'Message');
}

export const userOf = ({ world }: SimulatedDiscord, id: string): User =>
  found(id === '@me' ? world.bot : world.userById(id), Code.UnknownUser, 'User');

export const memberIn = (server: Server, id: string): Member =>
  found(memberOf(server, id), Code.UnknownMember, 'Member');

export function mustOutrank({ world }: SimulatedDiscord, server: Server, rank: number): void {
  permit(rank < rankOf(server, world.bot.id), "that is not below the bot's highest role.");
}

export function mustBeInServer(channel: Channel): void {
  refuseUnless(channel.guild_id, Code.CannotExecuteActionOnDMChannel, 'Cannot execute action on a DM channel', 403);
}

export function mustBeOpen({ thread_metadata }: Channel): void {
  refuseUnless(!thread_metadata?.archived, Code.InvalidActionOnArchivedThread, 'Thread is archived');
}

export function mustBeUnlocked(discord: SimulatedDiscord, channel: Channel): void {
  const { world } = discord;
  if (!channel.thread_metadata?.locked) return;
  refuseUnless(world.can(world.bot, channel, 'ManageThreads'), Code.ThreadLocked, 'Thread is locked', 403);
  needs(discord, channel, 'ManageThreads');
}

export function limitOf(query: URLSearchParams, usual: number, most: number): number {
  const limit = Number(query.get('limit') ?? usual);
  whole(1, most)(limit, 'limit');
  return limit;
}

export function idIn(query: URLSearchParams, key: string): bigint | undefined {
  const id = query.get(key);
  if (id !== null) snowflake(id, key);
  return id === null ? undefined : BigInt(id);
}

/** One page of a list, in the order of the IDs: the last ones `before` an ID, or the first ones `after` one. */
export function pageOf<Item>(
  items: Item[],
  idOf: (item: Item) => string,
  query: URLSearchParams,
  limit: number,
): Item[] {
  const [before, after = 0n] = [idIn(query, 'before'), idIn(query, 'after')];
  const key = (item: Item) => BigInt(idOf(item));
  const sorted = items.toSorted((a, b) => Number(key(a) - key(b)));
  if (before !== undefined) return sorted.filter((item) => key(item) < before).slice(-limit);
  return sorted.filter((item) => key(item) > after).slice(0, limit);
}

/** The fields that a request gives, out of these. */
export function given<Body extends object, Key extends keyof Body>(
  body: Body,
  ...keys: Key[]
): Partial<Pick<Body, Key>> {
  const present = keys.filter((key) => body[key] !== undefined && body[key] !== null);
  return Object.fromEntries(present.map((key) => [key, body[key]])) as Partial<Pick<Body, Key>>;
}
