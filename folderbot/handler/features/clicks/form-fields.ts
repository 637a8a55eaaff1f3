// Maps arguments to the fields of a form (a Discord modal), and reads the submitted values.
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

const MAX_TEXT_LENGTH = 4000;

/** The component for each slash option type that is selected rather than typed, and its most values. */
const SELECT_FIELDS: Partial<Record<Option, [ComponentType, number]>> = {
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

/** The field follows from the type's slash option. */
function inputFor(argument: Argument): object {
  const { type, required, limit, variadic, options } = argument;
  const { type: kind = Option.String, choices, channel_types } = type.slash ?? {};
  const valueCounts = (max: number) => ({ required, minValues: required ? 1 : 0, maxValues: Math.min(limit, max) });

  const select = SELECT_FIELDS[kind];
  if (select) return { type: select[0], channelTypes: channel_types, ...valueCounts(select[1]) };
  if (choices) {
    const list = choices.map(({ name, value }) => ({ label: name, value }));
    return { type: ComponentType.StringSelect, options: list, ...valueCounts(list.length) };
  }
  if (kind === Option.Boolean && !variadic) return { type: ComponentType.Checkbox, default: options.default === true };
  return textInput(argument);
}

/** An optional checkbox that started empty, and still is, counts as absent. */
export function isUntouchedCheckbox({ name, required, options }: Argument, form: ModalSubmitInteraction): boolean {
  const field = form.fields.fields.get(name);
  return !required && options.default !== true && field?.type === ComponentType.Checkbox && field.value === false;
}

function textInput({ type, required, variadic, options }: Argument): object {
  // With several phrases in the field, the range applies to each phrase, and not to the field.
  const { min_length, max_length } = (!variadic && type.slash) || {};
  const clamp = (length?: number) => length && Math.min(length, MAX_TEXT_LENGTH);
  return {
    type: ComponentType.TextInput,
    style: options.form === 'long' ? TextInputStyle.Paragraph : TextInputStyle.Short,
    required,
    minLength: clamp(min_length),
    maxLength: clamp(max_length),
    placeholder: type.expected === messages.expected.text ? undefined : shorten(type.expected, 100),
  };
}

/** What any kind of field may hold when the form is submitted. */
interface SubmittedField {
  value?: string | boolean | null;
  values?: readonly string[];
  users?: ReadonlyMap<string, { username: string }>;
  roles?: ReadonlyMap<string, { name: string } | null>;
  channels?: ReadonlyMap<string, { name: string | null } | null>;
  attachments?: ReadonlyMap<string, { name: string }>;
}

/** The text or the selections of each field that is not empty. A checkbox is 'true' or 'false'. */
export function submittedValues({ fields }: ModalSubmitInteraction): Values {
  const answers: Values = new Map();
  for (const [name, field] of fields.fields) {
    const { values, value }: SubmittedField = field;
    const answer = values ? [...values] : String(value ?? '').trim();
    if (answer.length > 0) answers.set(name, answer);
  }
  return answers;
}

/** The submitted values for display: selections and uploads appear by name instead of by ID. */
export function submittedTexts(form: ModalSubmitInteraction, command?: Command): [name: string, text: string][] {
  return [...submittedValues(form)].flatMap(([name, answer]): [string, string][] => {
    const label = command?.arguments.find((argument) => argument.name === name)?.label ?? name;
    const { value, users, roles, channels, attachments }: SubmittedField = form.fields.getField(name);
    if (typeof value === 'boolean') return value ? [[label, messages.yes[0]]] : [];
    const nameOf = (pick: string) =>
      users?.get(pick)?.username ?? (roles?.get(pick) ?? channels?.get(pick) ?? attachments?.get(pick))?.name ?? pick;
    return [[label, typeof answer === 'string' ? answer : answer.map(nameOf).join(', ')]];
  });
}
