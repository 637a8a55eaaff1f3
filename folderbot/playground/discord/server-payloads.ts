// Serializes servers, channels, voice states and thread members as API payloads.
import { ChannelFlags, ChannelType, GatewayIntentBits as Intent, OverwriteType } from 'discord.js';
import { bitsOf, memberOf } from './permissions';
import type { Channel, Member, Server, World } from './world';

/** A payload's contents depend on the bot's intents. */
export interface PayloadContext {
  world: World;
  intents: number;
}

const GUILD_DEFAULTS = {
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

export function toRestGuild({ id, name, owner_id, system_channel_id, roles, emojis, stickers }: Server) {
  return {
    ...GUILD_DEFAULTS,
    id,
    name,
    owner_id,
    system_channel_id,
    roles,
    emojis: emojis.map((emoji) => ({ ...emoji, animated: false, available: true, managed: false, roles: [] })),
    stickers: stickers.map((it) => ({ ...it, guild_id: id, type: 2, tags: it.name, available: true })),
  };
}

/** The GUILD_CREATE payload. Without the GuildPresences intent, its members are only the bot and those in voice. */
export function toGatewayGuild({ world, intents }: PayloadContext, server: Server): object {
  const hasPresences = intents & Intent.GuildPresences;
  const membersWith = (ids: string[]) => ids.flatMap((id) => memberOf(server, id) ?? []);
  const inVoice = intents & Intent.GuildVoiceStates ? [...server.voice.keys()] : [];
  const members = hasPresences ? server.members : membersWith([world.bot.id, ...inVoice]);
  const isActive = (channel: Channel) => channel.thread_metadata?.archived === false;
  return {
    ...toRestGuild(server),
    unavailable: false,
    joined_at: memberOf(server, world.bot.id)?.joined_at,
    large: false,
    member_count: server.members.length,
    members,
    presences: hasPresences ? members.map(({ user }) => ({ user, status: 'online', activities: [] })) : [],
    voice_states: membersWith(inVoice).map((member) => toVoiceState(server, member)),
    channels: server.channels.filter((it) => !it.thread_metadata).map((it) => toGatewayChannel(world, it)),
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

/**
 * Whether a channel's details are hidden from the bot because it cannot view the channel, or any channel of a category.
 * A thread that the bot cannot view is omitted instead.
 */
export function isObfuscated(world: World, channel: Channel): boolean {
  if (channel.thread_metadata || world.canView(world.bot, channel)) return false;
  const children = channel.type === ChannelType.GuildCategory ? world.serverOf(channel)?.channels : [];
  return !children?.some((it) => it.parent_id === channel.id && world.canView(world.bot, it));
}

/** A channel as the gateway sends it: obfuscated if the bot cannot view it. */
export function toGatewayChannel(world: World, channel: Channel): Channel {
  if (!isObfuscated(world, channel)) return channel;
  const { id, type, guild_id = '', parent_id, position } = channel;
  const denyView = { id: guild_id, type: OverwriteType.Role, allow: '0', deny: bitsOf(['ViewChannel']) };
  const hidden = { name: '___hidden___', topic: null, flags: ChannelFlags.ChannelObfuscated };
  return { id, type, guild_id, parent_id, position, ...hidden, permission_overwrites: [denyView] };
}

export function toVoiceState({ voice }: Server, { user, mute, deaf }: Member): object {
  const channel_id = voice.get(user.id)?.id ?? null;
  const selfState = { self_mute: false, self_deaf: false, self_video: false, suppress: false };
  return {
    user_id: user.id,
    session_id: user.id,
    channel_id,
    mute,
    deaf,
    ...selfState,
    request_to_speak_timestamp: null,
  };
}

export function toThreadMember(thread: Channel, userId: string): object {
  return { id: thread.id, user_id: userId, join_timestamp: thread.joined?.[userId], flags: 0 };
}
