// Buttons and menus that run a command.

import { inspect } from 'node:util';
import {
  ActionRowBuilder,
  ButtonBuilder,
  ButtonStyle,
  ChannelSelectMenuBuilder,
  type MessageActionRowComponentBuilder as Component,
  ComponentType,
  createComponentBuilder,
  Message,
  RoleSelectMenuBuilder,
  StringSelectMenuBuilder,
  UserSelectMenuBuilder,
} from 'discord.js';
import { linter } from '../../basics/diagnostics';
import { unknownName } from '../../basics/report';
import { isText, shorten } from '../../basics/text';
import { type ButtonValue, EXACT } from '../arguments/round-trip';
import { type Serializable, serialize } from '../arguments/serialize';
import { isManaged, looksLikeNumber, MAX_ID_LENGTH, withDuplicateSuffix, writeCustomId } from './custom-id';

type NamedValues = Record<string, Serializable | null | undefined> & { [EXACT]?: Map<string, unknown> };
/** A value for each argument by name, or the words of a command that has no `args`. Anyone who sees the message can read them. */
type ValuesInput = Record<string, Serializable | null | undefined> | readonly string[];

function customIdFor(command: string, input: ValuesInput, picksNumbers = false): string {
  if (!isText(command)) throw new TypeError("Name a command after the label, as in button('Again', 'roll').");
  const named = (Array.isArray(input) ? { input } : input) as NamedValues;
  const entries = Object.entries(named);
  const values = entries.flatMap(([name, value]): [string, ButtonValue][] => {
    if (value === undefined) linter()?.onUndefinedButtonValue(name);
    if (value === undefined || value === null || value === '' || (Array.isArray(value) && value.length === 0))
      return [];
    const serialized = serialize(value);
    if (serialized) return [[name, { serialized, exact: named[EXACT]?.get(name) === value }]];
    throw new TypeError(
      `"${name}" must be text, a number, true, false, something with an id or a built-in type's value, not ${inspect(value, { depth: 0 })}. Pass text that its type can read.`,
    );
  });
  const customId = writeCustomId({ command, values, picksNumbers });
  if (customId.length <= MAX_ID_LENGTH) return customId;
  // Too long: retry with a message's ID alone, which still resolves in the button's own channel.
  const [name, message] = entries.find(([, value]) => value instanceof Message) ?? [];
  if (name && message instanceof Message) return customIdFor(command, { ...named, [name]: message.id }, picksNumbers);
  throw new RangeError(
    `The values for "${command}" are ${customId.length - MAX_ID_LENGTH} character(s) too long for a button or a menu. Keep them in the store, and pass only their key.`,
  );
}

/**
 * A button that runs a `clickable` command, with these values for its arguments.
 * @example button('Next', 'leaderboard', { page: 2 }).setEmoji('➡️')
 */
export function button(label: string, command: string, values: ValuesInput = {}): ButtonBuilder {
  const builder = new ButtonBuilder().setCustomId(customIdFor(command, values)).setStyle(ButtonStyle.Secondary);
  // With an emoji, it needs no label.
  return label === '' ? builder : builder.setLabel(shorten(String(label), 80));
}

const PICKERS = { user: UserSelectMenuBuilder, role: RoleSelectMenuBuilder, channel: ChannelSelectMenuBuilder };
type Picker = keyof typeof PICKERS;
type Pickers = { [Kind in Picker]: InstanceType<(typeof PICKERS)[Kind]> };

type Emoji = { id?: string | null; name?: string | null; animated?: boolean | null };
/** One of a menu's choices. `label` may stand for `name`. */
type Choice =
  | string
  | number
  | {
      name?: string;
      label?: string;
      value: string | number;
      description?: string | null;
      emoji?: string | Emoji | null;
    };

/**
 * A menu that runs a `clickable` command. The pick goes to the first argument that `values` leaves open.
 * @example menu('Your color', 'paint', ['Red', { name: 'Sky blue', value: 'blue', emoji: '🌊' }])
 * @example menu('Who?', 'profile', 'user')
 */
