// What each kind of component must have, and what may stand inside what, in messages and in forms.
import { ButtonStyle, ComponentType as Type } from 'discord.js';
import { type Component, flatten, MENUS, textsIn } from '../components';
import { isOneEmoji } from '../emoji';
import type { Emoji } from '../post';
import { demand } from '../rules';
import {
  all,
  also,
  distinct,
  lengthOf,
  list,
  oneOf,
  type Rule,
  shape,
  snowflake,
  text,
  url,
  whole,
  yesOrNo,
} from './shape';

/** A component of one of these kinds. */
export function kindOf(...types: Type[]): Rule {
  return (value, place) => {
    const { type } = Object(value);
    demand(types.includes(type), `${place} must be of the type ${types.map(nameOf).join(', ')}.`);
    all(shape({ id: whole(0, 2 ** 31 - 1) }), RULES[type])(value, place);
  };
}

const nameOf = (type: Type): string => (type === Type.StringSelect ? 'StringSelect' : Type[type]);

/** An emoji with an ID may belong to the author's real server, so it is taken on trust. */
export const emoji = all(
  shape({ id: snowflake, name: text(0, 32) }),
  also<Partial<Emoji>>(({ id, name }) => id || isOneEmoji(name ?? ''), 'be one emoji'),
);
export const customId = { 'custom_id!': text(1, 100) };
const media = shape({ 'url!': url(2048, 'https', 'http', 'attachment') });
const picture = shape({ 'media!': media, description: text(1, 1024) });
const option = shape({ 'label!': text(1, 100), 'value!': text(1, 100), description: text(0, 100), emoji });

const options = (min: number, max: number): Rule =>
  all(
    list(option, min, max),
    also<{ value: string }[]>((items) => distinct(items.map(({ value }) => value)), 'have different values'),
  );

interface Picker {
  type: Type;
  min_values?: number;
  max_values?: number;
  options?: { default?: boolean }[];
  default_values?: unknown[];
}

function picker(most: number, fields: Record<string, Rule>): Rule {
  const maxOf = ({ type, max_values, options }: Picker) =>
    max_values ?? (type === Type.CheckboxGroup ? (options?.length ?? 1) : 1);
  const presetOf = (it: Picker) => (it.default_values ?? it.options?.filter((each) => each.default) ?? []).length;
  return all(
    shape({ ...customId, min_values: whole(0, most), max_values: whole(1, most), ...fields }),
    also<Picker>((it) => (it.min_values ?? 1) <= maxOf(it), 'not have min_values above max_values'),
    also<Picker>((it) => !it.options || maxOf(it) <= it.options.length, 'have as many options as max_values'),
    also<Picker>((it) => presetOf(it) <= maxOf(it), 'not have more defaults than max_values'),
  );
}

const menu = (fields: Record<string, Rule>) => picker(25, { placeholder: text(0, 150), disabled: yesOrNo, ...fields });
const menuOf = (...kinds: string[]) =>
  menu({ default_values: list(shape({ 'id!': snowflake, 'type!': oneOf(...kinds) }), 0, 25) });

interface Button {
  style: ButtonStyle;
  [key: string]: unknown;
}

const TARGETS: Partial<Record<ButtonStyle, string>> = { [ButtonStyle.Link]: 'url', [ButtonStyle.Premium]: 'sku_id' };

const button = all(
  shape({
    'style!': whole(1, 6),
    label: text(0, 80),
    custom_id: text(1, 100),
    url: url(512, 'https', 'http', 'discord'),
    emoji,
  }),
  also<Button>(
    (it) =>
      ['custom_id', 'url', 'sku_id'].every((key) => Boolean(it[key]) === (key === (TARGETS[it.style] ?? 'custom_id'))),
    'have a url if it is a link, or else a custom_id, and never both',
  ),
  also<Button>((it) => it.style === ButtonStyle.Premium || it.label || it.emoji, 'have a label or an emoji'),
);

const LAYOUT = [Type.ActionRow, Type.Section, Type.TextDisplay, Type.MediaGallery, Type.File, Type.Separator];
const INPUTS = [Type.TextInput, ...MENUS, Type.FileUpload, Type.RadioGroup, Type.CheckboxGroup, Type.Checkbox];

const RULES: Record<number, Rule> = {
  [Type.ActionRow]: all(
    shape({ 'components!': list(kindOf(Type.Button, ...MENUS), 1, 5) }),
    also<{ components: Component[] }>(
      ({ components }) => components.length === 1 || components.every(({ type }) => type === Type.Button),
      'hold either buttons or one menu',
    ),
  ),
  [Type.Button]: button,
  [Type.StringSelect]: menu({ 'options!': options(1, 25) }),
  [Type.UserSelect]: menuOf('user'),
  [Type.RoleSelect]: menuOf('role'),
  [Type.MentionableSelect]: menuOf('user', 'role'),
  [Type.ChannelSelect]: menuOf('channel'),
  [Type.Section]: shape({
    'components!': list(kindOf(Type.TextDisplay), 1, 3),
    'accessory!': kindOf(Type.Button, Type.Thumbnail),
  }),
  [Type.TextDisplay]: shape({ 'content!': text(1, 4000) }),
  [Type.Thumbnail]: picture,
  [Type.MediaGallery]: shape({ 'items!': list(picture, 1, 10) }),
  [Type.File]: shape({ 'file!': shape({ 'url!': url(2048, 'attachment') }) }),
  [Type.Separator]: shape({ spacing: oneOf(1, 2), divider: yesOrNo }),
  [Type.Container]: shape({ 'components!': list(kindOf(...LAYOUT), 1, 40), accent_color: whole(0, 0xffffff) }),
  [Type.Label]: shape({ 'label!': text(1, 45), description: text(0, 100), 'component!': kindOf(...INPUTS) }),
  [Type.TextInput]: all(
    shape({
      ...customId,
      'style!': oneOf(1, 2),
      min_length: whole(0, 4000),
      max_length: whole(1, 4000),
      value: text(0, 4000),
      placeholder: text(0, 100),
    }),
    also<{ min_length?: number; max_length?: number; value?: string }>(
      ({ min_length, max_length, value }) => Math.max(min_length ?? 0, lengthOf(value)) <= (max_length ?? 4000),
      'not have a min_length or a value beyond its max_length',
    ),
  ),
  [Type.FileUpload]: picker(10, {}),
  [Type.RadioGroup]: picker(1, { 'options!': options(2, 10) }),
  [Type.CheckboxGroup]: picker(10, { 'options!': options(1, 10) }),
  [Type.Checkbox]: shape(customId),
};

export function checkTogether(components: Component[]): void {
  const each = flatten(components);
  demand(distinct(each.flatMap((it) => Object(it).custom_id ?? [])), 'a custom ID cannot be used twice.');
  demand(distinct(each.flatMap(({ id }) => id || [])), "a component's id cannot be used twice.");
  demand(each.length <= 40, `a message takes 40 components at most, not ${each.length}.`);
  demand(lengthOf(textsIn(components).join('')) <= 4000, 'the text displays must be 4000 or fewer in length together.');
}

export function checkComponents(components: Component[], v2: boolean): void {
  demand(
    v2 || !components.some((it) => [...LAYOUT.slice(1), Type.Container].includes(it?.type)),
    'components other than rows need the IsComponentsV2 flag.',
  );
  (v2 ? list(kindOf(...LAYOUT, Type.Container), 0, 40) : list(kindOf(Type.ActionRow), 0, 5))(components, 'components');
  checkTogether(components);
}
