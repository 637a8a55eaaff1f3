// The users, servers and channels of the simulated Discord. Authors' tests reach them, so public members are public
// API.
import {
  PermissionFlagsBits as Bits,
  ChannelType,
  OverwriteType,
  type PermissionsString,
  SnowflakeUtil,
} from 'discord.js';
import { createIndexedLookup } from './collections';
import type { Channel, Member, Role, Server, ThreadMetadata, User } from './entities';
import { createIdSequence } from './ids';
import { getByName } from './input-error';
import { bitsOf, memberOf, permissionsOf } from './permissions';
import { type ChannelSeed, EXTRA_CHANNELS, SEED_CHANNELS, SEED_DATE, SEED_ROLES, SEED_USERS } from './seed-data';

export type { Channel, Member, Role, Server, User } from './entities';

const findUser = createIndexedLookup<User>(({ id }) => id);
const findServer = createIndexedLookup<Server>(({ id }) => id);

const EXTRA_SEED_DATE = '2024-01-02';

/**
 * Whether an ID is from one of the two deterministic sequences, which number the seed data and whatever World adds
 * later.
 */
export const isFixedId = (id: string): boolean =>
  [SEED_DATE, EXTRA_SEED_DATE].some((date) => SnowflakeUtil.timestampFrom(id) === Date.parse(date));

export class World {
  readonly users: User[] = [];
  readonly servers: Server[] = [];
  readonly channels = new Map<string, Channel>();
  readonly bot: User;
  private readonly dms = new WeakMap<User, Channel>();
  private readonly newId = createIdSequence(SEED_DATE);
  private readonly newExtraId = createIdSequence(EXTRA_SEED_DATE);

  constructor() {
    for (const name of Object.keys(SEED_USERS)) this.addUser(name);
    this.bot = Object.assign(this.user('Folderbot'), { bot: true });
    const first = this.addServer('Playground', SEED_CHANNELS);
    this.addServer('Second Server', { elsewhere: {} });
    for (const [name, seed] of Object.entries(EXTRA_CHANNELS)) this.seedChannel(first, this.newExtraId(), name, seed);
  }

  addUser(username: string): User {
    const user: User = {
      id: this.newId(),
      username,
      discriminator: '0',
      global_name: null,
      avatar: null,
      bot: false,
      public_flags: 0,
    };
    this.users.push(user);
    return user;
  }

  addMember(server: Server, user: User, roleNames: string[] = []): Member {
    const roles = server.roles.filter(({ name }) => roleNames.includes(name)).map(({ id }) => id);
    const nick = user.username === 'carol' ? 'Caz Lee' : null;
    const member = { user, nick, roles, joined_at: SEED_DATE, flags: 0, mute: false, deaf: false, pending: false };
    server.members.push(member);
    return member;
  }

  addServer(name: string, channels: Record<string, ChannelSeed>): Server {
    const id = this.newId();
    const roles = Object.entries(SEED_ROLES).map(([name, permissions], position) => ({
      ...newRole(position ? this.newId() : id, name, position, bitsOf(permissions)),
      mentionable: position > 0,
      ...(name === 'Bot' && { managed: true, tags: { bot_id: this.bot.id } }),
    }));
    const server: Server = {
      id,
      name,
      owner_id: this.user('owner').id,
      system_channel_id: null,
      roles,
      channels: [],
      members: [],
      emojis: [{ id: this.newId(), name: 'folder' }],
      stickers: [{ id: this.newExtraId(), name: 'wave', format_type: 1 }],
      voice: new Map(),
      bans: new Map(),
    };
    for (const [person, roleNames] of Object.entries(SEED_USERS)) this.addMember(server, this.user(person), roleNames);
    for (const [name, seed] of Object.entries(channels)) this.seedChannel(server, this.newId(), name, seed);
    server.system_channel_id = server.channels[0]?.id ?? null;
    this.servers.push(server);
    return server;
  }

