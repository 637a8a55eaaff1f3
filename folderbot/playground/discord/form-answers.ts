// Does what Discord's app does when someone sends a form: it checks each field, then packs the answers.
import { ComponentType, TextInputStyle } from 'discord.js';
import type { SimulatedDiscord } from './discord';
import type { Upload } from './files';
import { type Field, fieldsOf, type OpenForm } from './forms';
import { insist } from './input-error';
import { mustBeOfType, mustBeSmallEnough } from './may';
import { insistOnCount, presetOf, Resolved } from './picks';

/** Text, the values of choices, whether a box is ticked, or files. */
export type FieldValue = string | string[] | boolean | Upload[] | AsText;

/** A test's text for a field that has no such pick. It reaches the bot as if the field took text. */
export class AsText {
  constructor(readonly text: string) {}
}

interface Answer {
  field: Field;
  /** Undefined for a field that the person left as it was. */
  given: Exclude<FieldValue, AsText> | undefined;
  resolved: Resolved;
  discord: SimulatedDiscord;
}

const READERS: Record<Field['kind'], (answer: Answer) => object> = {
  text: (answer) => ({ value: readText(answer) }),
  menu: (answer) => ({ values: readPicks(answer, 1) }),
  radio: (answer) => ({ value: readPicks(answer, 1)[0] ?? null }),
  checkboxes: (answer) => ({ values: readPicks(answer, Infinity) }),
  files: (answer) => ({ values: readFiles(answer) }),
  checkbox({ field, given = Boolean(Object(field.input).default) }) {
    insist(typeof given === 'boolean', `"${field.label}" is either ticked or not.`);
    return { value: given };
  },
};

export function toFormData(discord: SimulatedDiscord, form: OpenForm, values: Record<string, FieldValue>): object {
  const fields = fieldsOf(form);
  const given = new Map(Object.entries(values));
  for (const id of given.keys()) {
    insist(
      fields.some(({ customId }) => customId === id),
      `The form has no field "${id}".`,
    );
  }
  const resolved = new Resolved(discord.world, form.user, form.channel);
  const answers = new Map(
    fields.map((field) => {
      const { type, id, custom_id } = field.input;
      const value = given.get(custom_id);
      const answer =
        value instanceof AsText
          ? { type: ComponentType.TextInput, value: value.text }
          : READERS[field.kind]({ field, given: value, resolved, discord });
      return [custom_id, { type, id, custom_id, ...answer }];
    }),
  );
  const components = form.data.components.map((part) => {
    const { type, id } = part;
    if (part.type === ComponentType.Label) return { type, id, component: answers.get(part.component.custom_id) };
    if (part.type !== ComponentType.ActionRow) return { type, id };
    return { type, id, components: part.components.map(({ custom_id }) => answers.get(custom_id)) };
  });
  return { custom_id: form.data.custom_id, components, resolved: resolved.data };
}

function readText({ field: { label, required, input }, given }: Answer): string {
  const { value, min_length, max_length, style } = Object(input);
  const text = given ?? value ?? '';
  insist(typeof text === 'string', `"${label}" takes text.`);
  insist(text || !required, `"${label}" is required.`);
  insist(style === TextInputStyle.Paragraph || !text.includes('\n'), `"${label}" takes one line.`);
  const [min, max, { length }] = [min_length ?? 0, max_length ?? 4000, [...text]];
  insist(length <= max, `"${label}" takes at most ${max} characters, not ${length}.`);
  insist(!text || length >= min, `"${label}" takes at least ${min} characters, not ${length}.`);
  return text;
}

function insistOnEnough({ label, required, input }: Field, count: number, most: number): void {
  const { min_values, max_values } = Object(input);
  insist(count > 0 || !required, `"${label}" is required.`);
  if (count > 0) insistOnCount(count, min_values ?? 1, max_values ?? most, `"${label}"`);
}

function readPicks({ field, given, resolved }: Answer, most: number): string[] {
  const { input, label } = field;
  const values = [given ?? presetOf(input)].flat().filter((value) => value !== '');
  insist(
    values.every((value) => typeof value === 'string'),
    `"${label}" takes choices.`,
  );
  insistOnEnough(field, values.length, most);
  resolved.pick(input, values, `"${label}"`);
  return values;
}

function readFiles({ field, given = [], resolved, discord }: Answer): string[] {
  const files = [given].flat().filter((file) => file !== '');
  insist(
    files.every((file) => typeof file === 'object'),
    `"${field.label}" takes files.`,
  );
  insistOnEnough(field, files.length, 1);
  mustBeSmallEnough(files);
  for (const file of files) mustBeOfType(file, Object(field.input).file_types, `"${field.label}"`);
  return files.map((file) => resolved.attach(discord.attach(file)));
}
