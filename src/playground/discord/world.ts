// The people, roles and channels of the simulated Discord, in the shapes that its API uses.
import { PermissionFlagsBits as Bits, ChannelType, PermissionsBitField, SnowflakeUtil } from 'discord.js';

export interface User {
  id: string;
  username: string;
  discriminator: '0';
  global_name: string | null;
  avatar: null;
  bot: boolean;
}

export interface Member {
  user: User;
  nick: string | null;
  roles: string[];
  joined_at: string;
  flags: number;
  communication_disabled_until?: string | null;
}

export interface Role {
  id: string;
  name: string;
  position: number;
  permissions: string;
  managed: boolean;
  colors: { primary_color: number };
  flags: number;
}

export interface Channel {
  id: string;
  name: string;
  type: ChannelType;
  guild_id?: string;
  parent_id?: string;
  recipients?: User[];
  permission_overwrites?: { id: string; type: 0; allow: string; deny: string }[];
  thread_metadata?: { archived: boolean; locked: boolean };
}

export interface Server {
  id: string;
  name: string;
  owner_id: string;
  roles: Role[];
  channels: Channel[];
  members: Member[];
  emojis: { id: string; name: string }[];
}

const SINCE = '2024-01-01T00:00:00.000Z';
const EVERYONE = new PermissionsBitField([
  'ViewChannel',
  'SendMessages',
  'SendMessagesInThreads',
  'ReadMessageHistory',
  'EmbedLinks',
  'AttachFiles',
  'AddReactions',
]).bitfield;
const MODERATION = new PermissionsBitField([
  'ManageMessages',
  'ManageRoles',
  'ManageNicknames',
  'KickMembers',
  'BanMembers',
  'ModerateMembers',
]).bitfield;

/** From the lowest to the highest. */
const ROLES = { '@everyone': EVERYONE, Math: 0n, Moderator: MODERATION, Bot: MODERATION, Admin: Bits.Administrator };

/** Each person's roles. `owner` owns both the servers and the bot's application. */
const PEOPLE = {
  alice: ['Math'],
  bob: [],
  carol: [],
  mod: ['Moderator'],
  admin: ['Admin'],
  owner: [],
  Folderbot: ['Bot'],
};

/** Each channel's kind, and what it denies to which role. */
const CHANNELS: Record<string, { type?: ChannelType; parent?: string; deny?: Record<string, bigint> }> = {
  general: {},
  bots: {},
  thread: { type: ChannelType.PublicThread, parent: 'bots' },
  archive: { deny: { Moderator: Bits.ManageMessages } },
  plain: { deny: { Bot: Bits.EmbedLinks | Bits.AttachFiles | Bits.ReadMessageHistory } },
  quiet: { deny: { Bot: Bits.SendMessages } },
  lounge: { type: ChannelType.GuildVoice },
};

export class World {
  readonly users: User[] = [];
  readonly servers: Server[] = [];
  readonly channels = new Map<string, Channel>();
  readonly bot: User;
  private lastId = BigInt(SnowflakeUtil.generate({ timestamp: new Date(SINCE), increment: 0n }));

  constructor() {
    for (const name of Object.keys(PEOPLE)) this.addUser(name);
    this.bot = Object.assign(this.user('Folderbot'), { bot: true });
    this.addServer('Playground', CHANNELS);
    this.addServer('Second Server', { elsewhere: {} });
  }

  addUser(username: string): User {
    const user: User = { id: this.newId(), username, discriminator: '0', global_name: null, avatar: null, bot: false };
    this.users.push(user);
    return user;
  }

  addMember(server: Server, user: User, roleNames: string[] = []): Member {
    const roles = server.roles.filter(({ name }) => roleNames.includes(name)).map(({ id }) => id);
    const member = { user, nick: user.username === 'carol' ? 'Caz Lee' : null, roles, joined_at: SINCE, flags: 0 };
    server.members.push(member);
    return member;
  }

