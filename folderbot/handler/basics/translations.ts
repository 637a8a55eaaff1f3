import { fallbackChain } from './locales';
import { currentLanguage, deepMerge } from './messages';

/** How a command is shown in one language. What is left out stays as it is. */
export interface Translation {
  /** Its name in Discord's list, and one more alias in chat. @example name: 'sumar' */
  name?: string;
  /** @example description: 'Suma dos números' */
  description?: string;
  /** Its name in the right-click menu. @example contextMenu: 'Denunciar mensaje' */
  contextMenu?: string;
  /**
   * By each one's key in `args`, or its name in `expectedArgs`.
   * @example args: { first: { name: 'primero', description: 'Un número' } }
   */
  args?: Record<string, { name?: string; description?: string }>;
}

/** By the language's code, as config.json lists it. */
export type Translations = Record<string, Translation>;

/** The translation for a language, by default the current one. What `es-419` leaves out comes from `es`. */
export function translationIn(translations?: Translations, code = currentLanguage().code): Translation {
  if (!translations) return {};
  return fallbackChain(code).reduce((all, each) => deepMerge(all, translations[each] ?? {}), {});
}

/** A name in a usage: `<first>`, `[reason...]`, or one of those in `<member|role>`. */
export const NAME_IN_USAGE = /(?<=[<[|])[^<>[\]|]+?(?=(?:\.\.\.)?[>\]|])/g;

/** A usage with its argument names in the current language. */
export function translateUsage(usage: string, translations?: Translations): string {
  const { args } = translationIn(translations);
  return args ? usage.replace(NAME_IN_USAGE, (name) => (Object.hasOwn(args, name) && args[name]?.name) || name) : usage;
}
