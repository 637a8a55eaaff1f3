// Serializes a Post as an API message.
import {
  ApplicationCommandType,
  GatewayIntentBits as Intent,
  InteractionType,
  MessageFlags,
  MessageReferenceType,
  MessageType,
  SnowflakeUtil,
} from 'discord.js';
import { memberOf } from './permissions';
import { hasEnded, type Poll, type Post } from './post';
import { type PayloadContext, toChannel } from './server-payloads';
import type { User } from './world';

/**
 * `whole` includes the content without the MessageContent intent, as for the target of a context menu command. `nested`
 * leaves out `referenced_message`. `event` adds the fields that only MESSAGE_CREATE and MESSAGE_UPDATE have, such as
 * `member`.
 */
export function toMessage(
  context: PayloadContext,
  post: Post,
  { whole = false, nested = false, event = false } = {},
): object {
  const { world, intents } = context;
  const { id, author, channel, pings, replyTo, forwarded, poll, usedBy } = post;
  const server = world.serverOf(channel);
  const member = (user: User) => {
    const { user: _, ...partial } = memberOf(server, user.id) ?? {};
    return event && !post.private && 'roles' in partial && { member: partial };
  };
  const mentions = pings.flatMap((id) => world.userById(id) ?? []);
  // A mention of the bot exposes the content without the intent, except the ping of a reply to an interaction response.
  const mentionsBot = mentions.includes(world.bot) && (!replyTo?.usedBy || post.content.includes(world.bot.id));
  const readable = whole || intents & Intent.MessageContent || !server || author === world.bot || mentionsBot;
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
    ...(event && { channel_type: channel.type, ...member(author) }),
    ...(poll && readable && { poll: toPoll(poll) }),
    ...(thread && { thread: toChannel(world, thread) }),
    ...(replyTo && { message_reference: toReference(replyTo, MessageReferenceType.Default) }),
    ...(replyTo && !nested && { referenced_message: toReferenced(context, replyTo) }),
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

function toReferenced(context: PayloadContext, post: Post): object | null {
  return post.deleted ? null : toMessage(context, post, { nested: true });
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
