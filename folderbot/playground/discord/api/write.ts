// The bot makes or changes a message, through a channel or through an interaction.
import { type APIEmbed, RESTJSONErrorCodes as Code, ComponentType, MessageFlags as Flags } from 'discord.js';
import { remember } from '../by-id';
import { flatten, numberComponents } from '../components';
import type { SimulatedDiscord } from '../discord';
import { type Attachment, keepFile, toAttachment, type Upload } from '../files';
import { isoNow } from '../ids';
import { checkComponents } from '../limits/components';
import { checkContent, draftRule } from '../limits/message';
import { type AllowedMentions, pingsOf } from '../pings';
import { type Content, isV2, type Post } from '../post';
import { demand, refuseUnless } from '../rules';
import { endInTime, newPoll, type PollDraft } from './polls';

/** What the bot sends. In an edit, what is absent stays and what is null goes. */
export interface Draft {
  content?: string | null;
  embeds?: Content['embeds'] | null;
  components?: Content['components'] | null;
  attachments?: { id: string | number; description?: string }[] | null;
  flags?: number | null;
  poll?: PollDraft | null;
  allowed_mentions?: AllowedMentions | null;
  message_reference?: { type?: number; message_id: string; channel_id?: string; fail_if_not_exists?: boolean };
  sticker_ids?: string[];
  tts?: boolean;
  nonce?: string | number;
  enforce_nonce?: boolean;
}

/** Gives the message as the API does. Nothing changes unless all of the draft is allowed. */
export function write(discord: SimulatedDiscord, post: Post, sent: Draft, files: Upload[]): object {
  draftRule(sent, '');
  const draft: Draft = { ...sent, embeds: withoutNulls(sent.embeds), components: withoutNulls(sent.components) };
  const isNew = Boolean(post.thinking) || !discord.posts.has(post.id);
  refuseUnless(!post.poll, Code.CannotEditAPollMessage, 'Cannot edit a poll message');
  demand(isNew || !draft.poll, 'a poll cannot be added to a message that is already there.');

  const uploaded = files.map((file, index) => {
    const description = draft.attachments?.find(({ id }) => String(id) === String(index))?.description;
    return { ...toAttachment(file), ...(description && { description }) };
  });
  const stays = ({ id }: Attachment) =>
    draft.attachments === undefined || draft.attachments?.some((it) => it.id === id);
  const next: Content = {
    ...post,
    content: draft.content === undefined ? post.content : (draft.content ?? ''),
    embeds:
      draft.embeds === undefined
        ? post.embeds
        : (draft.embeds ?? []).map((it) => ({ ...it, type: 'rich' }) as APIEmbed),
    components: draft.components === undefined ? post.components : (draft.components ?? []),
    attachments: [...post.attachments.filter(stays), ...uploaded],
    flags: flagsAfter(post.flags, draft.flags, isNew),
    ...(draft.poll && { poll: newPoll(draft.poll) }),
  };
  if (draft.components) checkComponents(next.components, isV2(next));
  checkContent(next);
  linkFiles(draft.embeds ? next.embeds : [], draft.components ?? [], next.attachments);
  numberComponents(next.components);

  for (const [index, attachment] of uploaded.entries()) keepFile(attachment, files[index].data);
  const state = { thinking: false, wasDeferred: post.wasDeferred || post.thinking, picks: undefined };
  remember(discord.posts, Object.assign(post, next, state, !isNew && { editedAt: isoNow() }));
  if (isNew || draft.content !== undefined || (isV2(post) && draft.components)) {
    post.pings = pingsOf(discord.world, post, draft.allowed_mentions);
  }
  if (isNew && discord.typing?.channel === post.channel) discord.typing = undefined;
  if (draft.poll) endInTime(discord, post);
  discord.emit('activity', { kind: isNew ? 'sent' : 'edited', post });
  if (isNew) discord.emit('mentions', post, draft.allowed_mentions);
  discord.announce(isNew ? 'MESSAGE_CREATE' : 'MESSAGE_UPDATE', post);
  return discord.toMessage(post);
}

/** Inside an embed or a component, null is the same as absent. Whatever draws them need not know that. */
function withoutNulls<Parts>(parts: Parts): Parts {
  return parts && JSON.parse(JSON.stringify(parts, (_, value) => value ?? undefined));
}

/** The bot deletes messages of one channel. */
export function erase(discord: SimulatedDiscord, ...posts: Post[]): void {
  discord.remove(...posts);
  for (const post of posts) discord.emit('activity', { kind: 'deleted', post });
}

/** Only SuppressEmbeds can be taken back. Discord ignores a flag that cannot be set. */
export function flagsAfter(flags: number, asked: Draft['flags'], isNew: boolean): number {
  if (asked === undefined || asked === null) return flags;
  const settable = Flags.SuppressEmbeds | Flags.IsComponentsV2 | (isNew ? Flags.SuppressNotifications : 0);
  return (flags & ~Flags.SuppressEmbeds) | (asked & settable);
}

/** Turns each `attachment://name` into the URL of that file. */
function linkFiles(embeds: Content['embeds'], components: Content['components'], attachments: Attachment[]): void {
  const fileAt = (url: string) => attachments.findLast(({ filename }) => url === `attachment://${filename}`);
  // An embed whose file is missing goes out without its picture, while a component is refused.
  const link = (url = '') => (url.startsWith('attachment://') ? fileAt(url)?.url : url) || undefined;
  for (const embed of embeds) {
    for (const key of ['image', 'thumbnail'] as const) {
      const url = link(embed[key]?.url);
      if (embed[key]) embed[key] = url ? { url } : undefined;
    }
    for (const part of [embed.author, embed.footer]) if (part?.icon_url) part.icon_url = link(part.icon_url);
  }
  for (const component of flatten(components)) {
    const { file, media, items = [] } = Object(component);
    for (const item of [file, media, ...items.map((each: { media: object }) => each.media)].filter(Boolean)) {
      const known = fileAt(item.url);
      demand(link(item.url), `${item.url} names no file of this message.`);
      if (!known) continue;
      Object.assign(item, { url: known.url, attachment_id: known.id, content_type: known.content_type });
      if (component.type === ComponentType.File) Object.assign(component, { name: known.filename, size: known.size });
    }
  }
}
