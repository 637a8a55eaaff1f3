// What Discord rejects when commands are registered, and in the answer to autocomplete.
import {
  RESTJSONErrorCodes as Code,
  ApplicationCommandOptionType as Option,
  ApplicationCommandType as Type,
} from 'discord.js';
import type { Command } from '../interaction';
import { LOCALES, shown, type Translated } from '../locales';
import { demand, notSimulated, refuseUnless } from '../rules';
import { all, also, bits, distinct, holds, lengthOf, list, oneOf, type Rule, shape, text, whole } from './shape';

interface Level extends Translated {
  type: number;
  required?: boolean;
  autocomplete?: boolean;
  options?: Level[];
  choices?: (Translated & { value: string | number })[];
}

const name = holds(
  (value) =>
    /^[-_'\p{L}\p{N}\p{sc=Deva}\p{sc=Thai}]{1,32}$/u.test(String(value)) && value === String(value).toLowerCase(),
  'be 1 to 32 lowercase letters, digits, - and _',
);

/** A required text, and its translations, which follow the same rule. */
function translated(key: 'name' | 'description', rule: Rule): Record<string, Rule> {
  const translations = all(
    shape(Object.fromEntries(LOCALES.map((locale) => [locale, rule]))),
    also<object>(
      (it) => Object.keys(it).every((each) => LOCALES.includes(each)),
      "go by Discord's locales, such as es-ES",
    ),
  );
  return { [`${key}!`]: rule, [`${key}_localizations`]: translations };
}

const described = { ...translated('name', name), ...translated('description', text(1, 100)) };
const fileType = holds(
  (value) => /^(image|video|audio|\..+)$/.test(String(value)),
  'be image, video, audio or an ending such as .pdf',
);
const choiceValue: Rule = (value, place) => typeof value === 'number' || text(1, 100)(value, place);
export const choicesRule = list(shape({ ...translated('name', text(1, 100)), 'value!': choiceValue }), 0, 25);

const FITS: Record<number, (value: unknown) => boolean> = {
  [Option.String]: (value) => typeof value === 'string',
  [Option.Integer]: Number.isSafeInteger,
  [Option.Number]: Number.isFinite,
};

const isBranch = ({ type }: Level): boolean => type <= Option.SubcommandGroup;

const option: Rule = (value, place) =>
  all(
    shape({
      'type!': whole(1, 11),
      ...described,
      file_types: list(fileType, 0, 10),
      choices: choicesRule,
      min_length: whole(0, 6000),
      max_length: whole(1, 6000),
      options,
    }),
    also<Level>((it) => !it.autocomplete || !it.choices?.length, 'not have both choices and autocomplete'),
    also<Level>((it) => !it.autocomplete || FITS[it.type], 'be text or a number to have autocomplete'),
    also<Level>(
      (it) => (it.choices ?? []).every((choice) => FITS[it.type]?.(choice.value)),
      'have choices of its own type',
    ),
    also<Level>(
      ({ type, options }) =>
        (options ?? []).every((it) =>
          type === Option.SubcommandGroup ? it.type === Option.Subcommand : type === Option.Subcommand && !isBranch(it),
        ),
      'nest no deeper than command, group, subcommand',
    ),
  )(value, place);

const options: Rule = all(
  list(option, 0, 25),
  also<Level[]>(
    (items) =>
      LOCALES.every((locale) => distinct(items.map((it) => shown(it, locale)))) && distinct(items.map((it) => it.name)),
    'have different names, in each language',
  ),
  also<Level[]>((items) => items.every(isBranch) || !items.some(isBranch), 'not mix subcommands with options'),
  also<Level[]>(
    (items) => items.every((it, i) => !it.required || i === 0 || items[i - 1].required),
    'have the required ones first',
  ),
);

/** Of a text and its translations, the longest counts. */
function sizeOf(level: Level): number {
  const { options, choices } = level;
  const longest = (item: Translated, key: 'name' | 'description' = 'name') =>
    [item[key], ...Object.values(item[`${key}_localizations`] ?? {})].sort((a, b) => lengthOf(b) - lengthOf(a))[0];
  const own = [
    longest(level),
    longest(level, 'description'),
    ...(choices ?? []).flatMap((it) => [longest(it), it.value]),
  ];
  return (options ?? []).reduce((sum, inner) => sum + sizeOf(inner), lengthOf(own.join('')));
}

const slash = all(
  shape({ ...described, options }),
  also<Level>((it) => sizeOf(it) <= 8000, 'be 8000 or fewer in length, with all its options'),
);
const rightClick = all(
  shape(translated('name', text(1, 32))),
  also<Level>((it) => !it.description && !it.options?.length, 'have no description and no options'),
);

const KINDS: Record<number, { rule: Rule; most: number; called: string }> = {
  [Type.ChatInput]: { rule: slash, most: 100, called: 'slash commands' },
  [Type.User]: { rule: rightClick, most: 15, called: 'right-click commands for people' },
  [Type.Message]: { rule: rightClick, most: 15, called: 'right-click commands for messages' },
};

/** The whole list of one server, or the global one. */
export function checkCommands(commands: Command[]): void {
  for (const command of commands) {
    const place = `the command "${command.name}"`;
    if (command.type === Type.PrimaryEntryPoint) throw notSimulated('Activities');
    shape({ type: oneOf(1, 2, 3), default_member_permissions: bits, contexts: list(oneOf(0, 1, 2), 1, 3) })(
      command,
      place,
    );
    KINDS[command.type].rule(command, place);
  }
  for (const [type, { most, called }] of Object.entries(KINDS)) {
    const names = commands.filter((command) => command.type === Number(type)).map((command) => command.name);
    demand(distinct(names), `two ${called} cannot have the same name.`);
    refuseUnless(
      names.length <= most,
      Code.MaximumNumberOfApplicationCommandsReached,
      `A bot can have ${most} ${called} at most.`,
    );
  }
}
