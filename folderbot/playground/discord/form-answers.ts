// Builds the data of a modal submit interaction. Like Discord's app, it validates each field first.
import { ComponentType, TextInputStyle } from 'discord.js';
import type { SimulatedDiscord } from './discord';
import type { Upload } from './files';
import { type Field, fieldsOf, type OpenForm } from './forms';
import { insist } from './input-error';
import { mustBeOfType, mustBeSmallEnough } from './may';
import { assertCount, defaultValuesOf, Resolved } from './picks';

/** Text, the values of choices, whether a box is ticked, or files. */
export type FieldValue = string | string[] | boolean | Upload[] | AsText;

/** Text that a test supplies for a field with no such choice. It is submitted as if the field were a text input. */
export class AsText {
  constructor(readonly text: string) {}
}

interface FieldSubmission {
  field: Field;
  /** Undefined for a field that the person left as it was. */
  submitted: Exclude<FieldValue, AsText> | undefined;
  resolved: Resolved;
  discord: SimulatedDiscord;
}

const READERS: Record<Field['kind'], (submission: FieldSubmission) => object> = {
  text: (submission) => ({ value: readText(submission) }),
  menu: (submission) => ({ values: readSelection(submission, 1) }),
  radio: (submission) => ({ value: readSelection(submission, 1)[0] ?? null }),
  checkboxes: (submission) => ({ values: readSelection(submission, Infinity) }),
  files: (submission) => ({ values: readFiles(submission) }),
  checkbox({ field, submitted = Boolean(field.input.default) }) {
    insist(typeof submitted === 'boolean', `"${field.label}" is either ticked or not.`);
    return { value: submitted };
  },
};

export function toFormData(discord: SimulatedDiscord, form: OpenForm, values: Record<string, FieldValue>): object {
  const fields = fieldsOf(form);
  const submitted = new Map(Object.entries(values));
  for (const id of submitted.keys()) {
    insist(
      fields.some(({ customId }) => customId === id),
      `The form has no field "${id}".`,
    );
  }
  const resolved = new Resolved(discord.world, form.user, form.channel);
  const submissions = new Map(
    fields.map((field) => {
      const { type, id, custom_id } = field.input;
      const value = submitted.get(custom_id);
      const submission =
        value instanceof AsText
          ? { type: ComponentType.TextInput, value: value.text }
          : READERS[field.kind]({ field, submitted: value, resolved, discord });
      return [custom_id, { type, id, custom_id, ...submission }];
    }),
  );
  const components = form.data.components.map((part) => {
    const { type, id } = part;
    if (part.type === ComponentType.Label) return { type, id, component: submissions.get(part.component.custom_id) };
    if (part.type !== ComponentType.ActionRow) return { type, id };
    return { type, id, components: part.components.map(({ custom_id }) => submissions.get(custom_id)) };
  });
  return { custom_id: form.data.custom_id, components, resolved: resolved.data };
}

function readText({ field: { label, required, input }, submitted }: FieldSubmission): string {
  const { value, min_length, max_length, style } = input;
  const text = submitted ?? value ?? '';
  insist(typeof text === 'string', `"${label}" takes text.`);
  insist(text || !required, `"${label}" is required.`);
  insist(style === TextInputStyle.Paragraph || !text.includes('\n'), `"${label}" takes one line.`);
  const [min, max, { length }] = [min_length ?? 0, max_length ?? 4000, [...text]];
  insist(length <= max, `"${label}" takes at most ${max} characters, not ${length}.`);
  insist(!text || length >= min, `"${label}" takes at least ${min} characters, not ${length}.`);
  return text;
}

function assertFieldCount({ label, required, input }: Field, count: number, defaultMax: number): void {
  const { min_values, max_values } = input;
  insist(count > 0 || !required, `"${label}" is required.`);
  if (count > 0) assertCount(count, min_values ?? 1, max_values ?? defaultMax, `"${label}"`);
}

function readSelection({ field, submitted, resolved }: FieldSubmission, defaultMax: number): string[] {
  const { input, label } = field;
  const values = [submitted ?? defaultValuesOf(input)].flat().filter((value) => value !== '');
  insist(
    values.every((value) => typeof value === 'string'),
    `"${label}" takes choices.`,
  );
  assertFieldCount(field, values.length, defaultMax);
  resolved.addSelection(input, values, `"${label}"`);
  return values;
}

function readFiles({ field, submitted = [], resolved, discord }: FieldSubmission): string[] {
  const files = [submitted].flat().filter((file) => file !== '');
  insist(
    files.every((file) => typeof file === 'object'),
    `"${field.label}" takes files.`,
  );
  assertFieldCount(field, files.length, 1);
  mustBeSmallEnough(files);
  for (const file of files) mustBeOfType(file, field.input.file_types, `"${field.label}"`);
  return files.map((file) => resolved.attach(discord.attach(file)));
}
