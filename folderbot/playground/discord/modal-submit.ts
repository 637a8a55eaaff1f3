// Builds the data of a modal submit interaction. Like Discord's app, it validates each field first.
import { ComponentType, TextInputStyle } from 'discord.js';
import { assertFileSizes, assertFileType } from './assertions';
import type { SimulatedDiscord } from './discord';
import type { Upload } from './files';
import { assertInput } from './input-error';
import { type ModalField, modalFieldsOf, type OpenModal } from './modals';
import { assertCount, defaultValuesOf, ResolvedData } from './selections';

/** Text, the values of choices, whether a box is ticked, or files. */
export type FieldValue = string | string[] | boolean | Upload[] | RawText;

/** Text that a test supplies for a field with no such choice. It is submitted as if the field were a text input. */
export class RawText {
  constructor(readonly text: string) {}
}

interface FieldSubmission {
  field: ModalField;
  /** Undefined for a field that the person left as it was. */
  submitted: Exclude<FieldValue, RawText> | undefined;
  resolved: ResolvedData;
  discord: SimulatedDiscord;
}

const READERS: Record<ModalField['kind'], (submission: FieldSubmission) => object> = {
  text: (submission) => ({ value: readText(submission) }),
  menu: (submission) => ({ values: readSelection(submission, 1) }),
  radio: (submission) => ({ value: readSelection(submission, 1)[0] ?? null }),
  checkboxes: (submission) => ({ values: readSelection(submission, Infinity) }),
  files: (submission) => ({ values: readFiles(submission) }),
  checkbox({ field, submitted = Boolean(field.input.default) }) {
    assertInput(typeof submitted === 'boolean', `"${field.label}" is either ticked or not.`);
    return { value: submitted };
  },
};

export function toModalSubmitData(
  discord: SimulatedDiscord,
  form: OpenModal,
  values: Record<string, FieldValue>,
): object {
  const fields = modalFieldsOf(form);
  const submitted = new Map(Object.entries(values));
  for (const id of submitted.keys()) {
    assertInput(
      fields.some(({ customId }) => customId === id),
      `The form has no field "${id}".`,
    );
  }
  const resolved = new ResolvedData(discord.world, form.user, form.channel);
  const submissions = new Map(
    fields.map((field) => {
      const { type, id, custom_id } = field.input;
      const value = submitted.get(custom_id);
      const submission =
        value instanceof RawText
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
  assertInput(typeof text === 'string', `"${label}" takes text.`);
  assertInput(text || !required, `"${label}" is required.`);
  assertInput(style === TextInputStyle.Paragraph || !text.includes('\n'), `"${label}" takes one line.`);
  const [min, max, { length }] = [min_length ?? 0, max_length ?? 4000, [...text]];
  assertInput(length <= max, `"${label}" takes at most ${max} characters, not ${length}.`);
  assertInput(!text || length >= min, `"${label}" takes at least ${min} characters, not ${length}.`);
  return text;
}

function assertFieldCount({ label, required, input }: ModalField, count: number, defaultMax: number): void {
  const { min_values, max_values } = input;
  assertInput(count > 0 || !required, `"${label}" is required.`);
  if (count > 0) assertCount(count, min_values ?? 1, max_values ?? defaultMax, `"${label}"`);
}

function readSelection({ field, submitted, resolved }: FieldSubmission, defaultMax: number): string[] {
  const { input, label } = field;
  const values = [submitted ?? defaultValuesOf(input)].flat().filter((value) => value !== '');
  assertInput(
    values.every((value) => typeof value === 'string'),
    `"${label}" takes choices.`,
  );
  assertFieldCount(field, values.length, defaultMax);
  resolved.addSelection(input, values, `"${label}"`);
  return values;
}

function readFiles({ field, submitted = [], resolved, discord }: FieldSubmission): string[] {
  const files = [submitted].flat().filter((file) => file !== '');
  assertInput(
    files.every((file) => typeof file === 'object'),
    `"${field.label}" takes files.`,
  );
  assertFieldCount(field, files.length, 1);
  assertFileSizes(files);
  for (const file of files) assertFileType(file, field.input.file_types, `"${field.label}"`);
  return files.map((file) => resolved.attach(discord.attach(file)));
}
