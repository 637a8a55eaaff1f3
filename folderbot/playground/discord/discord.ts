import { EventEmitter } from 'node:events';
import type { InteractionType, PermissionsString } from 'discord.js';
import { remember } from './by-id';
import { type Attachment, fileOf, keepFile, toAttachment, type Upload } from './files';
import type { OpenForm } from './forms';
import { isoNow, newId } from './ids';
import { type GatewayEvent, wants } from './intents';
import {
  type Command,
  fullName,
  type Interaction,
  type InteractionData,
  TOKEN_LIFE,
  toInteraction,
} from './interaction';
import { USUAL_LOCALE } from './locales';
import { toMessage } from './message-payload';
import { type AllowedMentions, pingsOf } from './pings';
import { newPost, type Post } from './post';
import { isHidden, toGuild, toListedChannel } from './server-payloads';
import { type Channel, type Server, type User, World } from './world';

/** Something that the bot did, or tried to. */
export type Activity =
  | { kind: 'sent' | 'edited' | 'deleted' | 'thinking'; post: Post }
  | { kind: 'form'; user: User; form: OpenForm }
  | { kind: 'did' | 'rejected'; text: string };

export interface Presence {
  status: string;
  activities: { name: string; type: number; state?: string }[];
}

interface Events {
  /** An event of the gateway, for the bot. */
  dispatch: [string, object];
  activity: [Activity];
  /** Something visible has changed, whoever did it. One act may cause several. */
  change: [];
  /** One of the bot's requests has relied on a permission. */
  permitted: [permission: PermissionsString, server: Server, channel?: Channel];
  /** The bot has sent a new message, with these `allowed_mentions`. */
  mentions: [post: Post, allowed: AllowedMentions | null | undefined];
  /** The bot has set a channel's permissions so that it cannot see the channel. */
  shutOut: [channel: Channel];
  /** Someone has picked what their last pick left showing, which sends nothing. */
  pickedAgain: [post: Post];
}

/** Discord's side of things: what exists there, and what it tells the bot. It knows nothing of sockets. */
export class SimulatedDiscord extends EventEmitter<Events> {
  readonly world = new World();
  readonly posts = new Map<string, Post>();
  readonly interactions = new Map<string, Interaction>();
  /** The form that each person has open, by their ID. */
  readonly forms = new Map<string, OpenForm>();
  /** The registered commands, by server ID or 'global'. */
  readonly commands = new Map<string, Command[]>();
  /** Their IDs, which are kept apart so that a command reads as the bot sent it. */
  readonly commandIds = new WeakMap<Command, string>();
  /** The bytes of an attachment, by its ID. */
  readonly fileOf = fileOf;
  presence: Presence = { status: 'offline', activities: [] };
  /** Where the bot is shown as typing, and until when by `Date.now()`. */
  typing?: { channel: Channel; until: number };
  intents = 0;
  /** The channels that the bot was last told of as hidden. */
  private readonly hidden = new WeakSet<Channel>();

  /** What the gateway sends when a bot connects: the servers as they are now. */
  greeting(): [string, object][] {
    const { bot, servers } = this.world;
    const guilds = servers.map(({ id }) => ({ id, unavailable: true }));
    const ready = { v: 10, user: bot, session_id: 'simulated', application: { id: bot.id, flags: 0 }, guilds };
    return [['READY', ready], ...servers.map((server): [string, object] => ['GUILD_CREATE', this.toGuild(server)])];
  }

  toGuild(server: Server): object {
    for (const channel of server.channels) this.review(channel);
    return toGuild(this, server);
  }

  toMessage(post: Post): object {
    return toMessage(this, post);
  }

  /** From the oldest to the newest, private ones included. */
  postsIn(channel: Channel): Post[] {
    return [...this.posts.values()].filter((post) => post.channel === channel);
  }

  canSee(user: User, post: Post): boolean {
    return this.posts.has(post.id) && (!post.private || post.viewer === user) && this.world.canView(user, post.channel);
  }

