// The bot's user-facing strings, called sentences. The language depends on who is being answered, so never cache one.
import { AsyncLocalStorage } from 'node:async_hooks';
import { english, type Messages } from './sentences/english';

export type { Messages };
/** An author's overrides: any of the sentences, or any in a group. */
export type MessageOverrides = {
  [Key in keyof Messages]?: Messages[Key] extends Record<string, unknown> ? Partial<Messages[Key]> : Messages[Key];
};

/** Keys of an author's own, of which nothing is known: each may be used as text, or be called. */
export type CustomMessages = Record<string, string & ((...values: unknown[]) => string)>;

/** One of a bot's languages, with the author's rewordings. */
export interface Language {
  /** As config.json lists it. */
  code: string;
  messages: Messages;
  /** The sentences whose keywords, such as "yes" and "cancel", are accepted as input: this language's, then English. */
  acceptedInput: Messages[];
}

/** As it is built in, with no rewordings. */
export const ENGLISH: Language = { code: 'en', messages: english, acceptedInput: [english] };

let defaultLanguage = ENGLISH;
/** Async context tracking is costly, so a process with one language has none. */
let languageContext: AsyncLocalStorage<Language> | undefined;

export const currentLanguage = (): Language => languageContext?.getStore() ?? defaultLanguage;

/** Sets the language of whatever runs outside `withLanguage`. */
export function setDefaultLanguage(language: Language): void {
  defaultLanguage = language;
}

/** For a process with several languages, or several bots. */
export function enableLanguageContext(): void {
  languageContext ??= new AsyncLocalStorage();
}

/** Runs the action in a language. That lasts beyond its first await only after `enableLanguageContext`. */
export function withLanguage<Value>(language: Language, action: () => Value): Value {
  if (languageContext) return languageContext.run(language, action);
  const before = defaultLanguage;
  defaultLanguage = language;
  try {
    return action();
  } finally {
    defaultLanguage = before;
  }
}

/** The sentences, in the current language. */
export const messages = {} as Readonly<Messages>;
for (const key of Object.keys(english) as (keyof Messages)[]) {
  Object.defineProperty(messages, key, { enumerable: true, get: () => currentLanguage().messages[key] });
}

export const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]';

/** Merges plain objects recursively. An undefined override is skipped. */
export function deepMerge<Base extends object>(base: Base, overrides: object): Base {
  const merged = { ...base } as Record<string, unknown>;
  for (const [key, value] of Object.entries(overrides)) {
    const old = merged[key];
    if (value !== undefined)
      merged[key] = old !== value && isPlainObject(old) && isPlainObject(value) ? deepMerge(old, value) : value;
  }
  return merged as Base;
}

const overridesOf = new WeakMap<object, object>();

/** What an author wrote, without the English that `defineMessages` has filled in. */
export const withoutDefaults = (sentences: unknown): unknown => overridesOf.get(sentences as object) ?? sentences;

/**
 * Rewords the bot's sentences. It gives all of them, yours and the rest.
 * @example export const messages = defineMessages({ permissions: 'Staff only!' });
 */
export function defineMessages<Own extends object>(
  overrides: Own & MessageOverrides,
): Messages & Omit<Own, keyof Messages> {
  const merged = deepMerge(english, overrides);
  overridesOf.set(merged, overrides);
  return merged as Messages & Own;
}
