// Converts what someone types for a form's field to the value that Discord's app would send.
import { isText } from '../../handler/basics/text';
import { isForm } from '../../handler/features/clicks/forms';
import { getByName, InputError } from '../discord/input-error';
import { type FieldValue, RawText } from '../discord/modal-submit';
import type { ModalField, OpenModal } from '../discord/modals';
import { choicesOf } from '../discord/selections';
import type { World } from '../discord/world';
import { pickAll } from './labels';

/** Text; the labels of picks or the names of files, as a list or with commas; or whether a box is ticked. */
export type FieldAnswer = string | number | string[] | boolean;

/** A field's options. Empty if it takes text or files. */
export function optionsOf(field: ModalField, form: OpenModal, world: World): { label: string; value: string }[] {
  if (field.kind === 'text' || field.kind === 'files') return [];
  if (field.kind === 'checkbox') return ['yes', 'no'].map((label) => ({ label, value: label }));
  return choicesOf(world, form.user, form.channel, field.input);
}

/** For an argument with `form`, text that names no pick goes to the argument's type, which may know an alias or an ID. */
export function toFieldValue(answer: FieldAnswer, field: ModalField, form: OpenModal, world: World): FieldValue {
  // "no" is an answer, where an empty checkbox may be none.
  if (field.kind === 'checkbox' && isText(answer) && isForm(form.data.custom_id)) return new RawText(answer);
  try {
    return toPicks(answer, field, form, world);
  } catch (error) {
    if (!(error instanceof InputError) || Array.isArray(answer) || !isForm(form.data.custom_id)) throw error;
    return new RawText(String(answer));
  }
}

/** The strict conversion: it accepts only what a person could enter in that field on Discord. */
export function toPicks(answer: FieldAnswer, field: ModalField, form: OpenModal, world: World): FieldValue {
  const typed = Array.isArray(answer) ? answer : String(answer);
  if (field.kind === 'text') return String(answer);
  if (field.kind === 'files') {
    const names = Array.isArray(typed) ? typed : typed.split(',');
    return names.flatMap((name) => (name.trim() ? { name: name.trim(), size: 0 } : []));
  }
  if (field.kind === 'checkbox') {
    return typeof answer === 'boolean'
      ? answer
      : getByName('answer', String(answer || 'no'), ['yes', 'no'], String) === 'yes';
  }
  return pickAll('choice', typed, optionsOf(field, form, world)).map(({ value }) => value);
}
