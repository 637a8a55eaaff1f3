import { kebabCase } from '../../basics/text';
import { type Translations, translationIn } from '../../basics/translations';
import type { ArgumentDefaults, ArgumentOptions, ArgumentSpec, Match, PromptOptions } from './argument-options';
import { type ArgumentType, takesFile } from './built-in-types';
import { resolveType } from './resolve-type';
import { flagKey } from './tokenize';

/** An argument's definition, normalized once at load. */
export interface Argument {
  /** Its key in `args`. */
  name: string;
  /** What people are shown: its name, or a translation of that. */
  label: string;
  description: string;
  /** The options as the author wrote them. */
  options: ArgumentOptions;
  defaults: ArgumentDefaults;
  type: ArgumentType;
  match: Match | 'file';
  /** The spellings of its flag, normalized by `flagKey`. */
  flags: string[];
  required: boolean;
  /** Whether it consumes several candidates of the input. */
  variadic: boolean;
  /** Whether its value is an array. */
  isArray: boolean;
  /** The most candidates that it consumes. */
  limit: number;
  /** Whether it takes `2h 15m` as one candidate. */
  joinsWords: boolean;
  /** Its prompt's options, merged over the defaults. */
  prompt?: PromptOptions;
}

/** `'number'` is short for `{ type: 'number' }`. */
export function expandShorthand(spec: ArgumentSpec): ArgumentOptions {
  const isType = typeof spec !== 'object' || !spec || Array.isArray(spec) || spec instanceof RegExp || 'cast' in spec;
  return (isType ? { type: spec ?? null } : spec) as ArgumentOptions;
}

/** A shallow merge, in which the last layer that defines a field wins. */
function overlay<Layer extends object>(layers: (Layer | undefined)[]): Layer {
  const fields = layers.flatMap((layer) => Object.entries(layer ?? {}));
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined)) as Layer;
}

export function mergeDefaults(layers: (ArgumentDefaults | undefined)[]): ArgumentDefaults {
  return { ...overlay(layers), prompt: overlay(layers.map((layer) => layer?.prompt)) };
}

export function toArgument(name: string, spec: ArgumentSpec, defaults: ArgumentDefaults): Argument {
  const options = expandShorthand(spec);
  const { match = 'phrase', flag = [`--${kebabCase(name)}`, `--${name}`] } = options;
  const type = resolveType(options.type === undefined ? 'string' : options.type);
  const prompt = options.prompt ? overlay([defaults.prompt, options.prompt === true ? {} : options.prompt]) : undefined;
  const variadic = match === 'separate' || options.multipleFlags === true;
  return {
    name,
    label: name,
    description: options.description ?? '',
    options,
    defaults,
    type,
    match: takesFile(type) && match !== 'none' ? 'file' : match,
    flags: match === 'flag' || match === 'option' ? [...new Set([flag].flat().map(flagKey))] : [],
    required: !options.optional && options.default === undefined && match !== 'flag',
    variadic,
    isArray: variadic || prompt?.infinite === true,
    limit: variadic ? (options.limit ?? Infinity) : 1,
    joinsWords: type.readsDuration === true && ['phrase', 'unordered', 'option'].includes(match),
    prompt,
  };
}

/** Whether it would take the second word of `2h 15m` as a duration of its own. */
export function takesDuration({ type, match }: Argument): boolean {
  return type.readsDuration === true && takesPhrases(match);
}

const takesPhrases = (match: Argument['match']) =>
  ['phrase', 'unordered', 'separate', 'rest', 'restContent'].includes(match);

/** Stops a duration from joining words that the next duration argument needs. An option can precede any argument. */
export function separateAdjacentDurations(all: Argument[]): void {
  for (const [at, argument] of all.entries()) {
    const next = all.slice(at + 1).find(({ match }) => takesPhrases(match));
    if (argument.match === 'option' ? all.some(takesDuration) : next && takesDuration(next))
      argument.joinsWords = false;
  }
}

/** Turns its label and its description into getters that follow the current language. */
export function translate(argument: Argument, translations: Translations): void {
  const { name, description } = argument;
  const translation = () => translationIn(translations).args?.[name];
  Object.defineProperties(argument, {
    label: { get: () => translation()?.name ?? name },
    description: { get: () => translation()?.description ?? description },
  });
}

/** The argument in the usage line: `<member>`, `[points]`, `[--silent]`, `[reason...]`. */
export function usageOf({ name, match, flags: [flag], required, limit }: Argument): string {
  if (match === 'none') return '';
  if (match === 'flag') return `[${flag}]`;
  const dots = limit > 1 || ['rest', 'restContent', 'text', 'content'].includes(match) ? '...' : '';
  if (match !== 'option') return required ? `<${name}${dots}>` : `[${name}${dots}]`;
  const option = `${flag}${/[:=]$/.test(flag) ? '' : ' '}<${name}>${dots}`;
  return required ? option : `[${option}]`;
}
