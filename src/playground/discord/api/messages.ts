import { RESTJSONErrorCodes as Code, MessageFlags, MessageReferenceType, MessageType } from 'discord.js';
import type { SimulatedDiscord, Upload } from '../discord';
import { ageOf, remember } from '../ids';
import { draftRule } from '../limits/message';
import { all, also, distinct, list, shape, snowflake } from '../limits/shape';
import { speakIn } from '../membership';
import { toSendIn } from '../permissions';
import { newPost, type Post } from '../post';
import { demand, refuseUnless } from '../rules';
import type { Channel } from '../world';
import { chatOf, idIn, limitOf, mustBeInServer, mustBeOpen, needs, postOf, type Routes } from './route';
import { type Draft, erase, flagsAfter, write } from './write';

const TWO_WEEKS = 14 * 86_400_000;
/** Discord says only "the past few minutes". */
const NONCE_LIFE = 120_000;
const nonces = new WeakMap<SimulatedDiscord, Map<string, { id: string; postId: string }>>();

function mustBeAllowed(discord: SimulatedDiscord, channel: Channel, draft: Draft, files: Upload[]): void {
  if (draft.embeds?.length) needs(discord, channel, 'EmbedLinks');
  if (files.length > 0) needs(discord, channel, 'AttachFiles');
  if (draft.poll) needs(discord, channel, 'SendPolls');
  if (draft.tts) needs(discord, channel, 'SendTTSMessages');
}

function mustReach(discord: SimulatedDiscord, channel: Channel): void {
  const { world } = discord;
  const [recipient] = channel.recipients ?? [];
  needs(discord, channel, toSendIn(channel));
  const lockedOut = channel.thread_metadata?.locked && !world.can(world.bot, channel, 'ManageThreads');
  refuseUnless(!lockedOut, Code.ThreadLocked, 'Thread is locked', 403);
  if (!recipient) return;
  refuseUnless(!recipient.bot, Code.CannotSendMessagesToThisUser, 'Cannot send messages to this user', 403);
  const problem = `Cannot send messages to this user: ${recipient.username} shares no server with the bot.`;
  refuseUnless(world.sharesServer(recipient), Code.CannotSendMessagesToThisUserDueToHavingNoMutualGuilds, problem, 403);
}

function repliedTo(discord: SimulatedDiscord, channel: Channel, draft: Draft): Post | undefined {
  const { world } = discord;
  const { message_id = '', fail_if_not_exists } = draft.message_reference ?? {};
  const problem = 'Cannot reply without permission: the bot needs ReadMessageHistory.';
  const mayRead = world.can(world.bot, channel, 'ReadMessageHistory');
  refuseUnless(mayRead, Code.CannotReplyWithoutPermissionToReadMessageHistory, problem, 403);
  const post = discord.posts.get(message_id);
  const exists = post?.channel === channel && !post.private;
  demand(exists || fail_if_not_exists === false, 'the message to reply to is not in this channel.');
  const { type = MessageType.Default } = Object(post?.extra);
  demand([MessageType.Default, MessageType.Reply].includes(type), 'a system message cannot be replied to.');
  return exists ? post : undefined;
}

function forwardedBy(discord: SimulatedDiscord, { message_reference: reference }: Draft): Post {
  demand(reference?.channel_id, 'a forward needs the channel_id of the message.');
  const post = postOf(discord, reference.channel_id, reference.message_id, 'ReadMessageHistory');
  demand(!post.poll, 'a poll cannot be forwarded.');
  const readable = !post.content || Object(discord.toMessage(post)).content;
  refuseUnless(
    readable,
    160014 as Code,
    'Cannot forward a message whose content the bot cannot read: it needs the MessageContent intent.',
  );
  return { ...(post.forwarded ?? post) };
}

function send(discord: SimulatedDiscord, channel: Channel, draft: Draft, files: Upload[]): Post {
  const { world } = discord;
  const post = newPost(world.bot, channel);
  mustBeAllowed(discord, channel, draft, files);
  if (draft.message_reference?.type === MessageReferenceType.Forward) {
    Object.assign(post, { forwarded: forwardedBy(discord, draft), flags: MessageFlags.HasSnapshot });
  } else if (draft.message_reference) post.replyTo = repliedTo(discord, channel, draft);
  post.stickers = (draft.sticker_ids ?? []).map((id) => {
    const sticker = world.serverOf(channel)?.stickers.find((it) => it.id === id);
    refuseUnless(sticker, Code.InvalidStickerSent, "Invalid sticker sent: a bot can send only this server's.");
    return sticker;
  });
  if (draft.nonce !== undefined) post.extra = { nonce: draft.nonce };
  write(discord, post, draft, files);
  speakIn(discord, channel, world.bot);
  return post;
}