  addServer(name: string, channels: typeof CHANNELS): Server {
    const id = this.newId();
    const roles = Object.entries(ROLES).map(([name, bits], position) => {
      const look = { colors: { primary_color: 0 }, flags: 0, managed: name === 'Bot' };
      return { id: position ? this.newId() : id, name, position, permissions: String(bits), ...look };
    });
    const emojis = [{ id: this.newId(), name: 'folder' }];
    const server: Server = { id, name, owner_id: this.user('owner').id, roles, channels: [], members: [], emojis };
    for (const [person, held] of Object.entries(PEOPLE)) this.addMember(server, this.user(person), held);

    for (const [name, { type = ChannelType.GuildText, parent, deny = {} }] of Object.entries(channels)) {
      const overwrites = roles
        .filter((role) => deny[role.name])
        .map((role) => ({ id: role.id, type: 0 as const, allow: '0', deny: String(deny[role.name]) }));
      const place = parent
        ? {
            parent_id: server.channels.find((other) => other.name === parent)?.id,
            thread_metadata: { archived: false, locked: false },
          }
        : { permission_overwrites: overwrites };
      const channel = { id: this.newId(), guild_id: id, name, type, ...place };
      server.channels.push(channel);
      this.channels.set(channel.id, channel);
    }
    this.servers.push(server);
    return server;
  }

  user(name: string): User {
    return named('person', name, this.users, (user) => user.username);
  }

  /** A channel by name, or with 'dm' this person's DM with the bot. */
  channel(name: string, user?: User): Channel {
    if (name.toLowerCase() === 'dm' && user) return this.dmWith(user);
    return named(
      'channel',
      name,
      this.servers.flatMap((server) => server.channels),
      (channel) => channel.name,
    );
  }

  role(name: string, server = this.servers[0]): Role {
    return named('role', name, server.roles, (role) => role.name);
  }

  dmWith(user: User): Channel {
    const known = [...this.channels.values()].find((channel) => channel.recipients?.[0] === user);
    const channel = known ?? { id: this.newId(), name: 'dm', type: ChannelType.DM, recipients: [user] };
    this.channels.set(channel.id, channel);
    return channel;
  }

  serverOf(channel: Channel): Server | undefined {
    return this.servers.find(({ id }) => id === channel.guild_id);
  }

  /** Worked out apart from the bot's own code, so that the simulation can disagree with it. */
  permissions(server: Server, user: User, channel?: Channel): bigint {
    const member = memberOf(server, user.id);
    const held = (id: string) => id === server.id || member?.roles.includes(id);
    let bits = server.roles.filter((role) => held(role.id)).reduce((sum, role) => sum | BigInt(role.permissions), 0n);
    if (user.id === server.owner_id || bits & Bits.Administrator) return PermissionsBitField.All;
    const overwrites = this.channels.get(channel?.parent_id ?? channel?.id ?? '')?.permission_overwrites ?? [];
    for (const { id, deny } of overwrites) if (held(id)) bits &= ~BigInt(deny);
    const timedOut = Date.parse(member?.communication_disabled_until ?? '') > Date.now();
    return timedOut ? bits & (Bits.ViewChannel | Bits.ReadMessageHistory) : bits;
  }

  /** The same on every run, so that a test or a config.json can name one. */
  private newId(): string {
    return String(++this.lastId);
  }
}

export function memberOf(server: Server | undefined, userId: string): Member | undefined {
  return server?.members.find(({ user }) => user.id === userId);
}

/** Something that Discord's own app would not let a person do. */
export class InputError extends Error {}

export function named<Item>(what: string, typed: string, items: Item[], nameOf: (item: Item) => string): Item {
  const bare = (name: string) => name.replace(/^[@#]/, '').toLowerCase();
  const found = items.find((item) => bare(nameOf(item)) === bare(typed));
  if (found) return found;
  throw new InputError(
    `There is no ${what} "${typed}".${items.length > 0 ? ` Choose from: ${items.map(nameOf).join(', ')}.` : ''}`,
  );
}
