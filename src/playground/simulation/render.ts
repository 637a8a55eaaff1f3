// Draws what the bot does, for a terminal.
import { styleText } from 'node:util';
import type { APIEmbed } from 'discord.js';
import { shorten } from '../../handler/basics/text';
import type { Activity, Post } from '../discord/discord';
import type { Channel, World } from '../discord/world';
import { toNames } from './mentions';
import { labelOf } from './simulation';

export type Paint = (style: 'bold' | 'dim' | 'cyan' | 'green' | 'yellow', text: string) => string;
export const noColor: Paint = (_, text) => text;
export const color: Paint = (style, text) => styleText(style, text);

export function placeName({ name, recipients }: Channel): string {
  return recipients ? `DM with ${recipients[0].username}` : `#${name}`;
}

/** A message's text, embeds, files and buttons, with names in place of mentions. */
export function drawPost(
  { content, embeds, attachments, components }: Post,
  world: World,
  paint: Paint = noColor,
): string {
  const lines = [
    content,
    ...embeds.map(drawEmbed),
    ...attachments.map(({ filename }) => `[file: ${filename}]`),
    ...components.map((row) => row.components.map((item) => `[ ${labelOf(item)} ]`).join(' ')),
  ];
  // Control characters in a message must not steer the terminal.
  const text = toNames(lines.filter(Boolean).join('\n'), world).replace(/[^\P{Cc}\n\t]/gu, '');
  return paint === noColor ? text : text.replace(/\*\*(.+?)\*\*/g, (_, inner) => paint('bold', inner));
}

function drawEmbed({ author, title, description, fields = [], image, thumbnail, footer }: APIEmbed): string {
  const pictures = [image, thumbnail].map((picture) => picture && `[image: ${picture.url}]`);
  const lines = [
    author?.name,
    title && `**${title}**`,
    description,
    ...fields.map(({ name, value }) => `**${name}:** ${value}`),
    ...pictures,
    footer?.text,
  ];
  return lines.filter(Boolean).join('\n').replace(/^/gm, '┃ ');
}

/** `here` is where the person is looking: anything elsewhere says where it happened. */
export function drawActivity(activity: Activity, world: World, here: Channel, paint: Paint): string {
  const bot = world.bot.username;
  if (!('post' in activity)) {
    return activity.kind === 'did' ? paint('dim', `* ${bot} ${activity.text}`) : paint('yellow', `! ${activity.text}`);
  }

  const { kind, post } = activity;
  if (kind === 'thinking') return paint('dim', `* ${bot} is thinking…`);
  if (kind === 'deleted') {
    const text = shorten(drawPost(post, world).split('\n')[0], 40);
    return paint(
      'dim',
      post.thinking ? `* ${bot} stopped thinking` : `* ${bot} deleted ${post.author.username}'s message "${text}"`,
    );
  }
  const crowd = post.pings.some((id) => !world.users.some((user) => user.id === id));
  const notes = [
    post.channel !== here && `in ${placeName(post.channel)}`,
    post.private && 'private',
    kind === 'edited' && 'edited',
    crowd && 'pings a crowd',
  ];
  const note = notes.some(Boolean) ? paint('dim', ` (${notes.filter(Boolean).join(', ')})`) : '';
  const text = drawPost(post, world, paint).replaceAll('\n', '\n  ');
  return `${paint('cyan', bot)}${note}:${post.content ? ' ' : '\n  '}${text}`;
}
