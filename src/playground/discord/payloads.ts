// How servers, channels and messages look to the bot.
import {
  ApplicationCommandType,
  GatewayIntentBits as Intent,
  InteractionType,
  MessageFlags,
  MessageReferenceType,
  MessageType,
  SnowflakeUtil,
} from 'discord.js';
import { SINCE } from './cast';
import { hasEnded, type Poll, type Post } from './post';
import { type Channel, memberOf, type Server, type User, type World } from './world';

/** What the bot is told depends on the intents that it asked for. */
interface Audience {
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
    ...{ id, name, owner_id, system_channel_id, roles },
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

/** `whole` is for the target of a right-click, whose text needs no intent. */
export function toMessage(audience: Audience, post: Post, { whole = false, nested = false } = {}): object {
  const { world, intents } = audience;
  const { id, author, channel, pings, replyTo, forwarded, poll, usedBy } = post;
  const server = world.serverOf(channel);
  const member = (user: User) => {
    const { user: _, ...partial } = memberOf(server, user.id) ?? {};
    return 'roles' in partial && { member: partial };
  };
  const mentions = pings.flatMap((id) => world.userById(id) ?? []);
  // The ping of a reply to a slash command's answer is the one mention that does not open the text.
  const addressed = mentions.includes(world.bot) && (!replyTo?.usedBy || post.content.includes(world.bot.id));
  const readable = whole || intents & Intent.MessageContent || !server || author === world.bot || addressed;
  const textOf = ({ content, embeds, components, attachments, flags }: Post) =>
    readable
      ? { content, embeds: flags & MessageFlags.SuppressEmbeds ? [] : embeds, components, attachments }
      : { content: '', embeds: [], components: [], attachments: [] };
  const thread = world.channels.get(id);

  return {
    id,
    type: typeOf(post),
    author,
    channel_id: channel.id,
    channel_type: channel.type,
    timestamp: new Date(SnowflakeUtil.timestampFrom(id)).toISOString(),
    edited_timestamp: post.editedAt ?? null,
    flags: post.flags | (post.thinking ? MessageFlags.Loading : 0) | (thread ? MessageFlags.HasThread : 0),
    tts: false,
    pinned: post.pinned,
    mentions: mentions.map((user) => ({ ...user, ...member(user) })),
    mention_roles: pings.filter((id) => server?.roles.some((role) => role.id === id)),
    mention_everyone: pings.includes('everyone'),
    sticker_items: post.stickers,
    reactions: post.reactions.map(({ emoji, users }) => ({
      emoji,
      count: users.length,
      count_details: { normal: users.length, burst: 0 },
      me: users.includes(world.bot),
      me_burst: false,
      burst_colors: [],
    })),
    ...textOf(post),
    ...(server && { guild_id: server.id, ...member(author) }),
    ...(poll && readable && { poll: toPoll(poll) }),
    ...(thread && { thread: toChannel(world, thread) }),
    ...(replyTo && { message_reference: toReference(replyTo, MessageReferenceType.Default) }),
    ...(replyTo && !nested && { referenced_message: toReferenced(audience, replyTo) }),
    ...(forwarded && {
      message_reference: toReference(forwarded, MessageReferenceType.Forward),
      message_snapshots: [{ message: { type: 0, flags: forwarded.flags, ...textOf(forwarded) } }],
    }),
    ...(usedBy && {
      webhook_id: world.bot.id,
      application_id: world.bot.id,
      interaction_metadata: { ...usedBy, authorizing_integration_owners: { 0: server?.id ?? '0' } },
      ...(usedBy.name && { interaction: usedBy }),
    }),
    ...post.extra,
  };
}

function toReferenced(audience: Audience, post: Post): object | null {
  return post.deleted ? null : toMessage(audience, post, { nested: true });
}

function typeOf({ replyTo, usedBy }: Post): MessageType {
  if (usedBy?.type !== InteractionType.ApplicationCommand) return replyTo ? MessageType.Reply : MessageType.Default;
  const isSlash = usedBy.commandType === ApplicationCommandType.ChatInput;
  return isSlash ? MessageType.ChatInputCommand : MessageType.ContextMenuCommand;
}

function toReference({ id, channel }: Post, type: MessageReferenceType): object {
  return { type, message_id: id, channel_id: channel.id, guild_id: channel.guild_id };
}

function toPoll(poll: Poll): object {
  const answer_counts = poll.answers
    .filter(({ voters }) => voters.length > 0)
    .map(({ answer_id, voters }) => ({ id: answer_id, count: voters.length, me_voted: false }));
  const answers = poll.answers.map(({ voters: _, ...answer }) => answer);
  return { ...poll, answers, results: { is_finalized: hasEnded(poll), answer_counts } };
}
