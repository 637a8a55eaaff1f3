// Validates components in messages and modals: the fields of each type, and how they may be nested.
import { ButtonStyle, ComponentType as Type } from 'discord.js';
import { fieldsOf } from '../../../handler/basics/rules';
import { assertFormBody } from '../api-errors';
import { type Component, flattenComponents, SELECT_MENU_TYPES, textDisplayContents } from '../components';
import { isSingleEmoji } from '../emoji';
import type { Emoji } from '../post';
import {
  allOf,
  array,
  boolean,
  distinct,
  integer,
  lengthOf,
  object,
  oneOf,
  refine,
  snowflake,
  string,
  url,
  type Validator,
} from './schema';

export function componentOfType(...types: Type[]): Validator {
  return (value, path) => {
    const type = types.find((allowed) => allowed === fieldsOf(value).type);
    assertFormBody(type, `${path} must be of the type ${types.map(nameOf).join(', ')}.`);
    allOf(object({ id: integer(0, 2 ** 31 - 1) }), SCHEMAS[type])(value, path);
  };
}

const nameOf = (type: Type): string => (type === Type.StringSelect ? 'StringSelect' : Type[type]);

/** A custom emoji may belong to the author's real server, so its ID is not looked up. */
export const emoji = allOf(
  object({ id: snowflake, name: string(0, 32) }),
  refine<Partial<Emoji>>(({ id, name }) => id || isSingleEmoji(name ?? ''), 'be one emoji'),
);
export const customId = { 'custom_id!': string(1, 100) };
const media = object({ 'url!': url(2048, 'https', 'http', 'attachment') });
const mediaItem = object({ 'media!': media, description: string(1, 1024) });
const option = object({ 'label!': string(1, 100), 'value!': string(1, 100), description: string(0, 100), emoji });

const options = (min: number, max: number): Validator =>
  allOf(
    array(option, min, max),
    refine<{ value: string }[]>((items) => distinct(items.map(({ value }) => value)), 'have different values'),
  );

interface Selector {
  type: Type;
  min_values?: number;
  max_values?: number;
  options?: { default?: boolean }[];
  default_values?: unknown[];
}

function selector(maxValues: number, fields: Record<string, Validator>): Validator {
  const maxOf = ({ type, max_values, options }: Selector) =>
    max_values ?? (type === Type.CheckboxGroup ? (options?.length ?? 1) : 1);
  const defaultCountOf = (it: Selector) =>
    (it.default_values ?? it.options?.filter((each) => each.default) ?? []).length;
  return allOf(
    object({ ...customId, min_values: integer(0, maxValues), max_values: integer(1, maxValues), ...fields }),
    refine<Selector>((it) => (it.min_values ?? 1) <= maxOf(it), 'not have min_values above max_values'),
    refine<Selector>((it) => !it.options || maxOf(it) <= it.options.length, 'have as many options as max_values'),
    refine<Selector>((it) => defaultCountOf(it) <= maxOf(it), 'not have more defaults than max_values'),
  );
}

const selectMenu = (fields: Record<string, Validator>) =>
  selector(25, { placeholder: string(0, 150), disabled: boolean, ...fields });
const entitySelectMenu = (...kinds: string[]) =>
  selectMenu({ default_values: array(object({ 'id!': snowflake, 'type!': oneOf(...kinds) }), 0, 25) });

interface Button {
  style: ButtonStyle;
  [key: string]: unknown;
}

const TARGET_KEYS: Partial<Record<ButtonStyle, string>> = {
  [ButtonStyle.Link]: 'url',
  [ButtonStyle.Premium]: 'sku_id',
};

const button = allOf(
  object({
    'style!': integer(1, 6),
    label: string(0, 80),
    custom_id: string(1, 100),
    url: url(512, 'https', 'http', 'discord'),
    emoji,
  }),
  refine<Button>(
    (it) =>
      ['custom_id', 'url', 'sku_id'].every(
        (key) => Boolean(it[key]) === (key === (TARGET_KEYS[it.style] ?? 'custom_id')),
      ),
    'have a url if it is a link, or else a custom_id, and never both',
  ),
  refine<Button>((it) => it.style === ButtonStyle.Premium || it.label || it.emoji, 'have a label or an emoji'),
);

