// Language codes, and how Discord's locales map to them.

/** `it`, `pt-BR`, `es-419`. */
export const isLanguageCode = (code: unknown): code is string =>
  typeof code === 'string' && /^[a-z]{2,3}(-[A-Z][a-z]{3})?(-[A-Z]{2}|-\d{3})?$/.test(code);

/** From the least specific to the most: `es-419` becomes `['es', 'es-419']`. */
export const fallbackChain = (code: string): string[] =>
  code.split('-').map((_, at, parts) => parts.slice(0, at + 1).join('-'));

/** By that language's rule: in Turkish, `Işık` becomes `ışık`. */
export const lowerCaseIn = (code: string, text: string): string =>
  isLanguageCode(code) ? text.toLocaleLowerCase(code) : text.toLowerCase();

/** Which of these languages fits a locale: the same one, else the one with no region, else one of another region. */
export function matchLanguage(locale: unknown, codes: readonly string[]): string | undefined {
  if (typeof locale !== 'string') return undefined;
  if (codes.includes(locale)) return locale;
  const [base] = locale.toLowerCase().split(/[-_]/);
  return codes.find((code) => code === base) ?? codes.find((code) => code.startsWith(`${base}-`));
}

/** Anything that happens in a server or comes from a person: a message, an interaction, or just `{ guild }`. */
export interface LocaleContext {
  readonly guild: { id: string } | null;
  readonly guildId?: string | null;
  readonly locale?: string;
  readonly slash?: { locale: string };
  readonly click?: { locale: string };
}

/** The language of the person's Discord app, which only an interaction tells. */
export const localeOf = (context: LocaleContext): string | undefined =>
  (context.click ?? context.slash ?? context).locale;
