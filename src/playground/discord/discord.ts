import { EventEmitter } from 'node:events';
import { ChannelType, GatewayIntentBits as Intent, MessageFlags, SnowflakeUtil } from 'discord.js';
import type { SlashDefinition } from '../../handler/features/slash/definitions';
import { type AllowedMentions, type Content, checkContent, pingsOf } from './rules';
import { type Channel, memberOf, type Server, type User, World } from './world';

/** A message, whoever wrote it. */
export interface Post extends Content {
  id: string;
  author: User;
  channel: Channel;
  /** Only the person who used the command sees it. */
  private: boolean;
  pings: string[];
  editedAt?: string;
  /** A deferred answer that has no content yet. */
  thinking?: boolean;
  /** More fields for the API's message, such as a `webhook_id`. */
  extra?: object;
}

/** What the bot sends to make or change a message. */
export interface Draft extends Partial<Omit<Content, 'content'>> {
  content?: string | null;
  flags?: number;
  poll?: object;
  allowed_mentions?: AllowedMentions;
  message_reference?: { message_id: string; fail_if_not_exists?: boolean };
}

export interface Upload {
  name: string;
  size: number;
}

/** Something that the bot did, or tried to. */
export type Activity =
  { kind: 'sent' | 'edited' | 'deleted' | 'thinking'; post: Post } | { kind: 'did' | 'rejected'; text: string };

export interface Interaction {
  id: string;
  user: User;
  channel: Channel;
  startedAt: number;
  acknowledged?: boolean;
  /** The message that `@original` stands for. */
  original?: Post;
  /** The message whose button was clicked. */
  source?: Post;
  choices?: { name: string; value: string | number }[];
}

const REMEMBERED = 2000;

/** Discord's side of things: what exists there, and what it tells the bot. It knows nothing of sockets. */
export class SimulatedDiscord extends EventEmitter<{ dispatch: [string, object]; activity: [Activity] }> {
  readonly world = new World();
  readonly posts = new Map<string, Post>();
  readonly interactions = new Map<string, Interaction>();
  /** The registered slash commands, by server ID or 'global'. */
  readonly commands = new Map<string, SlashDefinition[]>();
  intents = 0;

  /** What the gateway sends when the bot connects. */
  greeting(): [string, object][] {
    const { bot, servers } = this.world;
    const guilds = servers.map(({ id }) => ({ id, unavailable: true }));
    const ready = { v: 10, user: bot, session_id: 'simulated', application: { id: bot.id, flags: 0 }, guilds };
    return [['READY', ready], ...servers.map((server): [string, object] => ['GUILD_CREATE', this.toGuild(server)])];
  }

  /** As on Discord, the only member who comes with a server is the bot. */
  toGuild({ channels, members, ...server }: Server): object {
    const isThread = (channel: Channel) => channel.type === ChannelType.PublicThread;
    return {
      ...server,
      member_count: members.length,
      system_channel_id: channels[0].id,
      joined_at: new Date().toISOString(),
      features: [],
      stickers: [],
      channels: channels.filter((channel) => !isThread(channel)),
      threads: channels.filter(isThread),
      members: members.filter(({ user }) => user === this.world.bot),
    };
  }

  /** A person sends a message. */
  type(author: User, channel: Channel, content: string, files: Upload[] = [], extra?: object): Post {
    const post = Object.assign(this.newPost(author, channel), { content, attachments: files.map(toAttachment), extra });
    this.announce('MESSAGE_CREATE', remember(this.posts, post));
    return post;
  }

  /** A person edits a message. */
  edit(post: Post, content: string): void {
    this.announce('MESSAGE_UPDATE', Object.assign(post, { content, editedAt: new Date().toISOString() }));
  }

  /** A person uses a slash command, asks for its suggestions, or clicks a button. */
  interact(user: User, channel: Channel, type: number, data: object, source?: Post): Interaction {
    const { world } = this;
    const server = world.serverOf(channel);
    const interaction = remember(this.interactions, {
      id: newId(),
      user,
      channel,
      startedAt: performance.now(),
      source,
    });
    const permissions = (who: User) => String(server ? world.permissions(server, who, channel) : 0);
    this.emit('dispatch', 'INTERACTION_CREATE', {
      id: interaction.id,
      token: interaction.id,
      application_id: world.bot.id,
      type,
      data,
      channel,
      locale: 'en-US',
      app_permissions: permissions(world.bot),
      entitlements: [],
      authorizing_integration_owners: {},
      ...(source && { message: this.toMessage(source) }),
      ...(server
        ? { guild_id: server.id, member: { ...memberOf(server, user.id), permissions: permissions(user) } }
        : { user }),
    });
    return interaction;
  }

