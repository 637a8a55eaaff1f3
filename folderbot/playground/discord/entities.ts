// The simulation's users, roles, channels and servers (guilds), mostly in the shapes of Discord's API.
import type { ChannelType, OverwriteType } from 'discord.js';

export interface User {
  id: string;
  username: string;
  discriminator: '0';
  global_name: string | null;
  avatar: null;
  bot: boolean;
  public_flags: number;
}

export interface Member {
  user: User;
  nick: string | null;
  roles: string[];
  joined_at: string;
  flags: number;
  /** Server mute in voice channels, set by a moderator. */
  mute: boolean;
  deaf: boolean;
  /** Has not accepted the server's rules yet. */
  pending: boolean;
  communication_disabled_until?: string | null;
}

export interface Role {
  id: string;
  name: string;
  position: number;
  permissions: string;
  managed: boolean;
  mentionable: boolean;
  hoist: boolean;
  color: number;
  colors: { primary_color: number };
  flags: number;
  tags?: { bot_id: string };
}

export interface Overwrite {
  id: string;
  type: OverwriteType;
  allow: string;
  deny: string;
}

export interface Channel {
  id: string;
  name: string;
  type: ChannelType;
  guild_id?: string;
  /** A channel's category, or a thread's channel. */
  parent_id?: string | null;
  position?: number;
  topic?: string | null;
  nsfw?: boolean;
  /** Slowmode, in seconds. */
  rate_limit_per_user?: number;
  /** How many people a voice channel takes; 0 for any number. */
  user_limit?: number;
  flags?: number;
  recipients?: User[];
  permission_overwrites?: Overwrite[];
  owner_id?: string;
  thread_metadata?: ThreadMetadata;
  /** When each member of a thread joined it, by ID. Not a field of Discord's. */
  joined?: Record<string, string>;
}

export interface ThreadMetadata {
  archived: boolean;
  locked: boolean;
  auto_archive_duration: number;
  archive_timestamp: string;
  create_timestamp: string;
  invitable?: boolean;
}

export interface Sticker {
  id: string;
  name: string;
  format_type: number;
}

export interface Server {
  id: string;
  name: string;
  owner_id: string;
  system_channel_id: string | null;
  /** From the lowest to the highest, so @everyone is the first. */
  roles: Role[];
  channels: Channel[];
  members: Member[];
  emojis: { id: string; name: string }[];
  stickers: Sticker[];
  /** The voice channel that each person is in, by their ID. */
  voice: Map<string, Channel>;
  bans: Map<string, { user: User; reason: string | null }>;
}
