// What the sentences of every language are put together with.
import { shorten } from '../text';

/** Shows what someone typed: short, on one line, and as code, so that it cannot format or link anything. */
export const quote = (text: string): string =>
  `\`${shorten(text.replaceAll('`', "'").replace(/\s+/g, ' '), 40) || ' '}\``;

/** Shows longer text as it was typed, to be copied. An invisible space keeps its own backticks from ending the block. */
const codeBlock = (text: string): string => `\`\`\`\n${text.replace(/``(?=`)/g, '``\u200b')}\n\`\`\``;

/** A form's fields, each under its name. */
export const written = (fields: [name: string, text: string][]): string =>
  fields.map(([name, text]) => `${quote(name)}\n${codeBlock(text)}`).join('\n');

/** Lists and lengths of time, which Node can word in any language. */
export function phrasingOf(locale: string) {
  const list = (type: 'conjunction' | 'disjunction') => (items: readonly string[]) =>
    items.length > 15 ? `${items.slice(0, 15).join(', ')}…` : new Intl.ListFormat(locale, { type }).format(items);
  const allOf = list('conjunction');

  /** 90000 becomes "1 minute and 30 seconds". */
  function duration(milliseconds: number): string {
    const seconds = Math.ceil(milliseconds / 1000);
    const amounts = {
      day: seconds / 86400,
      hour: (seconds / 3600) % 24,
      minute: (seconds / 60) % 60,
      second: seconds % 60,
    };
    const parts = Object.entries(amounts)
      .filter(([unit, amount]) => amount >= 1 || (unit === 'second' && seconds === 0))
      .map(([unit, amount]) =>
        Math.floor(amount).toLocaleString(locale, { style: 'unit', unit, unitDisplay: 'long', useGrouping: false }),
      );
    return allOf(parts);
  }

  return { allOf, anyOf: list('disjunction'), duration };
}
