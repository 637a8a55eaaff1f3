// A new message from the bot in a channel: plain, a reply or a forward.
import { RESTJSONErrorCodes as Code, MessageFlags, MessageReferenceType, MessageType } from 'discord.js';
import { remember } from '../by-id';
import type { SimulatedDiscord } from '../discord';
import type { Upload } from '../files';
import { ageOf } from '../ids';
import { draftRule } from '../limits/message';
import { bringInMentioned, speakIn } from '../membership';
import { toSendIn } from '../permissions';
import { newPost, type Post } from '../post';
import { demand, refuseUnless } from '../rules';
import type { Channel } from '../world';
import { chatOf, mustBeUnlocked, needs, postOf, type Routes } from './route';
import { type Draft, write } from './write';

/** Discord says only "the past few minutes". */
const NONCE_LIFE = 120_000;
const TYPING_TIME = 10_000;

type Nonces = Map<string, { id: string; postId: string }>;
const nonces = new WeakMap<SimulatedDiscord, Nonces>();

function recentNonces(discord: SimulatedDiscord): Nonces {
  const known: Nonces = nonces.get(discord) ?? new Map();
  nonces.set(discord, known);
  for (const { id, postId } of known.values()) {
    if (ageOf(postId) < NONCE_LIFE) break;
    known.delete(id);
  }
  return known;
}

export function needsForContent(discord: SimulatedDiscord, channel: Channel, draft: Draft, files: Upload[]): void {
  if (draft.embeds?.length) needs(discord, channel, 'EmbedLinks');
  if (files.length > 0) needs(discord, channel, 'AttachFiles');
  if (draft.poll) needs(discord, channel, 'SendPolls');
  if (draft.tts) needs(discord, channel, 'SendTTSMessages');
}

function mustBeAbleToSend(discord: SimulatedDiscord, channel: Channel): void {
  const { world } = discord;
  const [recipient] = channel.recipients ?? [];
  needs(discord, channel, toSendIn(channel));
  mustBeUnlocked(discord, channel);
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
  needsForContent(discord, channel, draft, files);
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
  return bringInMentioned(discord, post);
}

export const sendRoutes: Routes = {
  'POST /channels/*/typing'(discord, _, id) {
    const channel = chatOf(discord, id);
    needs(discord, channel, toSendIn(channel));
    discord.typing = { channel, until: Date.now() + TYPING_TIME };
    discord.emit('change');
  },

  'POST /channels/*/messages'(discord, { body, files }, id) {
    const draft = body as Draft;
    const channel = chatOf(discord, id);
    mustBeAbleToSend(discord, channel);
    draftRule(draft, '');
    const known = recentNonces(discord);
    const earlier = draft.enforce_nonce && discord.posts.get(known.get(String(draft.nonce))?.postId ?? '');
    const post = earlier || send(discord, channel, draft, files);
    if (draft.nonce !== undefined) remember(known, { id: String(draft.nonce), postId: post.id });
    return discord.toMessage(post);
  },
};