export const messageRoutes: Routes = {
  'POST /channels/*/typing': (discord, _, id) => void chatOf(discord, id),

  'POST /channels/*/messages'(discord, { body, files }, id) {
    const draft = body as Draft;
    const channel = chatOf(discord, id);
    mustReach(discord, channel);
    draftRule(draft, '');
    const known = nonces.get(discord) ?? new Map<string, { id: string; postId: string }>();
    const earlier = draft.enforce_nonce ? discord.posts.get(known.get(String(draft.nonce))?.postId ?? '') : undefined;
    if (earlier && ageOf(earlier.id) < NONCE_LIFE) return discord.toMessage(earlier);
    const post = send(discord, channel, draft, files);
    if (draft.nonce !== undefined) remember(known, { id: String(draft.nonce), postId: post.id });
    nonces.set(discord, known);
    return discord.toMessage(post);
  },

  'GET /channels/*/messages'(discord, { query }, id) {
    const channel = chatOf(discord, id);
    const limit = limitOf(query, 50, 100);
    const [before, after, around] = ['before', 'after', 'around'].map((key) => idIn(query, key));
    demand(
      [before, after, around].filter((it) => it !== undefined).length <= 1,
      'give one of before, after and around.',
    );
    if (!discord.world.can(discord.world.bot, channel, 'ReadMessageHistory')) return [];

    const history = discord.postsIn(channel).filter((post) => !post.private);
    const countBelow = (bound: bigint) => history.filter((post) => BigInt(post.id) < bound).length;
    let end = before === undefined ? history.length : countBelow(before);
    if (after !== undefined) end = countBelow(after + 1n) + limit;
    if (around !== undefined) end = countBelow(around) + Math.ceil(limit / 2);
    const page = history.slice(Math.max(0, end - limit), end);
    return page.reverse().map((post) => discord.toMessage(post));
  },

  'GET /channels/*/messages/*': (discord, _, channelId, id) =>
    discord.toMessage(postOf(discord, channelId, id, 'ReadMessageHistory')),

  'PATCH /channels/*/messages/*'(discord, { body, files }, channelId, id) {
    const draft = body as Draft;
    const post = postOf(discord, channelId, id);
    mustBeOpen(post.channel);
    const rewrites =
      files.length > 0 ||
      [draft.content, draft.embeds, draft.components, draft.attachments].some((it) => it !== undefined);
    if (post.author === discord.world.bot && rewrites) {
      if (!post.usedBy) mustBeAllowed(discord, post.channel, draft, files);
      return write(discord, post, draft, files);
    }
    // All that is left is to hide or show its embeds, which a moderator may do to anyone's message.
    if (post.author !== discord.world.bot) {
      const problem = 'Cannot edit a message authored by another user';
      refuseUnless(!rewrites && post.channel.guild_id, Code.CannotEditMessageAuthoredByAnotherUser, problem, 403);
      needs(discord, post.channel, 'ManageMessages');
    }
    post.flags = flagsAfter(post.flags, draft.flags && draft.flags & MessageFlags.SuppressEmbeds, false);
    discord.announce('MESSAGE_UPDATE', post);
    return discord.toMessage(post);
  },

  'DELETE /channels/*/messages/*'(discord, _, channelId, id) {
    const post = postOf(discord, channelId, id);
    if (post.author !== discord.world.bot) {
      mustBeInServer(post.channel);
      needs(discord, post.channel, 'ManageMessages');
    }
    erase(discord, post);
  },

  'POST /channels/*/messages/bulk-delete'(discord, { body }, id) {
    const channel = chatOf(discord, id, 'ManageMessages');
    mustBeInServer(channel);
    shape({ 'messages!': all(list(snowflake, 2, 100), also(distinct, 'not name a message twice')) })(body, '');
    const { messages } = body as { messages: string[] };
    const recent = messages.every((messageId) => ageOf(messageId) < TWO_WEEKS);
    const problem = 'You can only bulk delete messages that are under 14 days old.';
    refuseUnless(recent, Code.OneOfTheMessagesProvidedWasTooOldForBulkDelete, problem);
    const posts = messages.flatMap((messageId) => discord.posts.get(messageId) ?? []);
    erase(discord, ...posts.filter((post) => post.channel === channel && !post.private));
  },
};
