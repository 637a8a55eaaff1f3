import { ApplicationCommandOptionType } from 'discord.js';
import { messages } from '../../basics/messages';
import { SetupError, unknownName } from '../../basics/report';
import { foldCase, isText } from '../../basics/text';
import type { TypeSpec } from './argument-options';
import { type ArgumentType, builtInTypes, defineType } from './built-in-types';

/** Normalizes a type's name, a function, a RegExp or a list of choices into an ArgumentType. */
export function resolveType(spec: TypeSpec): ArgumentType {
  if (typeof spec === 'string' && Object.hasOwn(builtInTypes, spec)) return builtInTypes[spec];
  if (typeof spec === 'function') return defineType(() => messages.expected.custom, { cast: spec });
  if (spec instanceof RegExp) {
    return defineType(() => messages.expected.pattern, {
      cast: (_, phrase) => matchOnce(spec, phrase),
      lossless: true,
    });
  }
  if (Array.isArray(spec)) return choices(spec);
  if (typeof spec === 'object' && spec && 'cast' in spec) return spec;
  throw new SetupError(unknownName('type', spec, Object.keys(builtInTypes)));
}

/** Resets `lastIndex` first, or a RegExp with the g or y flag would miss every other message. */
export function matchOnce(pattern: RegExp, text: string): RegExpExecArray | null {
  pattern.lastIndex = 0;
  return pattern.exec(text);
}

function choices(list: (string | string[])[]): ArgumentType {
  const groups = list.map((choice) => [choice].flat());
  if (groups.length === 0 || !groups.every((group) => group.length > 0 && group.every(isText))) {
    throw new SetupError("A list of choices must hold text, like ['red', ['grey', 'gray']].");
  }
  const bySpelling = new Map<string, string>();
  for (const group of groups) {
    for (const spelling of group) {
      const taken = bySpelling.get(foldCase(spelling)) ?? group[0];
      if (taken !== group[0]) throw new SetupError(`"${spelling}" could mean two of the choices. Remove one.`);
      bySpelling.set(foldCase(spelling), group[0]);
    }
  }

  const names = [...new Set(bySpelling.values())];
  const fitsDiscord = names.length <= 25 && names.every((name) => name.length <= 100);
  const slash = { type: ApplicationCommandOptionType.String, choices: names.map((name) => ({ name, value: name })) };
  const parse = (phrase: string) => bySpelling.get(foldCase(phrase));
  return defineType(() => messages.expected.anyOf(names), {
    cast: (_, phrase) => parse(phrase),
    parse,
    lossless: true,
    slash: fitsDiscord ? slash : undefined,
  });
}
