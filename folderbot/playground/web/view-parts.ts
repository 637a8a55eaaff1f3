// Converts the simulation's users, messages and modals to the view models in protocol.ts.
import { ComponentType, MessageFlags, SnowflakeUtil, TextInputStyle } from 'discord.js';
import { controlsOf, type SelectMenu } from '../discord/components';
import type { SimulatedDiscord } from '../discord/discord';
import { fileOf } from '../discord/files';
import { type FieldInput, type ModalField, modalFieldsOf, type OpenModal } from '../discord/modals';
import { memberOf } from '../discord/permissions';
import { type Emoji, hasEnded, isV2, type Post } from '../discord/post';
import { choicesOf, defaultValuesOf, selectionOf } from '../discord/selections';
import type { Channel, Server, User } from '../discord/world';
import { isMenu } from '../simulation/labels';
import { toNames } from '../simulation/mentions';
import { registeredIn } from '../simulation/visible-commands';
import { attachmentPath, isImage } from './attachments';
import type { Choice, Field, Form, Message, Person } from './protocol';

/** The user whom the view is built for, and their current channel. */
export interface Viewer {
  discord: SimulatedDiscord;
  user: User;
  channel: Channel;
  server?: Server;
}

export function toPersonView({ id, username, global_name, bot }: User, { server }: Viewer): Person {
  const member = memberOf(server, id);
  const roles = (server?.roles ?? [])
    .filter((role) => member?.roles.includes(role.id))
    .sort((a, b) => b.position - a.position)
    .map(({ name, colors }) => ({ name, color: colors.primary_color }));
  const name = member?.nick ?? global_name ?? username;
  return { id, username, name, isBot: bot, roles, color: roles.find(({ color }) => color)?.color };
}

export function toMessageView(post: Post, viewer: Viewer): Message {
  const { discord, user, server } = viewer;
  const { id, author, content, embeds, components, poll, replyTo, usedBy, forwarded } = post;
  const menus = controlsOf(post).filter(isMenu);
  const isContextMenuCommand = registeredIn(discord, post.channel, true).some(({ name }) => name === usedBy?.name);
  const layout = JSON.stringify([embeds, components]);
  const myMentions = ['everyone', user.id, ...(memberOf(server, user.id)?.roles ?? [])];
  return {
    id,
    author: toPersonView(author, viewer),
    time: SnowflakeUtil.timestampFrom(id),
    content,
    embeds: post.flags & MessageFlags.SuppressEmbeds ? [] : embeds,
    components,
    choices: Object.fromEntries(
      menus.map((menu) => [menu.custom_id, toChoiceViews(menu, viewer, selectionOf(post, user, menu))]),
    ),
    files: post.attachments.map(({ id, filename, size, url, content_type }) => ({
      name: filename,
      size,
      url,
      path: fileOf(id)?.data.length ? attachmentPath(id) : undefined,
      isImage: isImage(content_type),
      isInline: isV2(post) || layout.includes(url),
    })),
    stickers: post.stickers.map(({ name }) => name),
    reactions: post.reactions.map(({ emoji, users }) => ({
      emoji: emojiText(emoji) ?? '',
      by: users.map((each) => toPersonView(each, viewer).name),
      mine: users.includes(user),
    })),
    poll: poll && {
      question: poll.question.text ?? '',
      answers: poll.answers.map(({ answer_id, poll_media, voters }) => ({
        id: answer_id,
        text: poll_media.text ?? '',
        emoji: emojiText(poll_media.emoji),
        votes: voters.length,
        mine: voters.includes(user),
      })),
      multiple: poll.allow_multiselect,
      endsAt: Date.parse(poll.expiry),
      ended: hasEnded(poll),
    },
    replyTo:
      replyTo && discord.canSee(user, replyTo)
        ? {
            author: toPersonView(replyTo.author, viewer),
            content: replyTo.deleted ? '*The message was deleted*' : replyTo.content,
          }
        : undefined,
    usedBy: usedBy?.name
      ? { person: toPersonView(usedBy.user, viewer), command: `${isContextMenuCommand ? '' : '/'}${usedBy.name}` }
      : undefined,
    forwarded: forwarded && toMessageView(forwarded, viewer),
    typed: author === user ? toNames(content, discord.world) : undefined,
    edited: Boolean(post.editedAt),
    pinned: post.pinned,
    private: post.private,
    thinking: Boolean(post.thinking),
    mentionsMe: post.pings.some((ping) => myMentions.includes(ping)),
  };
}

const formIds = new WeakMap<OpenModal, number>();
let lastFormId = 0;

export function toFormView(form: OpenModal, viewer: Viewer): Form {
  if (!formIds.has(form)) formIds.set(form, ++lastFormId);
  const parts = form.data.components.flatMap((part): Form['parts'] =>
    part.type === ComponentType.TextDisplay
      ? [{ kind: 'words', content: part.content }]
      : modalFieldsOf({ data: { ...form.data, components: [part] } }).map((field) => toFieldView(field, viewer)),
  );
  return { id: formIds.get(form) ?? 0, title: form.data.title, parts };
}

function toFieldView({ input, ...field }: ModalField, viewer: Viewer): Field {
  const { placeholder, min_values: min, max_values: max } = input;
  const plain = { ...field, placeholder, min, max, choices: [] };
  if (field.kind === 'text') {
    return {
      ...plain,
      kind: input.style === TextInputStyle.Paragraph ? 'paragraph' : 'text',
      value: input.value ?? '',
      max: input.max_length,
    };
  }
  if (field.kind === 'checkbox') return { ...plain, value: Boolean(input.default) };
  if (field.kind === 'files') return { ...plain, value: [] };
  const choices = toChoiceViews(input, viewer);
  return { ...plain, choices, value: choices.filter(({ chosen }) => chosen).map(({ value }) => value) };
}

function toChoiceViews(
  menu: SelectMenu | FieldInput,
  { discord, user, channel }: Viewer,
  selected = defaultValuesOf(menu),
): Choice[] {
  const options: { value: string; emoji?: Partial<Emoji> }[] = 'options' in menu ? menu.options : [];
  return choicesOf(discord.world, user, channel, menu).map((choice) => {
    const option = options.find(({ value }) => value === choice.value);
    return { ...choice, emoji: emojiText(option?.emoji), chosen: selected.includes(choice.value) };
  });
}

/** Formats an emoji as a user would type it. */
function emojiText(emoji?: { id?: string | null; name?: string | null }): string | undefined {
  return emoji?.id ? `:${emoji.name ?? 'emoji'}:` : (emoji?.name ?? undefined);
}
