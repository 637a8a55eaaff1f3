// Validates a command's `translations`. Discord's own limits are checked in slash/definitions.ts.
import { fallbackChain, isLanguageCode, lowerCaseIn, matchLanguage } from '../../basics/locales';
import { type Report, unknownName } from '../../basics/report';
import * as rule from '../../basics/rules';
import { isText, kebabCase } from '../../basics/text';
import { NAME_IN_USAGE, type Translation } from '../../basics/translations';
import type { CommandList } from '../commands/command-list';
import type { CommandDefinition } from '../commands/command-options';
import type { Listing } from '../commands/listing';

const argument = rule.object({ name: rule.text, description: rule.text });

/** Also checks the translations for languages that config.json does not list. */
export function checkTranslations(options: Partial<CommandDefinition>, contextMenu: rule.Rule, report: Report): void {
  const rules: Record<Exclude<keyof Translation, 'args'>, rule.Rule> = {
    name: rule.must('a name with no spaces', rule.isWord),
    description: rule.text,
    contextMenu: options.contextMenu
      ? contextMenu
      : (_, key, scoped) => scoped.error(`The command has no "${key}" to translate. Add one, or remove this.`),
  };
  for (const [code, translation] of Object.entries(options.translations ?? {})) {
    const scoped = report.at('In "translations"');
    const args: rule.Rule = (given, key, inner) =>
      rule.isObject(given) ? checkArguments(given, namesOf(options), code, inner) : rule.object({})(given, key, inner);
    if (isLanguageCode(code)) rule.object({ ...rules, args })(translation, code, scoped);
    else scoped.error(`"${code}" is not the code of a language. Write it like this: { es: { name: 'sumar' } }.`);
  }
}

/** Without an `args` object, a slash command has the one option `input`. */
function namesOf({ args, expectedArgs }: Partial<CommandDefinition>): string[] {
  const inUsage = (isText(expectedArgs) && expectedArgs.match(NAME_IN_USAGE)) || [];
  return [...new Set([...(rule.isObject(args) ? Object.keys(args) : ['input']), ...inUsage])];
}

function checkArguments(args: Record<string, unknown>, names: string[], code: string, report: Report): void {
  const taken = new Map(names.map((name) => [kebabCase(name), name]));
  for (const [key, translation] of Object.entries(args)) {
    if (!names.includes(key)) report.error(unknownName('argument', key, names));
    argument(translation, key, report);
    const { name } = rule.fieldsOf(translation);
    if (!isText(name)) continue;
    const owner = taken.get(kebabCase(name, code)) ?? key;
    if (owner !== key) report.error(`"${name}" would name both "${owner}" and "${key}". Change one.`);
    taken.set(kebabCase(name, code), owner);
  }
}

/** Makes each name in one of the bot's languages an alias, unless another command has it. */
export function addTranslatedNames(commands: CommandList<Listing>, codes: string[], report: Report): void {
  const used = codes.flatMap(fallbackChain);
  for (const command of commands.values()) {
    const scoped = report.in(command.file);
    const translations = command.options.translations ?? {};
    for (const [code, { name }] of Object.entries(translations)) {
      const listed = matchLanguage(code, codes);
      if (listed && !used.includes(code) && !translations[listed]) {
        scoped.warn(`The translation "${code}" is not used, because config.json calls that language "${listed}".`);
      }
      if (!name || !used.includes(code)) continue;
      const owner = commands.get(name) ?? command;
      if (owner === command) commands.addAlias(name, command);
      else {
        const user = owner.file === command.file ? `"${owner.name}"` : owner.file;
        scoped.error(
          `The name "${lowerCaseIn(code, name)}", for "${code}", is already used by ${user}. Rename one of them.`,
        );
      }
    }
    addTranslatedNames(command.subcommands, codes, report);
  }
}
