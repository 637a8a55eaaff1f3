// The languages of Discord's app, and what it shows of a command in each.
import { Locale } from 'discord.js';
import { InputError } from './input-error';

export const LOCALES: string[] = Object.values(Locale);
export const USUAL_LOCALE: string = Locale.EnglishUS;

/** Where Discord looks next, when a command has no translation for a locale. */
const FALLBACKS: Partial<Record<string, string>> = { 'en-US': 'en-GB', 'en-GB': 'en-US', 'es-419': 'es-ES' };

export interface Translated {
  name: string;
  description?: string;
  name_localizations?: Partial<Record<string, string | null>> | null;
  description_localizations?: Partial<Record<string, string | null>> | null;
}

/** Reads a locale, such as es-419, or a language, such as es, which stands for the first locale that it has. */
export function toLocale(language = USUAL_LOCALE): string {
  const typed = String(language).toLowerCase();
  const locale = LOCALES.find((each) => [each, each.split('-')[0]].some((name) => name.toLowerCase() === typed));
  if (locale) return locale;
  throw new InputError(`Discord has no language "${language}". Choose from: ${LOCALES.toSorted().join(', ')}.`);
}

/** The name or description of a command, an option or a choice, as someone with that locale sees it. */
export function shown(item: Translated, locale: string, key: 'name' | 'description' = 'name'): string {
  const translations = item[`${key}_localizations`];
  return translations?.[locale] ?? translations?.[FALLBACKS[locale] ?? ''] ?? item[key] ?? '';
}

/** Discord's app finds a thing by its translated name, and by its own. */
export function findByName<Item extends Translated>(items: Item[], typed: string, locale: string): Item | undefined {
  const is = (name: string) => name.toLowerCase() === typed.toLowerCase();
  return items.find((item) => is(shown(item, locale))) ?? items.find(({ name }) => is(name));
}
