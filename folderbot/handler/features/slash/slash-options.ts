// Maps arguments to the options of a slash command.
import { ApplicationCommandOptionType as Option } from 'discord.js';
import { currentLanguage, messages } from '../../basics/messages';
import { kebabCase, shorten } from '../../basics/text';
import { translationIn } from '../../basics/translations';
import type { Argument } from '../arguments/argument';
import type { SlashType } from '../arguments/built-in-types';
import { MAX_FLAG_COUNT } from '../arguments/input';
import type { Signature } from '../arguments/signature';

export interface SlashOption extends SlashType {
  name: string;
  description: string;
  name_localizations?: Partial<Record<string, string | null>> | null;
  description_localizations?: Partial<Record<string, string | null>> | null;
  required?: boolean;
  autocomplete?: boolean;
  options?: SlashOption[];
}

export function optionsOf({ options, arguments: all, usage }: Signature): SlashOption[] {
  if (typeof options.args === 'object') {
    const offered = all
      .filter(({ match, required, options }) => !options.form && (match !== 'none' || required))
      .map(optionFor);
    // Discord wants the required ones first.
    return offered.sort((a, b) => Number(b.required) - Number(a.required));
  }
  if (options.maxArgs === 0) return [];
  const { name = 'input', description = shorten(usage.trim() || messages.expected.text, 100) } =
    translationIn(options.translations).args?.input ?? {};
  return [{ type: Option.String, name: optionName('input', name), description, required: Boolean(options.minArgs) }];
}

const optionName = (name: string, label: string) => kebabCase(label, label === name ? '' : currentLanguage().code);

function optionFor(argument: Argument): SlashOption {
  const { name, label, description, type, match, required, options } = argument;
  return {
    ...slashTypeOf(argument),
    name: optionName(name, label),
    description: description.trim() || shorten(match === 'flag' ? label : type.expected, 100),
    required,
    autocomplete: options.autocomplete !== undefined,
  };
}

/** An argument for which Discord has no option type is a string option. */
export function slashTypeOf({ type, match, isArray, options }: Argument): SlashType {
  const text = { type: Option.String };
  if (match === 'flag') {
    return isArray ? { type: Option.Integer, min_value: 0, max_value: MAX_FLAG_COUNT } : { type: Option.Boolean };
  }
  if (!type.slash || (isArray && match !== 'file')) return text;
  if (!options.autocomplete) return type.slash;
  return [Option.String, Option.Integer, Option.Number].includes(type.slash.type)
    ? { ...type.slash, choices: undefined }
    : text;
}
