// Buttons and menus that run a command.

import { inspect } from 'node:util';
import {
  ActionRowBuilder,
  ButtonBuilder,
  ButtonStyle,
  ChannelSelectMenuBuilder,
  ComponentType,
  type MessageActionRowComponentBuilder as Control,
  createComponentBuilder,
  Message,
  RoleSelectMenuBuilder,
  StringSelectMenuBuilder,
  UserSelectMenuBuilder,
} from 'discord.js';
import { linter } from '../../basics/diagnostics';
import { unknownName } from '../../basics/report';
import { isText, shorten } from '../../basics/text';
import { EXACT, type Serializable, serialize } from '../arguments/serialize';
import { type CustomIdData, isOurs, LONGEST, looksLikeNumber, withDuplicateSuffix, writeCustomId } from './custom-id';

type Named = Record<string, Serializable | null | undefined> & { [EXACT]?: Map<string, unknown> };
/** A value for each argument by name, or the words of a command that has no `args`. Anyone who sees the message can read them. */
type Given = Record<string, Serializable | null | undefined> | readonly string[];

function customIdFor(command: string, given: Given, picksNumbers = false): string {
  if (!isText(command)) throw new TypeError("Name a command after the label, as in button('Again', 'roll').");
  const named = (Array.isArray(given) ? { input: given } : given) as Named;
  const entries = Object.entries(named);
  const values = entries.flatMap(([name, value]): CustomIdData['values'] => {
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
  if (customId.length <= LONGEST) return customId;
  // Without its channel, a message is still found in the one where the button is.
  const [name, message] = entries.find(([, value]) => value instanceof Message) ?? [];
  if (name && message instanceof Message) return customIdFor(command, { ...named, [name]: message.id }, picksNumbers);
  throw new RangeError(
    `The values for "${command}" are ${customId.length - LONGEST} character(s) too long for a button or a menu. Keep them in the store, and pass only their key.`,
  );
}

/**
 * A button that runs a `clickable` command, with these values for its arguments.
 * @example button('Next', 'leaderboard', { page: 2 }).setEmoji('➡️')
 */
export function button(label: string, command: string, values: Given = {}): ButtonBuilder {
  const made = new ButtonBuilder().setCustomId(customIdFor(command, values)).setStyle(ButtonStyle.Secondary);
  // With an emoji, it needs no label.
  return label === '' ? made : made.setLabel(shorten(String(label), 80));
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
  values: Given = {},
): Choices extends Picker ? Pickers[Choices] : StringSelectMenuBuilder {
  if (!Array.isArray(choices) && !Object.hasOwn(PICKERS, choices as Picker)) {
    throw new TypeError(
      unknownName('kind of menu', choices, Object.keys(PICKERS), "Give a list, 'user', 'role' or 'channel'."),
    );
  }
  const made = Array.isArray(choices) ? listMenu(choices) : new PICKERS[choices as Picker]();
  const picksNumbers = Array.isArray(choices) && hasNumbers(choices);
  return made
    .setCustomId(customIdFor(command, values, picksNumbers))
    .setPlaceholder(shorten(placeholder, 150)) as never;
}

const inFull = (choice: Choice) => (typeof choice === 'object' ? choice : { value: choice });

/** Discord sends each pick as text. Beside a text that looks like a number, there is no telling the two apart. */
function hasNumbers(choices: Choice[]): boolean {
  const numeric = choices.map((choice) => inFull(choice).value).filter((value) => looksLikeNumber(String(value)));
  return numeric.length > 0 && numeric.every((value) => typeof value === 'number');
}

/** The builder takes no other keys, and a server's emoji has many. */
const partialEmoji = ({ id, name, animated }: Emoji) => ({
  id: id ?? undefined,
  name: name ?? undefined,
  animated: Boolean(animated),
});

function listMenu(choices: Choice[]): StringSelectMenuBuilder {
  const options = choices.map((choice) => {
    const { name, label, value, description, emoji } = inFull(choice);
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
  const twice = options.find(({ value }, at) => options.findIndex((other) => other.value === value) < at);
  if (twice) throw new RangeError(`A menu has the choice "${twice.value}" twice. Give each its own value.`);
  return new StringSelectMenuBuilder().addOptions(options);
}

type Item = Control | false | null | undefined | readonly Item[];

/** Where an array starts or ends, so does a row. */
const ROW_BREAK = Symbol();
const lineUp = (item: Item): (Control | typeof ROW_BREAK)[] =>
  Array.isArray(item) ? [ROW_BREAK, ...item.flatMap(lineUp), ROW_BREAK] : item ? [item as Control] : [];

/**
 * Packs buttons and menus into rows, for an answer's `components`. An array is a row of its own, and wraps if it is
 * long. It skips `false` and the like.
 * @example components: rows(page > 1 && button('Back', 'list', { page: page - 1 }), button('Close', 'close'))
 * @example components: rows([button('Yes', 'yes'), button('No', 'no')], [button('Help', 'help')])
 */
export function rows(...items: Item[]): ActionRowBuilder<Control>[] {
  const packed: Control[][] = [];
  const ids: string[] = [];
  let open: Control[] | undefined;
  for (const item of lineUp(items)) {
    if (item === ROW_BREAK) {
      open = undefined;
      continue;
    }
    if (!item.data) throw new TypeError(`rows() takes buttons and menus, not ${shorten(inspect(item), 60)}.`);
    const id: string = Object(item.data).custom_id ?? '';
    const twin = ids.includes(id) && isOurs(id) && { ...item.toJSON(), custom_id: withDuplicateSuffix(id, ids.length) };
    ids.push(id);
    const isButton = item.data.type === ComponentType.Button;
    const row = isButton && open && open.length < 5 ? open : [];
    if (row !== open) packed.push(row);
    row.push(twin ? (createComponentBuilder(twin) as Control) : item);
    open = isButton ? row : undefined;
  }
  if (packed.length > 5) {
    throw new RangeError(`That makes ${packed.length} rows. A message takes 5, each with up to 5 buttons or 1 menu.`);
  }
  return packed.map((controls) => new ActionRowBuilder<Control>().addComponents(controls));
}
