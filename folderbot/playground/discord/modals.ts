// Modals, which the manual calls forms.
import {
  type APIComponentInLabel,
  type APIModalInteractionResponseCallbackData,
  type APITextInputComponent,
  ComponentType,
  type TextInputStyle,
} from 'discord.js';
import type { Channel, User } from './entities';
import type { Post } from './post';

/** A modal that is waiting for one user. */
export interface OpenModal {
  user: User;
  channel: Channel;
  data: APIModalInteractionResponseCallbackData;
  /** The message whose button or menu opened it. */
  source?: Post;
}

/** The settings that only some kinds of input have, so that they can be read without narrowing to one kind. */
interface InputSettings {
  required?: boolean;
  disabled?: boolean;
  label?: string;
  placeholder?: string;
  style?: TextInputStyle;
  value?: string;
  default?: boolean;
  min_length?: number;
  max_length?: number;
  min_values?: number;
  max_values?: number;
  file_types?: string[];
}

export type FieldInput = APIComponentInLabel & InputSettings;

export interface ModalField {
  label: string;
  description?: string;
  customId: string;
  required: boolean;
  kind: 'text' | 'menu' | 'files' | 'radio' | 'checkboxes' | 'checkbox';
  input: FieldInput;
}

const KINDS: Partial<Record<ComponentType, ModalField['kind']>> = {
  [ComponentType.TextInput]: 'text',
  [ComponentType.FileUpload]: 'files',
  [ComponentType.RadioGroup]: 'radio',
  [ComponentType.CheckboxGroup]: 'checkboxes',
  [ComponentType.Checkbox]: 'checkbox',
};

/** A modal's input fields, whether it uses Labels or legacy action rows. */
export function modalFieldsOf({ data }: Pick<OpenModal, 'data'>): ModalField[] {
  return data.components.flatMap((part) => {
    if (part.type === ComponentType.Label) return toField(part.component, part.label, part.description);
    if (part.type !== ComponentType.ActionRow) return [];
    return part.components.map((input: APITextInputComponent) => toField(input, input.label ?? ''));
  });
}

function toField(input: FieldInput, label: string, description?: string): ModalField {
  const kind = KINDS[input.type] ?? 'menu';
  const required = kind !== 'checkbox' && input.required !== false;
  return { label, description, customId: input.custom_id, required, kind, input };
}
