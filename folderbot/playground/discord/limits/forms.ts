// What Discord rejects in a pop-up form.
import { type APIModalInteractionResponseCallbackData, ComponentType as Type } from 'discord.js';
import { demand } from '../rules';
import { checkTogether, customId, kindOf } from './components';
import { all, list, type Rule, shape, text } from './shape';

/** The older way to lay out a form: a row around a text input that has its own label. */
const formRow = shape({ 'components!': list(all(kindOf(Type.TextInput), shape({ 'label!': text(1, 45) })), 1, 1) });
const formPart: Rule = (value, place) =>
  (Object(value).type === Type.ActionRow ? formRow : kindOf(Type.Label, Type.TextDisplay))(value, place);

export function checkForm(form: APIModalInteractionResponseCallbackData): void {
  shape({ ...customId, 'title!': text(1, 45), 'components!': list(formPart, 1, 5) })(form, 'data');
  checkTogether(form.components);
  for (const part of form.components) {
    if (part.type !== Type.Label) continue;
    const { label, disabled, required, min_values } = Object(part.component);
    demand(!label, `"${part.label}" is in a Label, so it cannot have a label of its own.`);
    demand(!disabled, `"${part.label}" is in a form, so it cannot be disabled.`);
    demand(min_values !== 0 || required === false, `"${part.label}" is required, so its min_values cannot be 0.`);
  }
}
