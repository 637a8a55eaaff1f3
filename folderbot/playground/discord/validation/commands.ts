// Validates command registrations and autocomplete choices.
import {
  RESTJSONErrorCodes as Code,
  ApplicationCommandOptionType as Option,
  ApplicationCommandType as Type,
} from 'discord.js';
import { assertFormBody, assertRequest, notSimulated } from '../api-errors';
import type { RegisteredCommand } from '../interaction';
import { LOCALES, type Localizable, localizedText } from '../locales';
import {
  allOf,
  array,
  distinct,
  integer,
  lengthOf,
  object,
  oneOf,
  permissionBits,
  predicate,
  refine,
  string,
  type Validator,
} from './schema';

interface CommandNode extends Localizable {
  type: number;
  required?: boolean;
  autocomplete?: boolean;
  options?: CommandNode[];
  choices?: (Localizable & { value: string | number })[];
}

const name = predicate(
  (value) =>
    /^[-_'\p{L}\p{N}\p{sc=Deva}\p{sc=Thai}]{1,32}$/u.test(String(value)) && value === String(value).toLowerCase(),
  'be 1 to 32 lowercase letters, digits, - and _',
);

/** The schema of a required string and its localizations, which have the same limits. */
function localizedField(key: 'name' | 'description', validate: Validator): Record<string, Validator> {
  const translations = allOf(
    object(Object.fromEntries(LOCALES.map((locale) => [locale, validate]))),
    refine<object>(
      (it) => Object.keys(it).every((each) => LOCALES.includes(each)),
      "go by Discord's locales, such as es-ES",
    ),
  );
  return { [`${key}!`]: validate, [`${key}_localizations`]: translations };
}

const nameAndDescription = { ...localizedField('name', name), ...localizedField('description', string(1, 100)) };
const fileType = predicate(
  (value) => /^(image|video|audio|\..+)$/.test(String(value)),
  'be image, video, audio or an ending such as .pdf',
);
const choiceValue: Validator = (value, path) => typeof value === 'number' || string(1, 100)(value, path);
export const choicesSchema = array(object({ ...localizedField('name', string(1, 100)), 'value!': choiceValue }), 0, 25);

const CHOICE_VALUE_CHECKS: Record<number, (value: unknown) => boolean> = {
  [Option.String]: (value) => typeof value === 'string',
  [Option.Integer]: Number.isSafeInteger,
  [Option.Number]: Number.isFinite,
};

const isSubcommandOrGroup = ({ type }: CommandNode): boolean => type <= Option.SubcommandGroup;

const option: Validator = (value, path) =>
  allOf(
    object({
      'type!': integer(1, 11),
      ...nameAndDescription,
      file_types: array(fileType, 0, 10),
      choices: choicesSchema,
      min_length: integer(0, 6000),
      max_length: integer(1, 6000),
      options,
    }),
    refine<CommandNode>((it) => !it.autocomplete || !it.choices?.length, 'not have both choices and autocomplete'),
    refine<CommandNode>(
      (it) => !it.autocomplete || CHOICE_VALUE_CHECKS[it.type],
      'be text or a number to have autocomplete',
    ),
    refine<CommandNode>(
      (it) => (it.choices ?? []).every((choice) => CHOICE_VALUE_CHECKS[it.type]?.(choice.value)),
      'have choices of its own type',
    ),
    refine<CommandNode>(
      ({ type, options }) =>
        (options ?? []).every((it) =>
          type === Option.SubcommandGroup
            ? it.type === Option.Subcommand
            : type === Option.Subcommand && !isSubcommandOrGroup(it),
        ),
      'nest no deeper than command, group, subcommand',
    ),
  )(value, path);

const options: Validator = allOf(
  array(option, 0, 25),
  refine<CommandNode[]>(
    (items) =>
      LOCALES.every((locale) => distinct(items.map((it) => localizedText(it, locale)))) &&
      distinct(items.map((it) => it.name)),
    'have different names, in each language',
  ),
  refine<CommandNode[]>(
    (items) => items.every(isSubcommandOrGroup) || !items.some(isSubcommandOrGroup),
    'not mix subcommands with options',
  ),
  refine<CommandNode[]>(
    (items) => items.every((it, i) => !it.required || i === 0 || items[i - 1].required),
    'have the required ones first',
  ),
);

/** The characters that count towards a command's size limit. Of a string and its localizations, the longest counts. */
function sizeOf(node: CommandNode): number {
  const { options, choices } = node;
  const longest = (item: Localizable, key: 'name' | 'description' = 'name') =>
    [item[key], ...Object.values(item[`${key}_localizations`] ?? {})].sort((a, b) => lengthOf(b) - lengthOf(a))[0];
  const own = [
    longest(node),
    longest(node, 'description'),
    ...(choices ?? []).flatMap((it) => [longest(it), it.value]),
  ];
  return (options ?? []).reduce((sum, inner) => sum + sizeOf(inner), lengthOf(own.join('')));
}

const slashCommand = allOf(
  object({ ...nameAndDescription, options }),
  refine<CommandNode>((it) => sizeOf(it) <= 8000, 'be 8000 or fewer in length, with all its options'),
);
const contextMenuCommand = allOf(
  object(localizedField('name', string(1, 32))),
  refine<CommandNode>((it) => !it.description && !it.options?.length, 'have no description and no options'),
);

const KINDS: Record<number, { validate: Validator; max: number; label: string }> = {
  [Type.ChatInput]: { validate: slashCommand, max: 100, label: 'slash commands' },
  [Type.User]: { validate: contextMenuCommand, max: 15, label: 'right-click commands for people' },
  [Type.Message]: { validate: contextMenuCommand, max: 15, label: 'right-click commands for messages' },
};

/** Validates the full command list of one scope: a server, or global. */
export function validateCommands(commands: RegisteredCommand[]): void {
  for (const command of commands) {
    const path = `the command "${command.name}"`;
    if (command.type === Type.PrimaryEntryPoint) throw notSimulated('Activities');
    object({ type: oneOf(1, 2, 3), default_member_permissions: permissionBits, contexts: array(oneOf(0, 1, 2), 1, 3) })(
      command,
      path,
    );
    KINDS[command.type].validate(command, path);
  }
  for (const [type, { max, label }] of Object.entries(KINDS)) {
    const names = commands.filter((command) => command.type === Number(type)).map((command) => command.name);
    assertFormBody(distinct(names), `two ${label} cannot have the same name.`);
    assertRequest(
      names.length <= max,
      Code.MaximumNumberOfApplicationCommandsReached,
      `A bot can have ${max} ${label} at most.`,
    );
  }
}
