// Changes to server and thread membership, shared by user actions and REST routes.

import type { SimulatedDiscord } from './discord';
import { isoNow } from './ids';
import { memberOf } from './permissions';
import type { Post } from './post';
import { NEW_SERVER_CHANNELS } from './seed-data';
import { toChannel, toThreadMember } from './server-payloads';
import { setVoiceChannel } from './voice';
import type { Channel, Member, Role, Server, User } from './world';

export function addMember(discord: SimulatedDiscord, server: Server, user: User, pending: boolean): void {
  const member = Object.assign(discord.world.addMember(server, user), { nick: null, joined_at: isoNow(), pending });
  discord.tell('GUILD_MEMBER_ADD', { guild_id: server.id, ...member });
}

/**
 * Adds the bot to a new server. A name that is taken gets a number, so that channel names stay unique across servers.
 */
export function inviteBot(discord: SimulatedDiscord): Server {
  const { world } = discord;
  const taken = new Set([...world.servers, ...world.channels.values()].map(({ name }) => name));
  function uniqueName(name: string, separator: string, number = 1): string {
    const candidate = number > 1 ? `${name}${separator}${number}` : name;
    return taken.has(candidate) ? uniqueName(name, separator, number + 1) : candidate;
  }
  const channels = Object.entries(NEW_SERVER_CHANNELS).map(([name, seed]) => [uniqueName(name, '-'), seed]);
  const server = world.addServer(uniqueName('New Server', ' '), Object.fromEntries(channels));
  for (const member of server.members) if (member.user === world.bot) member.joined_at = isoNow();
  discord.tell('GUILD_CREATE', { ...discord.toGuild(server), guild_id: server.id });
  return server;
}

export function setMemberRole(member: Member, { id }: Role, hasRole: boolean): void {
  member.roles = [...member.roles.filter((other) => other !== id), ...(hasRole ? [id] : [])];
}

/** Updates to the bot's own member are dispatched without the GuildMembers intent. */
export function dispatchMemberUpdate(discord: SimulatedDiscord, server: Server, member: Member): void {
  const isBot = member.user === discord.world.bot;
  discord.tell('GUILD_MEMBER_UPDATE', { guild_id: server.id, ...member }, isBot);
  if (isBot) discord.reviewChannels(server);
}

export function removeMember(discord: SimulatedDiscord, server: Server, member: Member): void {
  const { user } = member;
  setVoiceChannel(discord, server, member);
  server.members.splice(server.members.indexOf(member), 1);
  for (const { joined } of server.channels) delete joined?.[user.id];
  if (discord.forms.get(user.id)?.channel.guild_id === server.id) discord.forms.delete(user.id);
  discord.tell('GUILD_MEMBER_REMOVE', { guild_id: server.id, user });
}

/** Returns whether anything changed. The bot's own membership is dispatched without the GuildMembers intent. */
export function setThreadMembership(
  discord: SimulatedDiscord,
  thread: Channel,
  user: User,
  isMember: boolean,
): boolean {
  const { world } = discord;
  const { id, guild_id, joined } = thread;
  if (!joined || user.id in joined === isMember) return false;
  if (isMember) joined[user.id] = isoNow();
  else delete joined[user.id];
  const member = memberOf(world.serverOf(thread), user.id);
  const change = isMember
    ? { added_members: [{ ...toThreadMember(thread, user.id), member }] }
    : { removed_member_ids: [user.id] };
  const data = { id, guild_id, member_count: Object.keys(joined).length, ...change };
  discord.tell('THREAD_MEMBERS_UPDATE', data, user === world.bot);
  return true;
}

/** The side effects of posting in a thread: it is unarchived, and the author joins it. A no-op in other channels. */
export function unarchiveAndJoin(discord: SimulatedDiscord, channel: Channel, user: User): void {
  if (channel.thread_metadata?.archived) {
    Object.assign(channel.thread_metadata, { archived: false, archive_timestamp: isoNow() });
    discord.tell('THREAD_UPDATE', toChannel(discord.world, channel));
  }
  setThreadMembership(discord, channel, user, true);
}

/** Adds the mentioned users to a thread, even a private one, if they can view its parent channel. */
export function addMentionedToThread(discord: SimulatedDiscord, post: Post): Post {
  const { world } = discord;
  const parent = post.channel.thread_metadata && world.homeOf(post.channel);
  if (!parent) return post;
  const people = post.pings.flatMap((id) => world.userById(id) ?? []);
  for (const user of people) if (world.canView(user, parent)) setThreadMembership(discord, post.channel, user, true);
  return post;
}
