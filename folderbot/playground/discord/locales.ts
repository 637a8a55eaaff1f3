// Discord's locales, and the localized names and descriptions of commands.
import { Locale } from 'discord.js';
import { InputError } from './input-error';

export const LOCALES: string[] = Object.values(Locale);
export const DEFAULT_LOCALE: string = Locale.EnglishUS;

/** The locale that Discord falls back to when a command has no translation for the user's. */
const FALLBACKS: Partial<Record<string, string>> = { 'en-US': 'en-GB', 'en-GB': 'en-US', 'es-419': 'es-ES' };

export interface Localizable {
  name: string;
  description?: string;
  name_localizations?: Partial<Record<string, string | null>> | null;
  description_localizations?: Partial<Record<string, string | null>> | null;
}

/** Parses a locale, such as es-419, or a language, such as es, which resolves to its first locale. */
export function toLocale(language = DEFAULT_LOCALE): string {
  const typed = String(language).toLowerCase();
  const locale = LOCALES.find((each) => [each, each.split('-')[0]].some((name) => name.toLowerCase() === typed));
  if (locale) return locale;
  throw new InputError(`Discord has no language "${language}". Choose from: ${LOCALES.toSorted().join(', ')}.`);
}

/** The name or description of a command, an option or a choice, as someone with that locale sees it. */
export function localizedText(item: Localizable, locale: string, key: 'name' | 'description' = 'name'): string {
  const translations = item[`${key}_localizations`];
  return translations?.[locale] ?? translations?.[FALLBACKS[locale] ?? ''] ?? item[key] ?? '';
}

/** Like Discord's app, matches the localized name first and then the default name. */
export function findByLocalizedName<Item extends Localizable>(
  items: Item[],
  typed: string,
  locale: string,
): Item | undefined {
  const matches = (name: string) => name.toLowerCase() === typed.toLowerCase();
  return items.find((item) => matches(localizedText(item, locale))) ?? items.find(({ name }) => matches(name));
}
