// Coming and going, in servers and in threads, whether a person chose it or the bot did.
import { NEW_CHANNELS } from './cast';
import type { SimulatedDiscord } from './discord';
import { isoNow } from './ids';
import { memberOf } from './permissions';
import type { Post } from './post';
import { toChannel, toThreadMember } from './server-payloads';
import { setVoice } from './voice';
import type { Channel, Member, Role, Server, User } from './world';

export function admit(discord: SimulatedDiscord, server: Server, user: User, pending: boolean): void {
  const member = Object.assign(discord.world.addMember(server, user), { nick: null, joined_at: isoNow(), pending });
  discord.tell('GUILD_MEMBER_ADD', { guild_id: server.id, ...member });
}

/** The bot joins a new server. A name that is taken gets a number, so that each channel's stays its own. */
export function inviteBot(discord: SimulatedDiscord): Server {
  const { world } = discord;
  const taken = new Set([...world.servers, ...world.channels.values()].map(({ name }) => name));
  function numbered(name: string, joint: string, number = 1): string {
    const candidate = number > 1 ? `${name}${joint}${number}` : name;
    return taken.has(candidate) ? numbered(name, joint, number + 1) : candidate;
  }
  const channels = Object.entries(NEW_CHANNELS).map(([name, plan]) => [numbered(name, '-'), plan]);
  const server = world.addServer(numbered('New Server', ' '), Object.fromEntries(channels));
  for (const member of server.members) if (member.user === world.bot) member.joined_at = isoNow();
  discord.tell('GUILD_CREATE', { ...discord.toGuild(server), guild_id: server.id });
  return server;
}

export function holdRole(member: Member, { id }: Role, held: boolean): void {
  member.roles = [...member.roles.filter((other) => other !== id), ...(held ? [id] : [])];
}

/** The bot hears of changes to itself with no special intent. */
export function announceMember(discord: SimulatedDiscord, server: Server, member: Member): void {
  const isBot = member.user === discord.world.bot;
  discord.tell('GUILD_MEMBER_UPDATE', { guild_id: server.id, ...member }, isBot);
  if (isBot) discord.reviewChannels(server);
}

export function removeMember(discord: SimulatedDiscord, server: Server, member: Member): void {
  const { user } = member;
  setVoice(discord, server, member);
  server.members.splice(server.members.indexOf(member), 1);
  for (const { joined } of server.channels) delete joined?.[user.id];
  if (discord.forms.get(user.id)?.channel.guild_id === server.id) discord.forms.delete(user.id);
  discord.tell('GUILD_MEMBER_REMOVE', { guild_id: server.id, user });
}

/** Gives whether that changed anything. The bot hears of its own place in a thread with no special intent. */
export function setInThread(discord: SimulatedDiscord, thread: Channel, user: User, inside: boolean): boolean {
  const { world } = discord;
  const { id, guild_id, joined } = thread;
  if (!joined || user.id in joined === inside) return false;
  if (inside) joined[user.id] = isoNow();
  else delete joined[user.id];
  const member = memberOf(world.serverOf(thread), user.id);
  const change = inside
    ? { added_members: [{ ...toThreadMember(thread, user.id), member }] }
    : { removed_member_ids: [user.id] };
  const data = { id, guild_id, member_count: Object.keys(joined).length, ...change };
  discord.tell('THREAD_MEMBERS_UPDATE', data, user === world.bot);
  return true;
}

/** A message in a thread brings it back from the archive, and brings in its author. */
export function speakIn(discord: SimulatedDiscord, channel: Channel, user: User): void {
  if (channel.thread_metadata?.archived) {
    Object.assign(channel.thread_metadata, { archived: false, archive_timestamp: isoNow() });
    discord.tell('THREAD_UPDATE', toChannel(discord.world, channel));
  }
  setInThread(discord, channel, user, true);
}

/** A mention adds someone to a thread, even a private one, if they can see its channel. */
export function bringInMentioned(discord: SimulatedDiscord, post: Post): Post {
  const { world } = discord;
  const parent = post.channel.thread_metadata && world.homeOf(post.channel);
  if (!parent) return post;
  const people = post.pings.flatMap((id) => world.userById(id) ?? []);
  for (const user of people) if (world.canView(user, parent)) setInThread(discord, post.channel, user, true);
  return post;
}
