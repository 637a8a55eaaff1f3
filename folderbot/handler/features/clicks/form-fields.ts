// How an argument looks on a form, and what comes back from its field.
import {
  type ComponentInLabelData,
  ComponentType,
  type LabelComponentData,
  type ModalSubmitInteraction,
  ApplicationCommandOptionType as Option,
  TextInputStyle,
} from 'discord.js';
import { messages } from '../../basics/messages';
import { shorten } from '../../basics/text';
import type { Command, Values } from '../../basics/types/bot';
import type { Argument } from '../arguments/argument';

const LONGEST_TEXT = 4000;

/** The field for each kind of slash option that is picked, and the most picks that it takes. */
const PICKERS: Partial<Record<Option, [ComponentType, number]>> = {
  [Option.User]: [ComponentType.UserSelect, 25],
  [Option.Role]: [ComponentType.RoleSelect, 25],
  [Option.Channel]: [ComponentType.ChannelSelect, 25],
  [Option.Attachment]: [ComponentType.FileUpload, 10],
};

export function toField(argument: Argument): LabelComponentData {
  const { name, label, description } = argument;
  return {
    type: ComponentType.Label,
    label: shorten(description.trim() || label, 45),
    component: { customId: name, ...inputFor(argument) } as ComponentInLabelData,
  };
}

/** A type that Discord can ask for in a slash command, it can ask for on a form. */
function inputFor(argument: Argument): object {
  const { type, required, limit, repeats, options } = argument;
  const { type: kind = Option.String, choices, channel_types } = type.slash ?? {};
  const picks = (most: number) => ({ required, minValues: required ? 1 : 0, maxValues: Math.min(limit, most) });

  const picker = PICKERS[kind];
  if (picker) return { type: picker[0], channelTypes: channel_types, ...picks(picker[1]) };
  if (choices) {
    const list = choices.map(({ name, value }) => ({ label: name, value }));
    return { type: ComponentType.StringSelect, options: list, ...picks(list.length) };
  }
  if (kind === Option.Boolean && !repeats) return { type: ComponentType.Checkbox, default: options.default === true };
  return textInput(argument);
}

/** An optional checkbox that started empty, and still is, counts as absent. */
export function isLeftAlone({ name, required, options }: Argument, { fields }: ModalSubmitInteraction): boolean {
  return !required && options.default !== true && Object(fields.fields.get(name)).value === false;
}

function textInput({ type, required, repeats, options }: Argument): object {
  // With several phrases in the field, the range is that of each.
  const { min_length, max_length } = (!repeats && type.slash) || {};
  const fit = (length?: number) => length && Math.min(length, LONGEST_TEXT);
  return {
    type: ComponentType.TextInput,
    style: options.form === 'long' ? TextInputStyle.Paragraph : TextInputStyle.Short,
    required,
    minLength: fit(min_length),
    maxLength: fit(max_length),
    placeholder: type.expected === messages.expected.text ? undefined : shorten(type.expected, 100),
  };
}

/** The text or the picks of each field that is not empty. A checkbox gives 'true' or 'false'. */
export function answersOf({ fields }: ModalSubmitInteraction): Values {
  const answers: Values = new Map();
  for (const [name, field] of fields.fields) {
    const answer: string | string[] = Object(field).values ?? String(Object(field).value ?? '').trim();
    if (answer.length > 0) answers.set(name, answer);
  }
  return answers;
}

/** The same as the person would put it: whatever was picked or uploaded goes by its name. */
export function submittedTexts(form: ModalSubmitInteraction, command?: Command): [name: string, text: string][] {
  return [...answersOf(form)].flatMap(([name, answer]): [string, string][] => {
    const label = command?.arguments.find((argument) => argument.name === name)?.label ?? name;
    const { value, users, roles, channels, attachments } = Object(form.fields.fields.get(name));
    if (typeof value === 'boolean') return value ? [[label, messages.yes[0]]] : [];
    const nameOf = (pick: string) =>
      users?.get(pick)?.username ?? (roles?.get(pick) ?? channels?.get(pick) ?? attachments?.get(pick))?.name ?? pick;
    return [[label, typeof answer === 'string' ? answer : answer.map(nameOf).join(', ')]];
  });
}
