// Creates, edits and deletes the bot's messages, for both the channel routes and the interaction routes.
import { type APIEmbed, RESTJSONErrorCodes as Code, ComponentType, MessageFlags as Flags } from 'discord.js';
import { assertFormBody, assertRequest } from '../api-errors';
import { addBounded } from '../collections';
import { assignComponentIds, flattenComponents } from '../components';
import type { SimulatedDiscord } from '../discord';
import { type Attachment, cacheFile, toAttachment, type Upload } from '../files';
import { isoNow } from '../ids';
import { type AllowedMentions, pingsOf } from '../pings';
import { type Content, isV2, type Post } from '../post';
import { validateComponents } from '../validation/components';
import { messageBodySchema, validateContent } from '../validation/message';
import { newPoll, type PollBody, scheduleExpiry } from './polls';

/** The body of a create or edit request. In an edit, an absent field is kept and a null one is cleared. */
export interface MessageBody {
  content?: string | null;
  embeds?: Content['embeds'] | null;
  components?: Content['components'] | null;
  attachments?: { id: string | number; description?: string }[] | null;
  flags?: number | null;
  poll?: PollBody | null;
  allowed_mentions?: AllowedMentions | null;
  message_reference?: { type?: number; message_id: string; channel_id?: string; fail_if_not_exists?: boolean };
  sticker_ids?: string[];
  tts?: boolean;
  nonce?: string | number;
  enforce_nonce?: boolean;
}

/** Creates or edits `post`, and returns its API payload. Atomic: nothing changes unless the whole body is valid. */
export function writeMessage(discord: SimulatedDiscord, post: Post, body: MessageBody, files: Upload[]): object {
  messageBodySchema(body, '');
  const payload: MessageBody = {
    ...body,
    embeds: withoutNulls(body.embeds),
    components: withoutNulls(body.components),
  };
  const isNew = Boolean(post.thinking) || !discord.posts.has(post.id);
  assertRequest(!post.poll, Code.CannotEditAPollMessage, 'Cannot edit a poll message');
  assertFormBody(isNew || !payload.poll, 'a poll cannot be added to a message that is already there.');

  const uploaded = files.map((file, index) => {
    const description = payload.attachments?.find(({ id }) => String(id) === String(index))?.description;
    return { ...toAttachment(file), ...(description && { description }) };
  });
  const isRetained = ({ id }: Attachment) =>
    payload.attachments === undefined || payload.attachments?.some((it) => it.id === id);
  const next: Content = {
    ...post,
    content: payload.content === undefined ? post.content : (payload.content ?? ''),
    embeds:
      payload.embeds === undefined
        ? post.embeds
        : (payload.embeds ?? []).map((it) => ({ ...it, type: 'rich' }) as APIEmbed),
    components: payload.components === undefined ? post.components : (payload.components ?? []),
    attachments: [...post.attachments.filter(isRetained), ...uploaded],
    flags: mergeFlags(post.flags, payload.flags, isNew),
    ...(payload.poll && { poll: newPoll(payload.poll) }),
  };
  if (payload.components) validateComponents(next.components, isV2(next));
  validateContent(next);
  resolveAttachmentUrls(payload.embeds ? next.embeds : [], payload.components ?? [], next.attachments);
  assignComponentIds(next.components);

  for (const [index, attachment] of uploaded.entries()) cacheFile(attachment, files[index].data);
  const state = { thinking: false, wasDeferred: post.wasDeferred || post.thinking, picks: undefined };
  addBounded(discord.posts, Object.assign(post, next, state, !isNew && { editedAt: isoNow() }));
  if (isNew || payload.content !== undefined || (isV2(post) && payload.components)) {
    post.pings = pingsOf(discord.world, post, payload.allowed_mentions);
  }
  if (isNew && discord.typing?.channel === post.channel) discord.typing = undefined;
  if (payload.poll) scheduleExpiry(discord, post);
  discord.emit('activity', { kind: isNew ? 'sent' : 'edited', post });
  if (isNew) discord.emit('mentions', post, payload.allowed_mentions);
  discord.announce(isNew ? 'MESSAGE_CREATE' : 'MESSAGE_UPDATE', post);
  return discord.toMessage(post);
}

/** Inside an embed or a component, null is the same as absent. Stripping it here spares the renderers that case. */
function withoutNulls<Parts>(parts: Parts): Parts {
  return parts && JSON.parse(JSON.stringify(parts, (_, value) => value ?? undefined));
}

/** The bot deletes messages of one channel. */
export function deleteMessages(discord: SimulatedDiscord, ...posts: Post[]): void {
  discord.remove(...posts);
  for (const post of posts) discord.emit('activity', { kind: 'deleted', post });
}

/** Only SuppressEmbeds can be cleared again. Discord ignores a flag that cannot be set. */
export function mergeFlags(flags: number, requested: MessageBody['flags'], isNew: boolean): number {
  if (requested === undefined || requested === null) return flags;
  const settable = Flags.SuppressEmbeds | Flags.IsComponentsV2 | (isNew ? Flags.SuppressNotifications : 0);
  return (flags & ~Flags.SuppressEmbeds) | (requested & settable);
}

/** The keys under which a component refers to a file. */
interface MediaHolder {
  type: ComponentType;
  file?: { url: string };
  media?: { url: string };
  items?: { media: { url: string } }[];
}

/** Turns each `attachment://name` into the URL of that file. */
function resolveAttachmentUrls(
  embeds: Content['embeds'],
  components: Content['components'],
  attachments: Attachment[],
): void {
  const fileAt = (url: string) => attachments.findLast(({ filename }) => url === `attachment://${filename}`);
  // With a missing file, an embed is sent without its image, while a component is rejected.
  const resolve = (url = '') => (url.startsWith('attachment://') ? fileAt(url)?.url : url) || undefined;
  for (const embed of embeds) {
    for (const key of ['image', 'thumbnail'] as const) {
      const url = resolve(embed[key]?.url);
      if (embed[key]) embed[key] = url ? { url } : undefined;
    }
    for (const part of [embed.author, embed.footer]) if (part?.icon_url) part.icon_url = resolve(part.icon_url);
  }
  for (const component of flattenComponents(components)) {
    const { file, media, items = [] }: MediaHolder = component;
    for (const item of [file, media, ...items.map((each) => each.media)].flatMap((each) => each || [])) {
      const attachment = fileAt(item.url);
      assertFormBody(resolve(item.url), `${item.url} names no file of this message.`);
      if (!attachment) continue;
      Object.assign(item, { url: attachment.url, attachment_id: attachment.id, content_type: attachment.content_type });
      if (component.type === ComponentType.File)
        Object.assign(component, { name: attachment.filename, size: attachment.size });
    }
  }
}
