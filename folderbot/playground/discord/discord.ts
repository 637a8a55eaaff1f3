import { EventEmitter } from 'node:events';
import type { InteractionType, PermissionsString } from 'discord.js';
import { addBounded } from './collections';
import { type Attachment, cacheFile, fileOf, toAttachment, type Upload } from './files';
import { isoNow, newId } from './ids';
import { type GatewayEvent, hasIntentFor } from './intents';
import {
  fullCommandName,
  type Interaction,
  type InteractionData,
  type RegisteredCommand,
  TOKEN_TTL,
  toInteraction,
} from './interaction';
import { DEFAULT_LOCALE } from './locales';
import { toMessage } from './message-payload';
import type { OpenModal } from './modals';
import { type AllowedMentions, pingsOf } from './pings';
import { newPost, type Post } from './post';
import { isObfuscated, toGatewayChannel, toGatewayGuild } from './server-payloads';
import { type Channel, type Server, type User, World } from './world';

/** Something that the bot did, or tried to. */
export type Activity =
  | { kind: 'sent' | 'edited' | 'deleted' | 'thinking'; post: Post }
  | { kind: 'form'; user: User; form: OpenModal }
  | { kind: 'did' | 'rejected'; text: string };

export interface Presence {
  status: string;
  activities: { name: string; type: number; state?: string }[];
}

interface Events {
  /** A gateway event for the bot: its name and data. */
  dispatch: [string, object];
  activity: [Activity];
  /** Visible state has changed, whoever changed it. One action may emit this several times. */
  change: [];
  /** One of the bot's requests has relied on a permission. */
  permitted: [permission: PermissionsString, server: Server, channel?: Channel];
  /** The bot has sent a new message, with these `allowed_mentions`. */
  mentions: [post: Post, allowed: AllowedMentions | null | undefined];
  /** The bot has set a channel's permissions so that it cannot see the channel. */
  shutOut: [channel: Channel];
  /** A user has repeated their last selection in a select menu, which sends no interaction. */
  pickedAgain: [post: Post];
}

/**
 * The simulated Discord backend: its state, and the gateway events that it emits. transport.ts connects a client to it.
 * Authors' tests reach this object as `bot.discord`, so its public members are public API.
 */
export class SimulatedDiscord extends EventEmitter<Events> {
  readonly world = new World();
  readonly posts = new Map<string, Post>();
  readonly interactions = new Map<string, Interaction>();
  /** The open modal of each user, by user ID. */
  readonly forms = new Map<string, OpenModal>();
  /** The registered commands, by server ID or 'global'. */
  readonly commands = new Map<string, RegisteredCommand[]>();
  /** The commands' IDs, stored separately so that a command stays as the bot sent it. */
  readonly commandIds = new WeakMap<RegisteredCommand, string>();
  /** The bytes of an attachment, by its ID. */
  readonly fileOf = fileOf;
  presence: Presence = { status: 'offline', activities: [] };
  /** The bot's typing indicator. `until` is a `Date.now()` time. */
  typing?: { channel: Channel; until: number };
  intents = 0;
  /** The channels that were last sent to the bot as obfuscated. */
  private readonly obfuscated = new WeakSet<Channel>();

  /** The events that the gateway sends on connect: READY, then a GUILD_CREATE for each server. */
  greeting(): [string, object][] {
    const { bot, servers } = this.world;
    const guilds = servers.map(({ id }) => ({ id, unavailable: true }));
    const ready = { v: 10, user: bot, session_id: 'simulated', application: { id: bot.id, flags: 0 }, guilds };
    return [['READY', ready], ...servers.map((server): [string, object] => ['GUILD_CREATE', this.toGuild(server)])];
  }

  toGuild(server: Server): object {
    for (const channel of server.channels) this.updateObfuscation(channel);
    return toGatewayGuild(this, server);
  }

  toMessage(post: Post): object {
    return toMessage(this, post);
  }

  /** A channel's messages, oldest first, including ephemeral ones. */
  postsIn(channel: Channel): Post[] {
    return [...this.posts.values()].filter((post) => post.channel === channel);
  }

  canSee(user: User, post: Post): boolean {
    return this.posts.has(post.id) && (!post.private || post.viewer === user) && this.world.canView(user, post.channel);
  }

  /** The global commands and those of this channel's server. */
  commandsFor(channel: Channel): RegisteredCommand[] {
    return ['global', channel.guild_id ?? ''].flatMap((scope) => this.commands.get(scope) ?? []);
  }

  /** Unlike Discord, this hides none for lack of a permission, so that the bot's own refusal can be tried. */
  commandsOfferedIn(channel: Channel): RegisteredCommand[] {
    return this.commandsFor(channel).filter(({ nsfw }) => !nsfw || this.world.homeOf(channel)?.nsfw);
  }

