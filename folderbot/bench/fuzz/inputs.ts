// The texts that the fuzzer tries.
import type { Random } from '../random';

/** A recipe for a text of any length, in UTF-16 units, so that a slow one can be tried shorter and longer. */
export interface Input {
  label: string;
  text(length: number): string;
}

const UNITS = [
  ...'"“«»「\' \n\t\u00a0\u30000９٩𝟿.,-+:=|`<>@#/\\aeßİﷺ\u0301\u200b\u200d\u202e\ufeff\ufe0f\0😀🇺',
  ...['\ud83d', '" ', ' "', '"a', '"" ', 'a ', '1 ', '1,', '1.', '1e', '1s', '1s ', '1s and ', 'a.', 'a:', 'é.', '%41'],
  ...[
    '\u0301\u0316',
    '👨‍👩‍👧',
    '<@1>',
    '\u200b ',
    '"\u200b',
    '--',
    '--loud ',
    '--color ',
    'size:',
    '<@',
    '<a:',
    '```',
    '```\n',
    '```js\na',
    'a\n',
  ],
];
const OPENINGS = [
  '',
  '"',
  '1',
  '1.',
  '<',
  '<@',
  '#',
  'a',
  'https://',
  'https://a/',
  '2030-12-31T',
  '--color=',
  '```js\n',
];
/** An ending that does not fit is what makes a pattern backtrack. */
const ENDINGS = ['', '!', '>', 's'];

/** Shows what cannot be seen, and keeps a table's cell in one piece. */
export function show(text: string): string {
  const escaped = JSON.stringify(text.slice(0, 60)).replace(
    /[^ -~]|[|`]/gu,
    (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );
  return `\`${escaped}\`${text.length > 60 ? '…' : ''}`;
}

function repeated(opening: string, unit: string, ending: string): Input {
  return {
    label: [opening && show(opening), `${show(unit)} repeated`, ending && show(ending)].filter(Boolean).join(', '),
    text: (length) => opening + unit.repeat((length - opening.length - ending.length) / unit.length) + ending,
  };
}

/** Every unit between every opening and ending, and then random mixes of units. */
export function longInputs(random: Random, mixes: number): Input[] {
  const mix = () => Array.from({ length: 2 + random.below(30) }, () => random.pick(UNITS)).join('');
  return [
    ...UNITS.flatMap((unit) => OPENINGS.flatMap((opening) => ENDINGS.map((ending) => repeated(opening, unit, ending)))),
    ...Array.from({ length: mixes }, () => repeated(random.pick(OPENINGS), mix(), random.pick(ENDINGS))),
  ];
}

/** Valid phrases, and some at the edge of being so. */
export const PHRASES = [
  ...['5', '-0', '1.5e308', '1e-400', '9007199254740991', '1,000', 'NaN', 'Infinity', '0x10', 'yes', 'off', '#f80'],
  ...['ff8800', '1h30m', '1.5 days and 2 hours', '9999999999w', '2030-12-31', '2024-02-29T23:59:59.999+14:00'],
  ...['0000-01-01 24:00', '9999-12-31T23:59-23', '<t:999999999999:R>', '<https://example.com/a?b#c>', 'http://[::1]'],
  ...['alice', 'Caz Lee', '@Math', '#general', 'lounge', ':folder:', '❤', '!add', '__proto__', 'constructor'],
  ...['99999999999999999999', '9223372036854775807', 'a "b c" --loud --color=blue size: 3 | d'],
];

/** Random text seldom gets past a parser's first pattern. A valid phrase with a few changes does. */
export function mutate(phrase: string, random: Random): string {
  let text = phrase;
  for (let changes = random.below(4); changes > 0; changes--) {
    const at = random.below(text.length + 1);
    const piece = random.pick(['', String(random.below(10)), '9'.repeat(random.below(400)), random.pick(UNITS)]);
    text = text.slice(0, at) + piece + text.slice(at + random.below(2));
  }
  return text;
}
