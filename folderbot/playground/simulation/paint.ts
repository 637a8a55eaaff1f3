import { styleText } from 'node:util';

export type Paint = (style: 'bold' | 'dim' | 'cyan' | 'green' | 'yellow', text: string) => string;
export const noColor: Paint = (_, text) => text;
export const color: Paint = (style, text) => styleText(style, text);

/** Control characters in a message or a name must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '');
}
