import { EmbedBuilder, Message, MessageFlags, MessageFlagsBitField } from 'discord.js';
import type { Payload } from '../../basics/types/message';
import { split } from './split';

/** One message, ready for discord.js. Whether it is private is kept apart, since chat cannot take that flag. */
export type Part = Omit<Payload, 'ephemeral' | 'flags'> & { flags?: number };

export const NO_PINGS: Payload = { allowedMentions: { parse: [] } };

/** The message that an answer stands for, or undefined if there is nothing to send. */
export function toPayload(answer: unknown): Payload | undefined {
  if (['string', 'number', 'bigint'].includes(typeof answer)) return toPayload({ content: String(answer) });
  if (answer instanceof EmbedBuilder) return { embeds: [answer] };
  if (typeof answer !== 'object' || answer === null || answer instanceof Message) return undefined;

  const payload: Payload = answer;
  const content = String(payload.content ?? '');
  if (content.trim()) return { ...payload, content };
  const { embeds, files, components } = payload;
  return embeds?.length || files?.length || components?.length ? { ...payload, content: undefined } : undefined;
}

export function isPrivate(payload: Payload): boolean | undefined {
  return new MessageFlagsBitField(payload.flags).has(MessageFlags.Ephemeral) || payload.ephemeral;
}

/** The payload as messages that Discord accepts. Embeds, files and buttons go with the last one. */
export function toParts({ ephemeral: _, ...payload }: Payload): Part[] {
  const flags = new MessageFlagsBitField(payload.flags).remove(MessageFlags.Ephemeral).bitfield || undefined;
  const texts = payload.content ? split(payload.content) : [];
  const last = { ...payload, flags, content: texts.pop() };
  return [...texts.map((content) => ({ content, flags, allowedMentions: payload.allowedMentions })), last];
}
