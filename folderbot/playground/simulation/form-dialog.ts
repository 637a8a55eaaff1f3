import { ComponentType, TextInputStyle } from 'discord.js';
import type { SimulatedDiscord } from '../discord/discord';
import { type FieldValue, toModalSubmitData } from '../discord/modal-submit';
import { type ModalField, modalFieldsOf, type OpenModal } from '../discord/modals';
import { type FieldAnswer, optionsOf, toPicks } from './field-values';
import { EMPTY_INPUT } from './labels';

/** Fills in a form (a modal) in a line-based front end, by asking for one field at a time. */
export class FormDialog {
  /** By custom ID. */
  answers: Record<string, FieldAnswer> = {};
  private readonly fields: ModalField[];
  private position = 0;

  constructor(
    private readonly form: OpenModal,
    private readonly discord: SimulatedDiscord,
  ) {
    this.fields = modalFieldsOf(form);
  }

  get finished(): boolean {
    return this.position >= this.fields.length;
  }

  /** The labels that the current field offers. */
  get choices(): string[] {
    return this.finished
      ? []
      : optionsOf(this.fields[this.position], this.form, this.discord.world).map(({ label }) => label);
  }

  get question(): string {
    const { label, description, required, kind, input } = this.fields[this.position];
    const { value, placeholder, style, max_values = 1, default: ticked } = input;
    const defaultValue = kind === 'checkbox' ? (ticked ? 'yes' : 'no') : value;
    const hints = [
      description ?? placeholder,
      this.choices.join(' | '),
      kind === 'files' && (max_values > 1 ? 'file names' : "a file's name"),
      max_values > 1 && `up to ${max_values}, with commas`,
      kind === 'text' && style === TextInputStyle.Paragraph && '\\n starts a new line',
      defaultValue && `Enter keeps "${defaultValue}"`,
      !required && kind !== 'checkbox' && `${EMPTY_INPUT} leaves it empty`,
    ].filter(Boolean);
    return `? ${label}${hints.length > 0 ? ` (${hints.join('; ')})` : ''}`;
  }

  /** Takes the answer for the current field, or throws an InputError and stays there. */
  take(line: string): void {
    const field = this.fields[this.position];
    const { style } = field.input;
    const text = style === TextInputStyle.Paragraph ? line.replaceAll('\\n', '\n') : line;
    const answer = text === EMPTY_INPUT && !field.required ? '' : text;
    const value = line === '' ? undefined : toPicks(answer, field, this.form, this.discord.world);
    this.validate(field, value);
    if (value !== undefined) this.answers[field.customId] = answer;
    this.position++;
  }

  startOver(): void {
    this.answers = {};
    this.position = 0;
  }

  /** Validates as if the form had only this field, so that a wrong answer does not discard the others. */
  private validate({ label, input, customId }: ModalField, value: FieldValue | undefined): void {
    const components = [{ type: ComponentType.Label as const, label, component: input }];
    const form = { ...this.form, data: { ...this.form.data, components } };
    toModalSubmitData(this.discord, form, value === undefined ? {} : { [customId]: value });
  }
}