export function menu<Choices extends Picker | readonly Choice[]>(
  placeholder: string,
  command: string,
  choices: Choices,
  values: ValuesInput = {},
): Choices extends Picker ? Pickers[Choices] : StringSelectMenuBuilder {
  if (!Array.isArray(choices) && !Object.hasOwn(PICKERS, choices as Picker)) {
    throw new TypeError(
      unknownName('kind of menu', choices, Object.keys(PICKERS), "Give a list, 'user', 'role' or 'channel'."),
    );
  }
  const builder = Array.isArray(choices) ? stringSelectMenu(choices) : new PICKERS[choices as Picker]();
  const picksNumbers = Array.isArray(choices) && hasNumbers(choices);
  return builder
    .setCustomId(customIdFor(command, values, picksNumbers))
    .setPlaceholder(shorten(placeholder, 150)) as never;
}

const toOption = (choice: Choice) => (typeof choice === 'object' ? choice : { value: choice });

/**
 * Whether selections that look like numbers are numbers. Discord sends strings, so one choice like '5' makes all
 * ambiguous.
 */
function hasNumbers(choices: Choice[]): boolean {
  const numeric = choices.map((choice) => toOption(choice).value).filter((value) => looksLikeNumber(String(value)));
  return numeric.length > 0 && numeric.every((value) => typeof value === 'number');
}

/** The builder rejects unknown keys, and a GuildEmoji has many. */
const partialEmoji = ({ id, name, animated }: Emoji) => ({
  id: id ?? undefined,
  name: name ?? undefined,
  animated: Boolean(animated),
});

function stringSelectMenu(choices: Choice[]): StringSelectMenuBuilder {
  const options = choices.map((choice) => {
    const { name, label, value, description, emoji } = toOption(choice);
    if (value === undefined || !isText(String(value)) || String(value).length > 100) {
      throw new RangeError(`A menu's choice needs a value of 1 to 100 characters: ${shorten(inspect(choice), 60)}`);
    }
    return {
      label: shorten(String(name ?? label ?? value), 100),
      value: String(value),
      ...(isText(description) && { description: shorten(description, 100) }),
      ...(emoji && { emoji: typeof emoji === 'string' ? emoji : partialEmoji(emoji) }),
    };
  });
  if (options.length < 1 || options.length > 25) {
    throw new RangeError(`A menu takes 1 to 25 choices, not ${options.length}.`);
  }
  const duplicate = options.find(({ value }, at) => options.findIndex((other) => other.value === value) < at);
  if (duplicate) throw new RangeError(`A menu has the choice "${duplicate.value}" twice. Give each its own value.`);
  return new StringSelectMenuBuilder().addOptions(options);
}

type Item = Component | false | null | undefined | readonly Item[];

/** Where an array starts or ends, so does a row. */
const ROW_BREAK = Symbol();
const flattenRows = (item: Item): (Component | typeof ROW_BREAK)[] =>
  Array.isArray(item) ? [ROW_BREAK, ...item.flatMap(flattenRows), ROW_BREAK] : item ? [item as Component] : [];

/**
 * Packs buttons and menus into rows, for an answer's `components`. An array is a row of its own, and wraps if it is
 * long. It skips `false` and the like.
 * @example components: rows(page > 1 && button('Back', 'list', { page: page - 1 }), button('Close', 'close'))
 * @example components: rows([button('Yes', 'yes'), button('No', 'no')], [button('Help', 'help')])
 */
export function rows(...items: Item[]): ActionRowBuilder<Component>[] {
  const packed: Component[][] = [];
  const ids: string[] = [];
  let openRow: Component[] | undefined;
  for (const item of flattenRows(items)) {
    if (item === ROW_BREAK) {
      openRow = undefined;
      continue;
    }
    if (!item.data) throw new TypeError(`rows() takes buttons and menus, not ${shorten(inspect(item), 60)}.`);
    const id = ('custom_id' in item.data && item.data.custom_id) || '';
    const duplicate = ids.includes(id) &&
      isManaged(id) && { ...item.toJSON(), custom_id: withDuplicateSuffix(id, ids.length) };
    ids.push(id);
    const isButton = item.data.type === ComponentType.Button;
    const row = isButton && openRow && openRow.length < 5 ? openRow : [];
    if (row !== openRow) packed.push(row);
    row.push(duplicate ? (createComponentBuilder(duplicate) as Component) : item);
    openRow = isButton ? row : undefined;
  }
  if (packed.length > 5) {
    throw new RangeError(`That makes ${packed.length} rows. A message takes 5, each with up to 5 buttons or 1 menu.`);
  }
  return packed.map((components) => new ActionRowBuilder<Component>().addComponents(components));
}
