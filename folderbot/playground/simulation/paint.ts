import { styleText } from 'node:util';

export type Paint = (style: 'bold' | 'dim' | 'cyan' | 'green' | 'yellow', text: string) => string;
export const noColor: Paint = (_, text) => text;
export const color: Paint = (style, text) => styleText(style, text);

/** Keeps a message or a name from injecting escape sequences into the terminal. Newlines and tabs stay. */
export function stripControlCharacters(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '');
}
