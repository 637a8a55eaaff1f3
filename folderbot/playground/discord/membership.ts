// Coming and going, in servers and in threads, whether a person chose it or the bot did.
import type { SimulatedDiscord } from './discord';
import { isoNow } from './ids';
import { memberOf } from './permissions';
import type { Post } from './post';
import { toChannel, toThreadMember } from './server-payloads';
import type { Channel, Member, Server, User } from './world';

export function admit(discord: SimulatedDiscord, server: Server, user: User): void {
  const member = Object.assign(discord.world.addMember(server, user), { nick: null, joined_at: isoNow() });
  discord.tell('GUILD_MEMBER_ADD', { guild_id: server.id, ...member });
}

export function removeMember(discord: SimulatedDiscord, server: Server, member: Member): void {
  const { user } = member;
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
