// The simulation's people, messages and forms, in the shapes that the page draws.
import { ComponentType, MessageFlags, SnowflakeUtil, TextInputStyle } from 'discord.js';
import { controlsOf, type Menu } from '../discord/components';
import type { SimulatedDiscord } from '../discord/discord';
import { fileOf } from '../discord/files';
import { type FieldInput, type Field as FormField, fieldsOf, type OpenForm } from '../discord/forms';
import { memberOf } from '../discord/permissions';
import { choicesOf, pickedIn, presetOf } from '../discord/picks';
import { hasEnded, isV2, type Post } from '../discord/post';
import type { Channel, Server, User } from '../discord/world';
import { isMenu } from '../simulation/labels';
import { toNames } from '../simulation/mentions';
import { registeredIn } from '../simulation/visible-commands';
import { isImage, pathOf } from './files';
import type { Choice, Field, Form, Message, Person } from './protocol';

/** Who is looking, and at what. */
export interface Scene {
  discord: SimulatedDiscord;
  user: User;
  channel: Channel;
  server?: Server;
}

export function viewPerson({ id, username, global_name, bot }: User, { server }: Scene): Person {
  const member = memberOf(server, id);
  const roles = (server?.roles ?? [])
    .filter((role) => member?.roles.includes(role.id))
    .sort((a, b) => b.position - a.position)
    .map(({ name, colors }) => ({ name, color: colors.primary_color }));
  const name = member?.nick ?? global_name ?? username;
  return { id, username, name, isBot: bot, roles, color: roles.find(({ color }) => color)?.color };
}

export function viewMessage(post: Post, scene: Scene): Message {
  const { discord, user, server } = scene;
  const { id, author, content, embeds, components, poll, replyTo, usedBy, forwarded } = post;
  const menus = controlsOf(post).filter(isMenu);
  const isRightClick = registeredIn(discord, post.channel, true).some(({ name }) => name === usedBy?.name);
  const layout = JSON.stringify([embeds, components]);
  const mine = ['everyone', user.id, ...(memberOf(server, user.id)?.roles ?? [])];
  return {
    id,
    author: viewPerson(author, scene),
    time: SnowflakeUtil.timestampFrom(id),
    content,
    embeds: post.flags & MessageFlags.SuppressEmbeds ? [] : embeds,
    components,
    choices: Object.fromEntries(
      menus.map((menu) => [menu.custom_id, viewChoices(menu, scene, pickedIn(post, user, menu))]),
    ),
    files: post.attachments.map(({ id, filename, size, url, content_type }) => ({
      name: filename,
      size,
      url,
      path: fileOf(id)?.data.length ? pathOf(id) : undefined,
      isImage: isImage(content_type),
      placed: isV2(post) || layout.includes(url),
    })),
    stickers: post.stickers.map(({ name }) => name),
    reactions: post.reactions.map(({ emoji, users }) => ({
      emoji: emojiText(emoji) ?? '',
      by: users.map((each) => viewPerson(each, scene).name),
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
            author: viewPerson(replyTo.author, scene),
            content: replyTo.deleted ? '*The message was deleted*' : replyTo.content,
          }
        : undefined,
    usedBy: usedBy?.name
      ? { person: viewPerson(usedBy.user, scene), command: `${isRightClick ? '' : '/'}${usedBy.name}` }
      : undefined,
    forwarded: forwarded && viewMessage(forwarded, scene),
    typed: author === user ? toNames(content, discord.world) : undefined,
    edited: Boolean(post.editedAt),
    pinned: post.pinned,
    private: post.private,
    thinking: Boolean(post.thinking),
    mentionsMe: post.pings.some((ping) => mine.includes(ping)),
  };
}

const formIds = new WeakMap<OpenForm, number>();
let formsSeen = 0;

export function viewForm(form: OpenForm, scene: Scene): Form {
  if (!formIds.has(form)) formIds.set(form, ++formsSeen);
  const parts = form.data.components.flatMap((part): Form['parts'] =>
    part.type === ComponentType.TextDisplay
      ? [{ kind: 'words', content: part.content }]
      : fieldsOf({ data: { ...form.data, components: [part] } }).map((field) => viewField(field, scene)),
  );
  return { id: formIds.get(form) ?? 0, title: form.data.title, parts };
}

function viewField({ input, ...field }: FormField, scene: Scene): Field {
  const raw = Object(input);
  const { placeholder, min_values: min, max_values: max } = raw;
  const plain = { ...field, placeholder, min, max, choices: [] };
  if (field.kind === 'text') {
    return {
      ...plain,
      kind: raw.style === TextInputStyle.Paragraph ? 'paragraph' : 'text',
      value: raw.value ?? '',
      max: raw.max_length,
    };
  }
  if (field.kind === 'checkbox') return { ...plain, value: Boolean(raw.default) };
  if (field.kind === 'files') return { ...plain, value: [] };
  const choices = viewChoices(input, scene);
  return { ...plain, choices, value: choices.filter(({ chosen }) => chosen).map(({ value }) => value) };
}

function viewChoices(menu: Menu | FieldInput, { discord, user, channel }: Scene, picked = presetOf(menu)): Choice[] {
  const { options = [] } = Object(menu);
  return choicesOf(discord.world, user, channel, menu).map((choice) => {
    const option = options.find(({ value }: Choice) => value === choice.value);
    return { ...choice, emoji: emojiText(option?.emoji), chosen: picked.includes(choice.value) };
  });
}

/** As a person would type it. */
function emojiText(emoji?: { id?: string | null; name?: string | null }): string | undefined {
  return emoji?.id ? `:${emoji.name ?? 'emoji'}:` : (emoji?.name ?? undefined);
}
