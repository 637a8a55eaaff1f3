// Helpers for route handlers. Each getter throws Discord's error if the entity is missing or the bot lacks access.
import { ChannelType, RESTJSONErrorCodes as Code, PermissionFlagsBits, type PermissionsString } from 'discord.js';
import { assertPermitted, assertRequest, orNotFound } from '../api-errors';
import type { SimulatedDiscord } from '../discord';
import type { Upload } from '../files';
import { highestRolePosition, memberOf } from '../permissions';
import type { Post } from '../post';
import { integer, snowflake } from '../validation/schema';
import type { Channel, Member, Server, User } from '../world';

export interface Request<Body = unknown> {
  method: string;
  path: string;
  query: URLSearchParams;
  body: Body;
  files: Upload[];
  /** The audit log reason. */
  reason?: string;
}

/** Handlers by method and path. Each `*` in the path becomes one more parameter. */
export type Routes = Record<string, (discord: SimulatedDiscord, request: Request<object>, ...ids: string[]) => unknown>;

export function getServer(discord: SimulatedDiscord, id: string, ...permissions: PermissionsString[]): Server {
  const { world } = discord;
  const server = orNotFound(world.serverById(id), Code.UnknownGuild, 'Guild');
  for (const permission of permissions) {
    assertPermitted(
      world.permissions(server, world.bot) & PermissionFlagsBits[permission],
      `the bot needs ${permission}.`,
    );
    discord.emit('permitted', permission, server);
  }
  return server;
}

export function getChannel(discord: SimulatedDiscord, id: string, ...permissions: PermissionsString[]): Channel {
  const { world } = discord;
  const channel = orNotFound(world.channels.get(id), Code.UnknownChannel, 'Channel');
  const problem = `Missing Access: the bot cannot see #${channel.name}. It needs ViewChannel there.`;
  assertRequest(world.canView(world.bot, channel), Code.MissingAccess, problem, 403);
  requirePermissions(discord, channel, ...permissions);
  return channel;
}

/** Any channel with messages that the bot can access, including DMs, threads and a voice channel's chat. */
export function getTextChannel(discord: SimulatedDiscord, id: string, ...permissions: PermissionsString[]): Channel {
  const { world } = discord;
  const channel = getChannel(discord, id, ...permissions);
  const hasChat = channel.type !== ChannelType.GuildCategory;
  assertRequest(hasChat, Code.CannotSendMessagesInNonTextChannel, 'A category has no messages.');
  const canConnect = channel.type !== ChannelType.GuildVoice || world.can(world.bot, channel, 'Connect');
  assertRequest(canConnect, Code.MissingAccess, "Missing Access: a voice channel's chat needs Connect.", 403);
  return channel;
}

export function requirePermissions(
  discord: SimulatedDiscord,
  channel: Channel,
  ...permissions: PermissionsString[]
): void {
  const { world } = discord;
  const server = world.serverOf(channel);
  for (const permission of permissions) {
    assertPermitted(world.can(world.bot, channel, permission), `the bot needs ${permission}.`);
    if (server) discord.emit('permitted', permission, server, channel);
  }
}

/** An ephemeral message is not found: it can be reached only through its interaction's webhook. */
export function getPost(
  discord: SimulatedDiscord,
  channelId: string,
  id: string,
  ...permissions: PermissionsString[]
): Post {
  const channel = getTextChannel(discord, channelId, ...permissions);
  const post = discord.posts.get(id);
  return orNotFound(post?.channel === channel && !post.private && post, Code.UnknownMessage, 'Message');
}

export const getUser = ({ world }: SimulatedDiscord, id: string): User =>
  orNotFound(id === '@me' ? world.bot : world.userById(id), Code.UnknownUser, 'User');

export const getMember = (server: Server, id: string): Member =>
  orNotFound(memberOf(server, id), Code.UnknownMember, 'Member');

export function assertBelowBot({ world }: SimulatedDiscord, server: Server, position: number): void {
  assertPermitted(position < highestRolePosition(server, world.bot.id), "that is not below the bot's highest role.");
}

export function assertInGuild(channel: Channel): void {
  assertRequest(channel.guild_id, Code.CannotExecuteActionOnDMChannel, 'Cannot execute action on a DM channel', 403);
}

export function assertThreadActive({ thread_metadata }: Channel): void {
  assertRequest(!thread_metadata?.archived, Code.InvalidActionOnArchivedThread, 'Thread is archived');
}

export function assertThreadUnlocked(discord: SimulatedDiscord, channel: Channel): void {
  const { world } = discord;
  if (!channel.thread_metadata?.locked) return;
  assertRequest(world.can(world.bot, channel, 'ManageThreads'), Code.ThreadLocked, 'Thread is locked', 403);
  requirePermissions(discord, channel, 'ManageThreads');
}

export function parseLimit(query: URLSearchParams, fallback: number, max: number): number {
  const limit = Number(query.get('limit') ?? fallback);
  integer(1, max)(limit, 'limit');
  return limit;
}

export function parseSnowflake(query: URLSearchParams, key: string): bigint | undefined {
  const id = query.get(key);
  if (id !== null) snowflake(id, key);
  return id === null ? undefined : BigInt(id);
}

/** One page of a list, in the order of the IDs: the last ones `before` an ID, or the first ones `after` one. */
export function paginate<Item>(
  items: Item[],
  idOf: (item: Item) => string,
  query: URLSearchParams,
  limit: number,
): Item[] {
  const [before, after = 0n] = [parseSnowflake(query, 'before'), parseSnowflake(query, 'after')];
  const key = (item: Item) => BigInt(idOf(item));
  const sorted = items.toSorted((a, b) => Number(key(a) - key(b)));
  if (before !== undefined) return sorted.filter((item) => key(item) < before).slice(-limit);
  return sorted.filter((item) => key(item) > after).slice(0, limit);
}

/** Picks the keys whose value is neither undefined nor null. */
export function pickDefined<Body extends object, Key extends keyof Body>(
  body: Body,
  ...keys: Key[]
): Partial<Pick<Body, Key>> {
  const present = keys.filter((key) => body[key] !== undefined && body[key] !== null);
  return Object.fromEntries(present.map((key) => [key, body[key]])) as Partial<Pick<Body, Key>>;
}
