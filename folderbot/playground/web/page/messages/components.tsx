// Buttons, menus, and the layout parts of Components V2.
import {
  type APIButtonComponent,
  type APIMessageComponent,
  type APISelectMenuComponent,
  type APIThumbnailComponent,
  ButtonStyle,
  ComponentType,
  SeparatorSpacingSize,
} from 'discord.js';
import type { Message } from '../../protocol';
import { dispatch } from '../connection';
import { Select } from '../controls/select';
import { Icon } from '../icon';
import { cssColor } from '../person';
import { Emoji, Markdown, Spoiler } from './markdown';
import { FileCard, Link, Picture } from './media';

type Part = APIMessageComponent | APIThumbnailComponent;

export function Components({ parts, message }: { parts: Part[]; message: Message }) {
  return (
    <>
      {parts.map((part, index) => (
        <Component key={index} part={part} message={message} />
      ))}
    </>
  );
}

function Component({ part, message }: { part: Part; message: Message }) {
  switch (part.type) {
    case ComponentType.ActionRow:
      return (
        <div class="row">
          <Components parts={part.components} message={message} />
        </div>
      );
    case ComponentType.Button:
      return <Button button={part} message={message} />;
    case ComponentType.TextDisplay:
      return <Markdown text={part.content} />;
    case ComponentType.Section:
      return (
        <div class="section">
          <div>
            <Components parts={part.components} message={message} />
          </div>
          <Component part={part.accessory} message={message} />
        </div>
      );
    case ComponentType.Thumbnail:
      return (
        <Spoiler hides={Boolean(part.spoiler)}>
          <Picture class="thumbnail" url={part.media.url} alt={part.description} />
        </Spoiler>
      );
    case ComponentType.MediaGallery:
      return (
        <div class="gallery">
          {part.items.map(({ media, description, spoiler }, index) => (
            <Spoiler key={index} hides={Boolean(spoiler)}>
              <Picture class="picture" url={media.url} alt={description} />
            </Spoiler>
          ))}
        </div>
      );
    case ComponentType.File:
      return (
        <Spoiler hides={Boolean(part.spoiler)}>
          <FileCard url={part.file.url} />
        </Spoiler>
      );
    case ComponentType.Separator:
      return (
        <hr
          class={`${part.divider === false ? 'blank' : ''} ${part.spacing === SeparatorSpacingSize.Large ? 'large' : ''}`}
        />
      );
    case ComponentType.Container:
      return (
        <Spoiler hides={Boolean(part.spoiler)}>
          <div
            class={`container ${part.accent_color ? 'accented' : ''}`}
            style={{ '--accent': cssColor(part.accent_color) }}
          >
            <Components parts={part.components} message={message} />
          </div>
        </Spoiler>
      );
    case ComponentType.StringSelect:
    case ComponentType.UserSelect:
    case ComponentType.RoleSelect:
    case ComponentType.MentionableSelect:
    case ComponentType.ChannelSelect:
      return <Menu menu={part} message={message} />;
    default:
      return <small>The page cannot draw a component of type {part.type}.</small>;
  }
}

function Button({ button, message }: { button: APIButtonComponent; message: Message }) {
  if (button.style === ButtonStyle.Premium) return <span class="button primary disabled">Shop</span>;
  const { emoji, label, disabled, style } = button;
  const children = (
    <>
      {emoji && <Emoji emoji={emoji.id ? `:${emoji.name ?? 'emoji'}:` : (emoji.name ?? '')} />}
      {label && <span class="clipped">{label}</span>}
    </>
  );
  if (style === ButtonStyle.Link) {
    return (
      <Link class={`button secondary ${disabled ? 'disabled' : ''}`} url={disabled ? undefined : button.url}>
        {children}
        <Icon name="link" />
      </Link>
    );
  }
  return (
    <button
      type="button"
      class={`button ${ButtonStyle[style].toLowerCase()}`}
      disabled={disabled}
      onClick={() => dispatch('click', { message: message.id, customId: button.custom_id })}
    >
      {children}
    </button>
  );
}

function Menu({ menu, message }: { menu: APISelectMenuComponent; message: Message }) {
  const { custom_id: customId, placeholder, min_values: min, max_values: max, disabled } = menu;
  const choices = message.choices[customId];
  const values = choices.filter(({ chosen }) => chosen).map(({ value }) => value);
  const choose = (values: string[]) => dispatch('choose', { message: message.id, customId, values });
  return <Select {...{ placeholder, choices, values, min, max, disabled }} onChoose={choose} />;
}
