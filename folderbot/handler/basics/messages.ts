// The sentences in use. Which those are depends on who is being answered, so read them at the time of use.
import { AsyncLocalStorage } from 'node:async_hooks';
import { english, type Messages } from './sentences/english';

export type { Messages };
/** Any of the sentences, or any of a group's. */
export type Rewordings = {
  [Key in keyof Messages]?: Messages[Key] extends Record<string, unknown> ? Partial<Messages[Key]> : Messages[Key];
};

/** Keys of an author's own, of which nothing is known: each may be used as text, or be called. */
export type OwnSentences = Record<string, string & ((...values: unknown[]) => string)>;

/** One of a bot's languages, with the author's rewordings. */
export interface Language {
  /** As config.json lists it. */
  code: string;
  messages: Messages;
  /** Whose words the bot reads: this language's, and then the English ones. */
  understood: Messages[];
}

/** As it is built in, with no rewordings. */
export const ENGLISH: Language = { code: 'en', messages: english, understood: [english] };

let usual = ENGLISH;
/** It follows a use through every await. That is costly, so a process that speaks one language has none. */
let uses: AsyncLocalStorage<Language> | undefined;

export const currentLanguage = (): Language => uses?.getStore() ?? usual;

/** Sets the language of whatever runs outside `inLanguage`. */
export function setDefaultLanguage(language: Language): void {
  usual = language;
}

/** For a process with several languages, or several bots. */
export function enableLanguageContext(): void {
  uses ??= new AsyncLocalStorage();
}

/** Runs the work in a language. That lasts beyond its first await only after `keepLanguagesApart`. */
export function withLanguage<Value>(language: Language, work: () => Value): Value {
  if (uses) return uses.run(language, work);
  const before = usual;
  usual = language;
  try {
    return work();
  } finally {
    usual = before;
  }
}

/** The sentences, in the language of the use that is running. */
export const messages = {} as Readonly<Messages>;
for (const key of Object.keys(english) as (keyof Messages)[]) {
  Object.defineProperty(messages, key, { enumerable: true, get: () => currentLanguage().messages[key] });
}

export const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]';

/** Lays sentences over others, key by key, also within a group. */
export function deepMerge<Base extends object>(base: Base, own: object): Base {
  const all = { ...base } as Record<string, unknown>;
  for (const [key, value] of Object.entries(own)) {
    const old = all[key];
    if (value !== undefined)
      all[key] = old !== value && isPlainObject(old) && isPlainObject(value) ? deepMerge(old, value) : value;
  }
  return all as Base;
}

const written = new WeakMap<object, object>();

/** What an author wrote, without the English that `defineMessages` has filled in. */
export const withoutDefaults = (sentences: unknown): unknown => written.get(sentences as object) ?? sentences;

/**
 * Rewords the bot's sentences. It gives all of them, yours and the rest.
 * @example export const messages = defineMessages({ permissions: 'Staff only!' });
 */
export function defineMessages<Own extends object>(own: Own & Rewordings): Messages & Omit<Own, keyof Messages> {
  const all = deepMerge(english, own);
  written.set(all, own);
  return all as Messages & Own;
}
