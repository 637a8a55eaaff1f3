// Discord's limits on the definition of a slash command.
import { ApplicationCommandOptionType as Option } from 'discord.js';
import type { Report } from '../../basics/report';
import type { SlashOption } from './slash-options';

const NAME = /^[-_'\p{L}\p{N}\p{sc=Deva}\p{sc=Thai}]{1,32}$/u;
const length = (text: string): number => [...text].length;

export function checkLimits(
  { type, name, description, options = [] }: SlashOption,
  path: string,
  depth: number,
  report: Report,
): void {
  const scoped = report.at(path);
  if (!NAME.test(name) || name !== name.toLowerCase()) {
    scoped.error('Discord takes names of 1 to 32 letters, digits, - and _, in lower case. Rename it.');
  }
  if (!description) scoped.error('Discord needs a description. Add one.');
  else if (length(description) > 100) {
    scoped.error(`The description has ${length(description)} characters, and Discord allows 100. Shorten it.`);
  }
  if (options.length > 25) {
    scoped.error(`It has ${options.length} arguments or subcommands, and Discord allows 25. Split it up.`);
  }
  if (type === Option.SubcommandGroup && depth === 2) {
    scoped.error('Discord nests no deeper than /command group subcommand. Move its subcommands up.');
  }
  for (const [at, option] of options.entries()) {
    if (option.required && at > 0 && !options[at - 1].required) {
      scoped.error(`Discord wants required options first. Move "${option.name}" up.`);
    }
    if (options.find((other) => other.name === option.name) !== option) {
      scoped.error(`Two options are both called "${option.name}". Rename one.`);
    }
    checkLimits(option, `${path} ${option.name}`, depth + 1, report);
  }
}

/** Of a text and its translations, Discord counts the longest. */
export function sizeOf(definition: SlashOption): number {
  const { choices = [], options = [] } = definition;
  const longest = (field: 'name' | 'description') =>
    Math.max(
      ...[definition[field], ...Object.values(definition[`${field}_localizations`] ?? {})].map((text) =>
        length(text ?? ''),
      ),
    );
  const own =
    longest('name') + longest('description') + length(choices.map(({ name, value }) => name + value).join(''));
  return options.reduce((size, option) => size + sizeOf(option), own);
}
