import {
  type APIComponentInLabel,
  type APIModalInteractionResponseCallbackData,
  type APITextInputComponent,
  ComponentType,
} from 'discord.js';
import type { Post } from './post';
import type { Channel, User } from './shapes';

/** A pop-up form that waits for one person. */
export interface OpenForm {
  user: User;
  channel: Channel;
  data: APIModalInteractionResponseCallbackData;
  /** The message whose button or menu opened it. */
  source?: Post;
}

export type FieldInput = APIComponentInLabel;

export interface Field {
  label: string;
  description?: string;
  customId: string;
  required: boolean;
  kind: 'text' | 'menu' | 'files' | 'radio' | 'checkboxes' | 'checkbox';
  input: FieldInput;
}

const KINDS: Partial<Record<ComponentType, Field['kind']>> = {
  [ComponentType.TextInput]: 'text',
  [ComponentType.FileUpload]: 'files',
  [ComponentType.RadioGroup]: 'radio',
  [ComponentType.CheckboxGroup]: 'checkboxes',
  [ComponentType.Checkbox]: 'checkbox',
};

/** What a form asks for, whether it uses Labels or the older rows. */
export function fieldsOf({ data }: Pick<OpenForm, 'data'>): Field[] {
  return data.components.flatMap((part) => {
    if (part.type === ComponentType.Label) return toField(part.component, part.label, part.description);
    if (part.type !== ComponentType.ActionRow) return [];
    return part.components.map((input: APITextInputComponent) => toField(input, input.label ?? ''));
  });
}

function toField(input: FieldInput, label: string, description?: string): Field {
  const kind = KINDS[input.type] ?? 'menu';
  const required = kind !== 'checkbox' && Object(input).required !== false;
  return { label, description, customId: input.custom_id, required, kind, input };
}
