// Validates modals.
import { type APIModalInteractionResponseCallbackData, ComponentType as Type } from 'discord.js';
import { fieldsOf } from '../../../handler/basics/rules';
import { assertFormBody } from '../api-errors';
import type { FieldInput } from '../modals';
import { componentOfType, customId, validateComponentTree } from './components';
import { allOf, array, object, string, type Validator } from './schema';

/** The legacy layout: an action row around a text input that has its own label. */
const modalRow = object({
  'components!': array(allOf(componentOfType(Type.TextInput), object({ 'label!': string(1, 45) })), 1, 1),
});
const modalComponent: Validator = (value, path) =>
  (fieldsOf(value).type === Type.ActionRow ? modalRow : componentOfType(Type.Label, Type.TextDisplay))(value, path);

export function validateModal(modal: APIModalInteractionResponseCallbackData): void {
  object({ ...customId, 'title!': string(1, 45), 'components!': array(modalComponent, 1, 5) })(modal, 'data');
  validateComponentTree(modal.components);
  for (const part of modal.components) {
    if (part.type !== Type.Label) continue;
    const { label, disabled, required, min_values }: FieldInput = part.component;
    assertFormBody(!label, `"${part.label}" is in a Label, so it cannot have a label of its own.`);
    assertFormBody(!disabled, `"${part.label}" is in a form, so it cannot be disabled.`);
    assertFormBody(
      min_values !== 0 || required === false,
      `"${part.label}" is required, so its min_values cannot be 0.`,
    );
  }
}
