import { EmbedBuilder, Message, MessageFlags, MessageFlagsBitField, RESTJSONErrorCodes } from 'discord.js';
import { errorCode } from '../../basics/log';
import { fieldsOf } from '../../basics/rules';
import type { Payload } from '../../basics/types/message';
import { split } from './split';

/** One message, ready for discord.js. The ephemeral flag is left out, since a channel's message cannot have it. */
export type MessagePart = Omit<Payload, 'ephemeral' | 'update' | 'flags'> & { flags?: number };

export const NO_PINGS: Payload = { allowedMentions: { parse: [] } };

/** Normalizes what a callback returned, or returns undefined if there is nothing to send. */
export function toPayload(answer: unknown): Payload | undefined {
  if (answer === undefined || answer === null || answer instanceof Message) return undefined;
  if (['string', 'number', 'bigint'].includes(typeof answer)) return toPayload({ content: String(answer) });
  if (answer instanceof EmbedBuilder) return { embeds: [answer] };

  const payload: Payload = fieldsOf(answer);
  const content = String(payload.content ?? '');
  if (content.trim()) return { ...payload, content };
  const { embeds, files, components, poll, stickers } = payload;
  const hasMore = poll || [embeds, files, components, stickers].some((list) => list?.length);
  return hasMore ? { ...payload, content: undefined } : undefined;
}

export function isEphemeral(payload: Payload): boolean | undefined {
  return new MessageFlagsBitField(payload.flags).has(MessageFlags.Ephemeral) || payload.ephemeral;
}

/** Splits a payload into messages within Discord's length limit. Everything but the text goes with the last. */
export function toParts({ ephemeral: _, update: __, ...payload }: Payload): MessagePart[] {
  const flags = new MessageFlagsBitField(payload.flags).remove(MessageFlags.Ephemeral).bitfield || undefined;
  const texts = payload.content ? split(payload.content) : [];
  const last = { ...payload, flags, content: texts.pop() };
  return [...texts.map((content) => ({ content, flags, allowedMentions: payload.allowedMentions })), last];
}

/** No edit adds or removes a poll or a sticker, or takes a message back from Components V2. */
export function canReplace(old: Message, { poll, stickers, flags = 0 }: MessagePart): boolean {
  if (poll || stickers?.length || old.poll || old.stickers.size > 0) return false;
  return !old.flags.has(MessageFlags.IsComponentsV2) || Boolean(flags & MessageFlags.IsComponentsV2);
}

/** An edit keeps every field that it omits, so a replacement sets them all. */
export function asReplacement(part: MessagePart) {
  const { content = null, embeds = [], components = [] } = part;
  return { attachments: [], ...part, content, embeds, components };
}

/** For a `catch`: someone may have deleted the message, or the first attempt of a retried request did. */
export function ignoreUnknownMessage(error: unknown): undefined {
  if (errorCode(error) !== RESTJSONErrorCodes.UnknownMessage) throw error;
}
