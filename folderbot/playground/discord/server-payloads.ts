// How servers and channels look to the bot.
import { GatewayIntentBits as Intent } from 'discord.js';
import { SINCE } from './cast';
import { memberOf } from './permissions';
import type { Channel, Server, World } from './world';

/** What the bot is told depends on the intents that it asked for. */
export interface Audience {
  world: World;
  intents: number;
}

const ORDINARY_SERVER = {
  icon: null,
  banner: null,
  splash: null,
  discovery_splash: null,
  description: null,
  vanity_url_code: null,
  application_id: null,
  afk_channel_id: null,
  afk_timeout: 300,
  rules_channel_id: null,
  public_updates_channel_id: null,
  safety_alerts_channel_id: null,
  system_channel_flags: 0,
  verification_level: 0,
  default_message_notifications: 1,
  explicit_content_filter: 0,
  mfa_level: 0,
  nsfw_level: 0,
  premium_tier: 0,
  premium_subscription_count: 0,
  premium_progress_bar_enabled: false,
  preferred_locale: 'en-US',
  max_members: 500_000,
  features: [],
};

/** A server as the REST API gives it. */
export function toServer({ id, name, owner_id, system_channel_id, roles, emojis, stickers }: Server) {
  return {
    ...ORDINARY_SERVER,
    id,
    name,
    owner_id,
    system_channel_id,
    roles,
    emojis: emojis.map((emoji) => ({ ...emoji, animated: false, available: true, managed: false, roles: [] })),
    stickers: stickers.map((it) => ({ ...it, guild_id: id, type: 2, tags: it.name, available: true })),
  };
}

/** A server as the gateway gives it. Without the GuildPresences intent, its only member is the bot. */
export function toGuild({ world, intents }: Audience, server: Server): object {
  const seesPeople = intents & Intent.GuildPresences;
  const members = seesPeople ? server.members : [memberOf(server, world.bot.id) ?? []].flat();
  const isActive = (channel: Channel) => channel.thread_metadata?.archived === false;
  return {
    ...toServer(server),
    unavailable: false,
    joined_at: SINCE,
    large: false,
    member_count: server.members.length,
    members,
    presences: seesPeople ? members.map(({ user }) => ({ user, status: 'online', activities: [] })) : [],
    channels: server.channels.filter((channel) => !channel.thread_metadata),
    threads: server.channels
      .filter((channel) => isActive(channel) && world.canView(world.bot, channel))
      .map((thread) => toChannel(world, thread)),
  };
}

export function toChannel(world: World, channel: Channel): Channel & { member_count?: number; member?: unknown } {
  const { joined, ...fields } = channel;
  if (!joined) return fields;
  const member = joined[world.bot.id] && toThreadMember(channel, world.bot.id);
  return { ...fields, member_count: Object.keys(joined).length, member };
}

export function toThreadMember(thread: Channel, userId: string): object {
  return { id: thread.id, user_id: userId, join_timestamp: thread.joined?.[userId], flags: 0 };
}