  addChannel(server: Server, fields: Channel): Channel {
    const listed = { parent_id: null, position: server.channels.length, topic: null, nsfw: false };
    const voice = fields.type === ChannelType.GuildVoice && { bitrate: 64_000, user_limit: 0 };
    const defaults = { guild_id: server.id, rate_limit_per_user: 0, flags: 0, ...voice };
    const channel = { ...defaults, ...(!fields.thread_metadata && listed), ...fields };
    server.channels.push(channel);
    this.channels.set(channel.id, channel);
    return channel;
  }

  user(name: string): User {
    return getByName('person', name, this.users, (user) => user.username);
  }

  /** Finds a channel that is not a category by name. 'dm' means the user's DM with the bot. */
  channel(name: string, user?: User): Channel {
    if (name.toLowerCase() === 'dm' && user) return this.dmWith(user);
    const all = this.servers.flatMap(({ channels }) => channels).filter((it) => it.type !== ChannelType.GuildCategory);
    return getByName('channel', name, all, (channel) => channel.name);
  }

  role(name: string, server = this.servers[0]): Role {
    return getByName('role', name, server.roles, (role) => role.name);
  }

  dmWith(user: User): Channel {
    const channel = this.dms.get(user) ?? { id: this.newId(), name: 'dm', type: ChannelType.DM, recipients: [user] };
    this.dms.set(user, channel);
    this.channels.set(channel.id, channel);
    return channel;
  }

  userById(id: string): User | undefined {
    return findUser(this.users, id);
  }

  serverById(id: string): Server | undefined {
    return findServer(this.servers, id);
  }

  serverOf(channel: Channel): Server | undefined {
    return this.serverById(channel.guild_id ?? '');
  }

  sharesServer(user: User): boolean {
    return this.servers.some((server) => memberOf(server, user.id));
  }

  /**
   * Returns a thread's parent, whose overwrites and age restriction it inherits. Any other channel is returned as it
   * is.
   */
  homeOf(channel: Channel): Channel | undefined {
    return channel.thread_metadata ? this.channels.get(channel.parent_id ?? '') : channel;
  }

  permissions(server: Server, user: User, channel?: Channel): bigint {
    const place = channel && this.homeOf(channel);
    return permissionsOf(server, user, place?.permission_overwrites ?? []);
  }

  canView(user: User, channel: Channel): boolean {
    const server = this.serverOf(channel);
    if (!server) return user === this.bot || user === channel.recipients?.[0];
    const bits = this.channels.has(channel.id) ? this.permissions(server, user, channel) : 0n;
    const isExcluded = channel.type === ChannelType.PrivateThread && !channel.joined?.[user.id];
    return Boolean(bits & Bits.ViewChannel && (!isExcluded || bits & Bits.ManageThreads));
  }

  /** A user has no permission in a channel that they cannot view, and every permission in their DM. */
  can(user: User, channel: Channel, permission: PermissionsString): boolean {
    const server = this.serverOf(channel);
    const granted = !server || this.permissions(server, user, channel) & Bits[permission];
    return Boolean(granted) && this.canView(user, channel);
  }

  private seedChannel(server: Server, id: string, name: string, seed: ChannelSeed): void {
    const { type = ChannelType.GuildText, parent, topic = null, nsfw = false, deny = {} } = seed;
    const permission_overwrites = Object.entries(deny).map(([role, names]) => {
      return { id: this.role(role, server).id, type: OverwriteType.Role, allow: '0', deny: bitsOf(names) };
    });
    const parent_id = server.channels.find((other) => other.name === parent)?.id;
    const place = parent
      ? { parent_id, owner_id: server.owner_id, thread_metadata: newThreadMetadata(SEED_DATE), joined: {} }
      : { topic, nsfw, permission_overwrites };
    this.addChannel(server, { id, name, type, ...place });
  }
}

export function newRole(id: string, name: string, position: number, permissions: string): Role {
  const appearance = { color: 0, colors: { primary_color: 0 }, hoist: false, flags: 0 };
  return { id, name, position, permissions, managed: false, mentionable: false, ...appearance };
}

export function newThreadMetadata(at: string): ThreadMetadata {
  return { archived: false, locked: false, auto_archive_duration: 4320, archive_timestamp: at, create_timestamp: at };
}