  /** The global commands and those of this channel's server. */
  commandsFor(channel: Channel): Command[] {
    return ['global', channel.guild_id ?? ''].flatMap((scope) => this.commands.get(scope) ?? []);
  }

  /** Unlike Discord, this hides none for lack of a permission, so that the bot's own refusal can be tried. */
  commandsOfferedIn(channel: Channel): Command[] {
    return this.commandsFor(channel).filter(({ nsfw }) => !nsfw || this.world.homeOf(channel)?.nsfw);
  }

  idOf(command: Command): string {
    const id = this.commandIds.get(command) ?? newId();
    this.commandIds.set(command, id);
    return id;
  }

  attach(upload: Upload): Attachment {
    const attachment = toAttachment(upload);
    keepFile(attachment, upload.data);
    return attachment;
  }

  /** A person sends a message, with no checks: people.ts has those. */
  type(author: User, channel: Channel, content: string, files: Upload[] = [], extra?: object, replyTo?: Post): Post {
    const attachments = files.map((file) => this.attach(file));
    const post = Object.assign(newPost(author, channel), { content, attachments, extra, replyTo });
    post.pings = pingsOf(this.world, post);
    this.announce('MESSAGE_CREATE', remember(this.posts, post));
    return post;
  }

  /** A person edits a message. */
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

  /** A person uses a command, a button, a menu or a form, with no checks. */
  interact(
    user: User,
    channel: Channel,
    type: InteractionType,
    data: object,
    source?: Post,
    locale = USUAL_LOCALE,
  ): Interaction {
    const command = data as InteractionData;
    const times = { startedAt: performance.now(), tokenExpiresAt: Date.now() + TOKEN_LIFE };
    const interaction = {
      id: newId(),
      type,
      name: fullName(command),
      commandType: command.type,
      user,
      channel,
      source,
      locale,
    };
    const remembered = remember(this.interactions, { ...interaction, ...times });
    const payload = { ...toInteraction(this.world, remembered), data, message: source && this.toMessage(source) };
    this.emit('dispatch', 'INTERACTION_CREATE', payload);
    return remembered;
  }

  announce(event: 'MESSAGE_CREATE' | 'MESSAGE_UPDATE', post: Post): void {
    this.tellAbout(post, event, toMessage(this, post, { event: true }));
  }

  announceChannel(event: 'CHANNEL_CREATE' | 'CHANNEL_UPDATE', channel: Channel): void {
    this.review(channel);
    this.tell(event, toListedChannel(this.world, channel));
    this.reviewChannels(this.world.serverOf(channel));
  }

  /** Tells the bot of each channel that has come into its sight, or gone out of it. */
  reviewChannels(server?: Server): void {
    for (const channel of server?.channels.filter((each) => this.review(each)) ?? []) {
      this.tell('CHANNEL_UPDATE', toListedChannel(this.world, channel));
    }
  }

  /** The bot hears nothing of a channel that it cannot see. A private answer comes as a DM does, and only when it is new. */
  tellAbout({ channel, private: isPrivate }: Post, event: GatewayEvent, data: object): void {
    const isHeard = isPrivate ? event === 'MESSAGE_CREATE' : this.world.canView(this.world.bot, channel);
    if (!isHeard) this.emit('change');
    else this.tell(event, { channel_id: channel.id, guild_id: isPrivate ? undefined : channel.guild_id, ...data });
  }

  /** Sends an event if the bot asked for its intent, or `anyway`. */
  tell<Data extends { guild_id?: string }>(event: GatewayEvent, data: Data, anyway = false): void {
    if (anyway || wants(this.intents, event, !data.guild_id)) this.emit('dispatch', event, data);
    this.emit('change');
  }

  /** Says what the bot did besides talking, as in "gave bob the Math role". */
  did(text: string): void {
    this.emit('activity', { kind: 'did', text });
  }

  /** Keeps whether a channel is hidden from the bot, and gives whether that is news. */
  private review(channel: Channel): boolean {
    const [was, is] = [this.hidden.has(channel), isHidden(this.world, channel)];
    this.hidden[is ? 'add' : 'delete'](channel);
    return was !== is;
  }
}
