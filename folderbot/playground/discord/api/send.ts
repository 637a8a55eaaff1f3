// Routes that send a message to a channel (plain, a reply or a forward), and the typing indicator.
import { RESTJSONErrorCodes as Code, MessageFlags, MessageReferenceType, MessageType } from 'discord.js';
import { assertFormBody, assertRequest } from '../api-errors';
import { addBounded } from '../collections';
import type { SimulatedDiscord } from '../discord';
import type { Upload } from '../files';
import { ageOf } from '../ids';
import { addMentionedToThread, unarchiveAndJoin } from '../membership';
import { sendPermissionFor } from '../permissions';
import { newPost, type Post } from '../post';
import { messageBodySchema } from '../validation/message';
import type { Channel } from '../world';
import { assertThreadUnlocked, getPost, getTextChannel, type Routes, requirePermissions } from './route';
import { type MessageBody, writeMessage } from './write';

/** How long an enforced nonce deduplicates. Discord's documentation says only "the past few minutes". */
const NONCE_TTL = 120_000;
const TYPING_DURATION = 10_000;

type Nonces = Map<string, { id: string; postId: string }>;
const nonces = new WeakMap<SimulatedDiscord, Nonces>();

function recentNonces(discord: SimulatedDiscord): Nonces {
  const recent: Nonces = nonces.get(discord) ?? new Map();
  nonces.set(discord, recent);
  for (const { id, postId } of recent.values()) {
    if (ageOf(postId) < NONCE_TTL) break;
    recent.delete(id);
  }
  return recent;
}

export function requireContentPermissions(
  discord: SimulatedDiscord,
  channel: Channel,
  payload: MessageBody,
  files: Upload[],
): void {
  if (payload.embeds?.length) requirePermissions(discord, channel, 'EmbedLinks');
  if (files.length > 0) requirePermissions(discord, channel, 'AttachFiles');
  if (payload.poll) requirePermissions(discord, channel, 'SendPolls');
  if (payload.tts) requirePermissions(discord, channel, 'SendTTSMessages');
}

function assertBotCanSend(discord: SimulatedDiscord, channel: Channel): void {
  const { world } = discord;
  const [recipient] = channel.recipients ?? [];
  requirePermissions(discord, channel, sendPermissionFor(channel));
  assertThreadUnlocked(discord, channel);
  if (!recipient) return;
  assertRequest(!recipient.bot, Code.CannotSendMessagesToThisUser, 'Cannot send messages to this user', 403);
  const problem = `Cannot send messages to this user: ${recipient.username} shares no server with the bot.`;
  assertRequest(
    world.sharesServer(recipient),
    Code.CannotSendMessagesToThisUserDueToHavingNoMutualGuilds,
    problem,
    403,
  );
}

function getReplyTarget(discord: SimulatedDiscord, channel: Channel, payload: MessageBody): Post | undefined {
  const { world } = discord;
  const { message_id = '', fail_if_not_exists } = payload.message_reference ?? {};
  const problem = 'Cannot reply without permission: the bot needs ReadMessageHistory.';
  const canReadHistory = world.can(world.bot, channel, 'ReadMessageHistory');
  assertRequest(canReadHistory, Code.CannotReplyWithoutPermissionToReadMessageHistory, problem, 403);
  const post = discord.posts.get(message_id);
  const exists = post?.channel === channel && !post.private;
  assertFormBody(exists || fail_if_not_exists === false, 'the message to reply to is not in this channel.');
  const { type = MessageType.Default }: { type?: MessageType } = post?.extra ?? {};
  assertFormBody([MessageType.Default, MessageType.Reply].includes(type), 'a system message cannot be replied to.');
  return exists ? post : undefined;
}

function getForwardSnapshot(discord: SimulatedDiscord, { message_reference: reference }: MessageBody): Post {
  assertFormBody(reference?.channel_id, 'a forward needs the channel_id of the message.');
  const post = getPost(discord, reference.channel_id, reference.message_id, 'ReadMessageHistory');
  assertFormBody(!post.poll, 'a poll cannot be forwarded.');
  const visible: { content?: string } = discord.toMessage(post);
  const readable = !post.content || visible.content;
  assertRequest(
    readable,
    160014 as Code,
    'Cannot forward a message whose content the bot cannot read: it needs the MessageContent intent.',
  );
  return { ...(post.forwarded ?? post) };
}

function send(discord: SimulatedDiscord, channel: Channel, payload: MessageBody, files: Upload[]): Post {
  const { world } = discord;
  const post = newPost(world.bot, channel);
  requireContentPermissions(discord, channel, payload, files);
  if (payload.message_reference?.type === MessageReferenceType.Forward) {
    Object.assign(post, { forwarded: getForwardSnapshot(discord, payload), flags: MessageFlags.HasSnapshot });
  } else if (payload.message_reference) post.replyTo = getReplyTarget(discord, channel, payload);
  post.stickers = (payload.sticker_ids ?? []).map((id) => {
    const sticker = world.serverOf(channel)?.stickers.find((it) => it.id === id);
    assertRequest(sticker, Code.InvalidStickerSent, "Invalid sticker sent: a bot can send only this server's.");
    return sticker;
  });
  if (payload.nonce !== undefined) post.extra = { nonce: payload.nonce };
  writeMessage(discord, post, payload, files);
  unarchiveAndJoin(discord, channel, world.bot);
  return addMentionedToThread(discord, post);
}

export const sendRoutes: Routes = {
  'POST /channels/*/typing'(discord, _, id) {
    const channel = getTextChannel(discord, id);
    requirePermissions(discord, channel, sendPermissionFor(channel));
    discord.typing = { channel, until: Date.now() + TYPING_DURATION };
    discord.emit('change');
  },

  'POST /channels/*/messages'(discord, { body, files }, id) {
    const payload = body as MessageBody;
    const channel = getTextChannel(discord, id);
    assertBotCanSend(discord, channel);
    messageBodySchema(payload, '');
    const recent = recentNonces(discord);
    const duplicate = payload.enforce_nonce && discord.posts.get(recent.get(String(payload.nonce))?.postId ?? '');
    const post = duplicate || send(discord, channel, payload, files);
    if (payload.nonce !== undefined) addBounded(recent, { id: String(payload.nonce), postId: post.id });
    return discord.toMessage(post);
  },
};