const LAYOUT = [Type.ActionRow, Type.Section, Type.TextDisplay, Type.MediaGallery, Type.File, Type.Separator];
const INPUTS = [
  Type.TextInput,
  ...SELECT_MENU_TYPES,
  Type.FileUpload,
  Type.RadioGroup,
  Type.CheckboxGroup,
  Type.Checkbox,
];

const SCHEMAS: Record<number, Validator> = {
  [Type.ActionRow]: allOf(
    object({ 'components!': array(componentOfType(Type.Button, ...SELECT_MENU_TYPES), 1, 5) }),
    refine<{ components: Component[] }>(
      ({ components }) => components.length === 1 || components.every(({ type }) => type === Type.Button),
      'hold either buttons or one menu',
    ),
  ),
  [Type.Button]: button,
  [Type.StringSelect]: selectMenu({ 'options!': options(1, 25) }),
  [Type.UserSelect]: entitySelectMenu('user'),
  [Type.RoleSelect]: entitySelectMenu('role'),
  [Type.MentionableSelect]: entitySelectMenu('user', 'role'),
  [Type.ChannelSelect]: entitySelectMenu('channel'),
  [Type.Section]: object({
    'components!': array(componentOfType(Type.TextDisplay), 1, 3),
    'accessory!': componentOfType(Type.Button, Type.Thumbnail),
  }),
  [Type.TextDisplay]: object({ 'content!': string(1, 4000) }),
  [Type.Thumbnail]: mediaItem,
  [Type.MediaGallery]: object({ 'items!': array(mediaItem, 1, 10) }),
  [Type.File]: object({ 'file!': object({ 'url!': url(2048, 'attachment') }) }),
  [Type.Separator]: object({ spacing: oneOf(1, 2), divider: boolean }),
  [Type.Container]: object({
    'components!': array(componentOfType(...LAYOUT), 1, 40),
    accent_color: integer(0, 0xffffff),
  }),
  [Type.Label]: object({
    'label!': string(1, 45),
    description: string(0, 100),
    'component!': componentOfType(...INPUTS),
  }),
  [Type.TextInput]: allOf(
    object({
      ...customId,
      'style!': oneOf(1, 2),
      min_length: integer(0, 4000),
      max_length: integer(1, 4000),
      value: string(0, 4000),
      placeholder: string(0, 100),
    }),
    refine<{ min_length?: number; max_length?: number; value?: string }>(
      ({ min_length, max_length, value }) => Math.max(min_length ?? 0, lengthOf(value)) <= (max_length ?? 4000),
      'not have a min_length or a value beyond its max_length',
    ),
  ),
  [Type.FileUpload]: selector(10, {}),
  [Type.RadioGroup]: selector(1, { 'options!': options(2, 10) }),
  [Type.CheckboxGroup]: selector(10, { 'options!': options(1, 10) }),
  [Type.Checkbox]: object(customId),
};

export function validateComponentTree(components: Component[]): void {
  const each = flattenComponents(components);
  assertFormBody(
    distinct(each.flatMap((it) => ('custom_id' in it ? (it.custom_id ?? []) : []))),
    'a custom ID cannot be used twice.',
  );
  assertFormBody(distinct(each.flatMap(({ id }) => id || [])), "a component's id cannot be used twice.");
  assertFormBody(each.length <= 40, `a message takes 40 components at most, not ${each.length}.`);
  assertFormBody(
    lengthOf(textDisplayContents(components).join('')) <= 4000,
    'the text displays must be 4000 or fewer in length together.',
  );
}

export function validateComponents(components: Component[], v2: boolean): void {
  assertFormBody(
    v2 || !components.some((it) => [...LAYOUT.slice(1), Type.Container].includes(it?.type)),
    'components other than rows need the IsComponentsV2 flag.',
  );
  (v2 ? array(componentOfType(...LAYOUT, Type.Container), 0, 40) : array(componentOfType(Type.ActionRow), 0, 5))(
    components,
    'components',
  );
  validateComponentTree(components);
}
