// A message as text.
import { type APIEmbed, type APIMessageComponent, ComponentType } from 'discord.js';
import type { Control } from '../discord/components';
import { emojiName } from '../discord/emoji';
import { hasEnded, isV2, type Post } from '../discord/post';
import type { World } from '../discord/world';
import { isButton, labelOf } from './labels';
import { toNames } from './mentions';
import { noColor, type Paint, printable } from './paint';

/** What the menus offer that have no list of their own. */
const PICKERS: Partial<Record<ComponentType, string>> = {
  [ComponentType.UserSelect]: 'any person',
  [ComponentType.RoleSelect]: 'any role',
  [ComponentType.MentionableSelect]: 'any person or role',
  [ComponentType.ChannelSelect]: 'any channel',
};

/** All that a message holds, with names in place of mentions. */
export function drawPost(post: Post, world: World): string {
  return printable(toNames(drawContent(post), world));
}

/** For someone to read: bold is painted, and what `plain()` adds is hidden, as on Discord. Code stays as it is. */
export function showPost(post: Post, world: World, paint: Paint = noColor): string {
  const text = printable(toNames(fromNow(drawContent(post)), world))
    .replace(/\\.|```[\s\S]*?```|`[^`]+`|\*\*(.+?)\*\*/g, (whole, bold) =>
      bold && paint !== noColor ? paint('bold', bold) : whole,
    )
    .replace(/\\([\\*_~`|[\]<>#.-])|```[\s\S]*?```|`[^`]+`/g, (code, escaped) => escaped ?? code);
  return text.replace(/([@<])\u200b/g, '$1');
}

const UNITS = [
  ['year', 365 * 86_400],
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
] as const;

/** A relative timestamp becomes "in 10 minutes". Tests get the date instead, which does not depend on when they look. */
function fromNow(text: string): string {
  return text.replace(/<t:(-?\d{1,12}):R>/g, (_, time) => {
    const seconds = time - Date.now() / 1000;
    // An hour from now is already a little less when it is drawn.
    const [unit, length] = UNITS.find(([, length]) => Math.abs(seconds) >= length * 0.97) ?? ['second', 1];
    return new Intl.RelativeTimeFormat('en').format(Math.round(seconds / length), unit);
  });
}

export function drawReactions({ reactions }: Post): string {
  return reactions.map(({ emoji, users }) => `${emojiName(emoji)} ${users.length}`).join('  ');
}

function drawContent({ content, embeds, attachments, components, flags, poll, stickers, forwarded }: Post): string {
  // With Components V2, a file shows only where a component places it.
  const files = isV2({ flags }) ? [] : attachments;
  return lines(
    content,
    forwarded && indent(lines('Forwarded', drawContent(forwarded)), '↪ '),
    ...embeds.map(drawEmbed),
    ...files.map(({ filename }) => `[file: ${filename}]`),
    ...stickers.map(({ name }) => `[sticker: ${name}]`),
    poll && drawPoll(poll),
    ...components.map(drawComponent),
  );
}

function drawEmbed({ author, title, description, fields = [], image, thumbnail, footer }: APIEmbed): string {
  return indent(
    lines(
      author?.name,
      title && `**${title}**`,
      description,
      ...fields.map(({ name, value }) => `**${name}:** ${value}`),
      ...[image, thumbnail].map((picture) => picture && drawImage(picture)),
      footer?.text,
    ),
  );
}

function drawPoll(poll: NonNullable<Post['poll']>): string {
  const kind = hasEnded(poll) ? 'poll, ended' : poll.allow_multiselect ? 'poll, pick several' : 'poll';
  const answers = poll.answers.map(
    ({ poll_media: { text, emoji }, voters }) =>
      `○ ${[emoji?.name, text].filter(Boolean).join(' ')} (${voters.length})`,
  );
  return indent(lines(`**${poll.question.text}** (${kind})`, ...answers));
}

function drawComponent(component: APIMessageComponent): string {
  switch (component.type) {
    case ComponentType.ActionRow:
      return component.components.map(drawComponent).join(' ');
    case ComponentType.Container:
      return indent(lines(...component.components.map(drawComponent)));
    case ComponentType.Section:
      return lines(...[...component.components, component.accessory].map(drawComponent));
    case ComponentType.TextDisplay:
      return component.content;
    case ComponentType.Thumbnail:
      return drawImage(component.media);
    case ComponentType.MediaGallery:
      return lines(...component.items.map(({ media }) => drawImage(media)));
    case ComponentType.File:
      return `[file: ${asWritten(component.file.url).replace('attachment://', '')}]`;
    case ComponentType.Separator:
      return component.divider === false ? ' ' : '───';
    default:
      return drawControl(component as Control);
  }
}

function drawControl(control: Control): string {
  if (isButton(control)) return `[ ${labelOf(control)} ]`;
  const offered = 'options' in control ? control.options.map(({ label }) => label).join(' | ') : PICKERS[control.type];
  return `[ ${labelOf(control)} ▾ ${offered} ]`;
}

const drawImage = ({ url }: { url: string }) => `[image: ${asWritten(url)}]`;

/** An attached file's address holds an ID, which differs from run to run. */
const asWritten = (url: string) =>
  url.replace(/^https:\/\/playground\.invalid\/attachments\/\d+\/(.*)/, (_, name) => `attachment://${name}`);

const lines = (...parts: (string | undefined)[]) => parts.filter(Boolean).join('\n');
const indent = (text: string, bar = '┃ ') => text.replace(/^/gm, bar);
