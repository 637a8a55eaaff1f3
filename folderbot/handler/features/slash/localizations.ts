// Discord takes one definition of a command, with `name_localizations` and `description_localizations` at each level.
import { Locale } from 'discord.js';
import { matchLanguage } from '../../basics/locales';
import type { SlashOption } from './slash-options';

type Texts = Pick<SlashOption, 'name' | 'name_localizations' | 'description_localizations' | 'options'> & {
  description?: string;
};

/**
 * Adds the texts that differ from `base` as localizations. `versions` are by language code, and have the same shape.
 */
export function localize<Base extends Texts>(base: Base, versions: Map<string, Texts>): Base {
  if (versions.size === 0) return base;
  const result = { ...base };
  for (const field of ['name', 'description'] as const) {
    if ([...versions.values()].every((version) => version[field] === base[field])) continue;
    const texts = Object.values(Locale).map((locale) => {
      const version = versions.get(matchLanguage(locale, [...versions.keys()]) ?? '') ?? base;
      return [locale, version[field]];
    });
    const changed = texts.filter(([, text]) => text !== base[field]);
    if (changed.length > 0) result[`${field}_localizations`] = Object.fromEntries(changed);
  }
  const optionAt = (at: number) => new Map([...versions].map(([code, { options = [] }]) => [code, options[at]]));
  if (base.options) result.options = base.options.map((option, at) => localize(option, optionAt(at)));
  return result;
}
