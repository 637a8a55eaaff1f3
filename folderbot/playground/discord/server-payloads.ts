// How servers and channels look to the bot.
import { ChannelFlags, ChannelType, GatewayIntentBits as Intent, OverwriteType } from 'discord.js';
import { bitsOf, memberOf } from './permissions';
import type { Channel, Member, Server, World } from './world';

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

/** A server as the gateway gives it. Without the GuildPresences intent, its members are the bot and those in voice. */
export function toGuild({ world, intents }: Audience, server: Server): object {
  const seesPeople = intents & Intent.GuildPresences;
  const membersWith = (ids: string[]) => ids.flatMap((id) => memberOf(server, id) ?? []);
  const inVoice = intents & Intent.GuildVoiceStates ? [...server.voice.keys()] : [];
  const members = seesPeople ? server.members : membersWith([world.bot.id, ...inVoice]);
  const isActive = (channel: Channel) => channel.thread_metadata?.archived === false;
  return {
    ...toServer(server),
    unavailable: false,
    joined_at: memberOf(server, world.bot.id)?.joined_at,
    large: false,
    member_count: server.members.length,
    members,
    presences: seesPeople ? members.map(({ user }) => ({ user, status: 'online', activities: [] })) : [],
    voice_states: membersWith(inVoice).map((member) => toVoiceState(server, member)),
    channels: server.channels.filter((it) => !it.thread_metadata).map((it) => toListedChannel(world, it)),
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

/** Whether the bot is kept from knowing what a channel or a category is. A thread that it cannot see is left out instead. */
export function isHidden(world: World, channel: Channel): boolean {
  if (channel.thread_metadata || world.canView(world.bot, channel)) return false;
  const inside = channel.type === ChannelType.GuildCategory ? world.serverOf(channel)?.channels : [];
  return !inside?.some((it) => it.parent_id === channel.id && world.canView(world.bot, it));
}

/** A channel as the gateway gives it. */
export function toListedChannel(world: World, channel: Channel): Channel {
  if (!isHidden(world, channel)) return channel;
  const { id, type, guild_id = '', parent_id, position } = channel;
  const shut = { id: guild_id, type: OverwriteType.Role, allow: '0', deny: bitsOf(['ViewChannel']) };
  const hidden = { name: '___hidden___', topic: null, flags: ChannelFlags.ChannelObfuscated };
  return { id, type, guild_id, parent_id, position, ...hidden, permission_overwrites: [shut] };
}

export function toVoiceState({ voice }: Server, { user, mute, deaf }: Member): object {
  const channel_id = voice.get(user.id)?.id ?? null;
  const own = { self_mute: false, self_deaf: false, self_video: false, suppress: false };
  return { user_id: user.id, session_id: user.id, channel_id, mute, deaf, ...own, request_to_speak_timestamp: null };
}

export function toThreadMember(thread: Channel, userId: string): object {
  return { id: thread.id, user_id: userId, join_timestamp: thread.joined?.[userId], flags: 0 };
}
