// Renders a message as text.
import { type APIEmbed, type APIMessageComponent, ComponentType } from 'discord.js';
import type { Control } from '../discord/components';
import { emojiName } from '../discord/emoji';
import { hasEnded, isV2, type Post } from '../discord/post';
import type { World } from '../discord/world';
import { isButton, labelOf } from './labels';
import { toNames } from './mentions';
import { noColor, type Paint, stripControlCharacters } from './paint';

/** What to show as the options of the select menus that Discord fills in itself. */
const AUTO_POPULATED_MENUS: Partial<Record<ComponentType, string>> = {
  [ComponentType.UserSelect]: 'any person',
  [ComponentType.RoleSelect]: 'any role',
  [ComponentType.MentionableSelect]: 'any person or role',
  [ComponentType.ChannelSelect]: 'any channel',
};

/** For tests: the whole message with its raw markdown, and names in place of mentions. */
export function renderPost(post: Post, world: World): string {
  return stripControlCharacters(toNames(renderContent(post), world));
}

/** For the screen: bold is styled, and the escapes that `plain()` adds are hidden, as on Discord. Code stays as it is. */
export function renderForDisplay(post: Post, world: World, paint: Paint = noColor): string {
  const text = stripControlCharacters(toNames(renderRelativeTimes(renderContent(post)), world))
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
function renderRelativeTimes(text: string): string {
  return text.replace(/<t:(-?\d{1,12}):R>/g, (_, time) => {
    const seconds = time - Date.now() / 1000;
    // An hour from now is already a little less when it is rendered.
    const [unit, length] = UNITS.find(([, length]) => Math.abs(seconds) >= length * 0.97) ?? ['second', 1];
    return new Intl.RelativeTimeFormat('en').format(Math.round(seconds / length), unit);
  });
}

export function renderReactions({ reactions }: Post): string {
  return reactions.map(({ emoji, users }) => `${emojiName(emoji)} ${users.length}`).join('  ');
}

function renderContent({ content, embeds, attachments, components, flags, poll, stickers, forwarded }: Post): string {
  // With Components V2, a file shows only where a component places it.
  const files = isV2({ flags }) ? [] : attachments;
  return lines(
    content,
    forwarded && indent(lines('Forwarded', renderContent(forwarded)), '↪ '),
    ...embeds.map(renderEmbed),
    ...files.map(({ filename }) => `[file: ${filename}]`),
    ...stickers.map(({ name }) => `[sticker: ${name}]`),
    poll && renderPoll(poll),
    ...components.map(renderComponent),
  );
}

function renderEmbed({ author, title, description, fields = [], image, thumbnail, footer }: APIEmbed): string {
  return indent(
    lines(
      author?.name,
      title && `**${title}**`,
      description,
      ...fields.map(({ name, value }) => `**${name}:** ${value}`),
      ...[image, thumbnail].map((picture) => picture && renderImage(picture)),
      footer?.text,
    ),
  );
}

function renderPoll(poll: NonNullable<Post['poll']>): string {
  const kind = hasEnded(poll) ? 'poll, ended' : poll.allow_multiselect ? 'poll, pick several' : 'poll';
  const answers = poll.answers.map(
    ({ poll_media: { text, emoji }, voters }) =>
      `○ ${[emoji?.name, text].filter(Boolean).join(' ')} (${voters.length})`,
  );
  return indent(lines(`**${poll.question.text}** (${kind})`, ...answers));
}

function renderComponent(component: APIMessageComponent): string {
  switch (component.type) {
    case ComponentType.ActionRow:
      return component.components.map(renderComponent).join(' ');
    case ComponentType.Container:
      return indent(lines(...component.components.map(renderComponent)));
    case ComponentType.Section:
      return lines(...[...component.components, component.accessory].map(renderComponent));
    case ComponentType.TextDisplay:
      return component.content;
    case ComponentType.Thumbnail:
      return renderImage(component.media);
    case ComponentType.MediaGallery:
      return lines(...component.items.map(({ media }) => renderImage(media)));
    case ComponentType.File:
      return `[file: ${stableUrl(component.file.url).replace('attachment://', '')}]`;
    case ComponentType.Separator:
      return component.divider === false ? ' ' : '───';
    default:
      return renderControl(component as Control);
  }
}

function renderControl(control: Control): string {
  if (isButton(control)) return `[ ${labelOf(control)} ]`;
  const offered =
    'options' in control ? control.options.map(({ label }) => label).join(' | ') : AUTO_POPULATED_MENUS[control.type];
  return `[ ${labelOf(control)} ▾ ${offered} ]`;
}

const renderImage = ({ url }: { url: string }) => `[image: ${stableUrl(url)}]`;

/** Turns an attachment's URL back into `attachment://name`, since the ID in it differs from run to run. */
const stableUrl = (url: string) =>
  url.replace(/^https:\/\/playground\.invalid\/attachments\/\d+\/(.*)/, (_, name) => `attachment://${name}`);

const lines = (...parts: (string | undefined)[]) => parts.filter(Boolean).join('\n');
const indent = (text: string, bar = '┃ ') => text.replace(/^/gm, bar);