  newPost(author: User, channel: Channel, flags = 0): Post {
    const empty = { content: '', embeds: [], components: [], attachments: [], pings: [] };
    return { id: newId(), author, channel, private: Boolean(flags & MessageFlags.Ephemeral), ...empty };
  }

  /** The bot fills in a new message, or changes one. Gives it as the API does. */
  write(post: Post, draft: Draft, files: Upload[]): object {
    const next: Content = {
      content: draft.content === undefined ? post.content : (draft.content ?? ''),
      embeds: draft.embeds ?? post.embeds,
      components: draft.components ?? post.components,
      attachments: draft.attachments || files.length > 0 ? files.map(toAttachment) : post.attachments,
    };
    checkContent(next);
    const isNew = post.thinking || !this.posts.has(post.id);
    const changes = isNew
      ? { pings: pingsOf(next.content, draft.allowed_mentions) }
      : { editedAt: new Date().toISOString() };
    remember(this.posts, Object.assign(post, next, changes, { thinking: false }));
    this.emit('activity', { kind: isNew ? 'sent' : 'edited', post });
    if (!post.private) this.announce(isNew ? 'MESSAGE_CREATE' : 'MESSAGE_UPDATE', post);
    return this.toMessage(post);
  }

  remove(post: Post): void {
    this.posts.delete(post.id);
    this.emit('activity', { kind: 'deleted', post });
    this.emit('dispatch', 'MESSAGE_DELETE', {
      id: post.id,
      channel_id: post.channel.id,
      guild_id: post.channel.guild_id,
    });
  }

  toMessage({ id, author, channel, content, embeds, components, attachments, editedAt, ...post }: Post): object {
    const { world } = this;
    const server = world.serverOf(channel);
    const member = (user: User) => {
      const { user: _, ...partial } = memberOf(server, user.id) ?? {};
      return 'roles' in partial && { member: partial };
    };
    const idsIn = (pattern: RegExp) => [...content.matchAll(pattern)].map(([, id]) => id);
    const mentions = idsIn(/<@!?(\d+)>/g).flatMap((id) => world.users.find((user) => user.id === id) ?? []);
    const readable = this.intents & Intent.MessageContent || !server || [author, ...mentions].includes(world.bot);
    return {
      id,
      type: 0,
      author,
      channel_id: channel.id,
      channel_type: channel.type,
      edited_timestamp: editedAt ?? null,
      flags: post.private ? MessageFlags.Ephemeral : 0,
      mentions: mentions.map((user) => ({ ...user, ...member(user) })),
      mention_roles: idsIn(/<@&(\d+)>/g),
      mention_everyone: post.pings.includes('everyone'),
      ...(readable ? { content, embeds, components, attachments } : { content: '' }),
      ...(server && { guild_id: server.id, ...member(author) }),
      ...post.extra,
    };
  }

  announce(event: 'MESSAGE_CREATE' | 'MESSAGE_UPDATE', post: Post): void {
    this.emit('dispatch', event, this.toMessage(post));
  }
}

let serial = 0n;

/** discord.js reads a message's time from its ID. */
export function newId(): string {
  return String(((BigInt(Date.now()) - SnowflakeUtil.epoch) << 22n) | (serial++ & 0x3fffffn));
}

export function toAttachment({ name, size }: Upload): Content['attachments'][number] {
  return { id: newId(), filename: name, size, url: `https://playground.invalid/${encodeURIComponent(name)}` };
}

/** Adds an item, and now and then forgets the oldest ones. */
export function remember<Item extends { id: string }>(items: Map<string, Item>, item: Item): Item {
  if (items.size >= REMEMBERED * 2) for (const id of [...items.keys()].slice(0, REMEMBERED)) items.delete(id);
  items.set(item.id, item);
  return item;
}
