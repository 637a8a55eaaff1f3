// The people, servers and channels of the simulated Discord.
import {
  PermissionFlagsBits as Bits,
  ChannelType,
  OverwriteType,
  type PermissionsString,
  SnowflakeUtil,
} from 'discord.js';
import { finderBy } from './by-id';
import { CHANNELS, type ChannelPlan, MORE_CHANNELS, PEOPLE, ROLES, SINCE } from './cast';
import { seriesFrom } from './ids';
import { named } from './input-error';
import { bitsOf, memberOf, permissionsOf } from './permissions';
import type { Channel, Member, Role, Server, ThreadMetadata, User } from './shapes';

export type { Channel, Member, Role, Server, User } from './shapes';

const findUser = finderBy<User>(({ id }) => id);
const findServer = finderBy<Server>(({ id }) => id);

const LATER = '2024-01-02';

/** Whether it is from one of the two series that number the cast, and whoever and whatever joins it. */
export const isFixedId = (id: string): boolean =>
  [SINCE, LATER].some((date) => SnowflakeUtil.timestampFrom(id) === Date.parse(date));

export class World {
  readonly users: User[] = [];
  readonly servers: Server[] = [];
  readonly channels = new Map<string, Channel>();
  readonly bot: User;
  private readonly dms = new WeakMap<User, Channel>();
  private readonly newId = seriesFrom(SINCE);
  private readonly newLaterId = seriesFrom(LATER);

  constructor() {
    for (const name of Object.keys(PEOPLE)) this.addUser(name);
    this.bot = Object.assign(this.user('Folderbot'), { bot: true });
    const first = this.addServer('Playground', CHANNELS);
    this.addServer('Second Server', { elsewhere: {} });
    for (const [name, plan] of Object.entries(MORE_CHANNELS)) this.layOut(first, this.newLaterId(), name, plan);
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
    const member = { user, nick, roles, joined_at: SINCE, flags: 0, mute: false, deaf: false, pending: false };
    server.members.push(member);
    return member;
  }

  addServer(name: string, channels: Record<string, ChannelPlan>): Server {
    const id = this.newId();
    const roles = Object.entries(ROLES).map(([name, permissions], position) => ({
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
      stickers: [{ id: this.newLaterId(), name: 'wave', format_type: 1 }],
      voice: new Map(),
      bans: new Map(),
    };
    for (const [person, held] of Object.entries(PEOPLE)) this.addMember(server, this.user(person), held);
    for (const [name, plan] of Object.entries(channels)) this.layOut(server, this.newId(), name, plan);
    server.system_channel_id = server.channels[0]?.id ?? null;
    this.servers.push(server);
    return server;
  }

  addChannel(server: Server, fields: Channel): Channel {
    const listed = { parent_id: null, position: server.channels.length, topic: null, nsfw: false };
    const voice = fields.type === ChannelType.GuildVoice && { bitrate: 64_000, user_limit: 0 };
    const usual = { guild_id: server.id, rate_limit_per_user: 0, flags: 0, ...voice };
    const channel = { ...usual, ...(!fields.thread_metadata && listed), ...fields };
    server.channels.push(channel);
    this.channels.set(channel.id, channel);
    return channel;
  }

  user(name: string): User {
    return named('person', name, this.users, (user) => user.username);
  }

  /** A channel to chat in, by name, or with 'dm' this person's DM with the bot. */
  channel(name: string, user?: User): Channel {
    if (name.toLowerCase() === 'dm' && user) return this.dmWith(user);
    const all = this.servers.flatMap(({ channels }) => channels).filter((it) => it.type !== ChannelType.GuildCategory);
    return named('channel', name, all, (channel) => channel.name);
  }

  role(name: string, server = this.servers[0]): Role {
    return named('role', name, server.roles, (role) => role.name);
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

  /** A thread has the overwrites and the age restriction of its channel. Any other channel has its own. */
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
    const shutOut = channel.type === ChannelType.PrivateThread && !channel.joined?.[user.id];
    return Boolean(bits & Bits.ViewChannel && (!shutOut || bits & Bits.ManageThreads));
  }

  /** No permission counts in a channel that someone cannot see, and a DM asks for none. */
  can(user: User, channel: Channel, permission: PermissionsString): boolean {
    const server = this.serverOf(channel);
    const granted = !server || this.permissions(server, user, channel) & Bits[permission];
    return Boolean(granted) && this.canView(user, channel);
  }

  private layOut(server: Server, id: string, name: string, plan: ChannelPlan): void {
    const { type = ChannelType.GuildText, parent, topic = null, nsfw = false, deny = {} } = plan;
    const permission_overwrites = Object.entries(deny).map(([role, names]) => {
      return { id: this.role(role, server).id, type: OverwriteType.Role, allow: '0', deny: bitsOf(names) };
    });
    const parent_id = server.channels.find((other) => other.name === parent)?.id;
    const place = parent
      ? { parent_id, owner_id: server.owner_id, thread_metadata: newThreadMetadata(SINCE), joined: {} }
      : { topic, nsfw, permission_overwrites };
    this.addChannel(server, { id, name, type, ...place });
  }
}

export function newRole(id: string, name: string, position: number, permissions: string): Role {
  const look = { color: 0, colors: { primary_color: 0 }, hoist: false, flags: 0 };
  return { id, name, position, permissions, managed: false, mentionable: false, ...look };
}

export function newThreadMetadata(at: string): ThreadMetadata {
  return { archived: false, locked: false, auto_archive_duration: 4320, archive_timestamp: at, create_timestamp: at };
}