  idOf(command: RegisteredCommand): string {
    const id = this.commandIds.get(command) ?? newId();
    this.commandIds.set(command, id);
    return id;
  }

  attach(upload: Upload): Attachment {
    const attachment = toAttachment(upload);
    cacheFile(attachment, upload.data);
    return attachment;
  }

  /** Creates a user's message, without validation. UserActions validates. */
  type(author: User, channel: Channel, content: string, files: Upload[] = [], extra?: object, replyTo?: Post): Post {
    const attachments = files.map((file) => this.attach(file));
    const post = Object.assign(newPost(author, channel), { content, attachments, extra, replyTo });
    post.pings = pingsOf(this.world, post);
    this.announce('MESSAGE_CREATE', addBounded(this.posts, post));
    return post;
  }

  /** Edits a user's message, without validation. */
  edit(post: Post, content: string): void {
    Object.assign(post, { content, editedAt: isoNow() });
    post.pings = pingsOf(this.world, post);
    this.announce('MESSAGE_UPDATE', post);
  }

  /** Deletes messages of one channel. */
  remove(...posts: Post[]): void {
    for (const post of posts) this.posts.delete(Object.assign(post, { deleted: true }).id);
    const [first] = posts;
    if (posts.length === 1) this.tellAbout(first, 'MESSAGE_DELETE', { id: first.id });
    else if (first) this.tellAbout(first, 'MESSAGE_DELETE_BULK', { ids: posts.map(({ id }) => id) });
  }

  /** Creates an interaction and dispatches it, without validation. */
  interact(
    user: User,
    channel: Channel,
    type: InteractionType,
    data: object,
    source?: Post,
    locale = DEFAULT_LOCALE,
  ): Interaction {
    const command = data as InteractionData;
    const times = { startedAt: performance.now(), tokenExpiresAt: Date.now() + TOKEN_TTL };
    const interaction = {
      id: newId(),
      type,
      name: fullCommandName(command),
      commandType: command.type,
      user,
      channel,
      source,
      locale,
    };
    const stored = addBounded(this.interactions, { ...interaction, ...times });
    const payload = { ...toInteraction(this.world, stored), data, message: source && this.toMessage(source) };
    this.emit('dispatch', 'INTERACTION_CREATE', payload);
    return stored;
  }

  announce(event: 'MESSAGE_CREATE' | 'MESSAGE_UPDATE', post: Post): void {
    this.tellAbout(post, event, toMessage(this, post, { event: true }));
  }

  announceChannel(event: 'CHANNEL_CREATE' | 'CHANNEL_UPDATE', channel: Channel): void {
    this.updateObfuscation(channel);
    this.tell(event, toGatewayChannel(this.world, channel));
    this.reviewChannels(this.world.serverOf(channel));
  }

  /** Dispatches CHANNEL_UPDATE for each channel that has become visible to the bot, or hidden from it. */
  reviewChannels(server?: Server): void {
    for (const channel of server?.channels.filter((each) => this.updateObfuscation(each)) ?? []) {
      this.tell('CHANNEL_UPDATE', toGatewayChannel(this.world, channel));
    }
  }

  /**
   * Dispatches an event about a message, unless the bot cannot view its channel. An ephemeral message gets only
   * MESSAGE_CREATE, and without a `guild_id`, like a DM.
   */
  tellAbout({ channel, private: isPrivate }: Post, event: GatewayEvent, data: object): void {
    const isDispatched = isPrivate ? event === 'MESSAGE_CREATE' : this.world.canView(this.world.bot, channel);
    if (!isDispatched) this.emit('change');
    else this.tell(event, { channel_id: channel.id, guild_id: isPrivate ? undefined : channel.guild_id, ...data });
  }

  /** Dispatches an event if the bot has its intent, or if `ignoreIntents` is set. */
  tell<Data extends { guild_id?: string }>(event: GatewayEvent, data: Data, ignoreIntents = false): void {
    if (ignoreIntents || hasIntentFor(this.intents, event, !data.guild_id)) this.emit('dispatch', event, data);
    this.emit('change');
  }

  /** Reports a bot action other than a message, such as "gave bob the Math role". */
  did(text: string): void {
    this.emit('activity', { kind: 'did', text });
  }

  /** Records whether a channel is obfuscated for the bot, and returns whether that changed. */
  private updateObfuscation(channel: Channel): boolean {
    const [was, is] = [this.obfuscated.has(channel), isObfuscated(this.world, channel)];
    this.obfuscated[is ? 'add' : 'delete'](channel);
    return was !== is;
  }
}
