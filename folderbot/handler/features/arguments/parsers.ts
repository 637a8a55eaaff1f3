// Parsers: the types that need nothing but the phrase.
import { messages } from '../../basics/messages';
import { foldCase, stripInvisible } from '../../basics/text';
import { invalid, type ParseResult } from './failure';
import { type Unit, vocabulary } from './vocabulary';

/** Turns other keyboards' digits, signs and full-width letters into ASCII. Unlike NFKC, it leaves ² and ½ alone. */
function toAscii(phrase: string): string {
  return stripInvisible(phrase).replace(/[^ -~]/gu, (character) => {
    if (/[‐-—−]/.test(character)) return '-';
    if (/[！-～𝟎-𝟿\s]/u.test(character)) return character.normalize('NFKC');
    if (!/\p{Nd}/u.test(character)) return { '٫': '.', '٬': ',', '،': ',' }[character] ?? character;
    // Unicode keeps every script's digits in unbroken runs from zero to nine.
    const code = character.codePointAt(0) ?? 0;
    let offset = 0;
    while (/\p{Nd}/u.test(String.fromCodePoint(code - offset - 1))) offset++;
    return String(offset % 10);
  });
}

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(\d+(\.\d+)?|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = /^[+-]?\d+([,.'’ ]\d+)+$/;
/** Where the decimal mark is a comma, people write a thousand in either way. */
const THOUSANDS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const WITH_COMMA = /^[+-]?\d+,\d+$/;

/** A trailing zero keeps `3,1410` from being read as thousands. */
const withComma = (text: string): string => text.replace('.', ',') + (THOUSANDS.test(text) ? '0' : '');

/** Formats a number so that it can be typed back in the current language. */
export function formatNumber(value: number | bigint): string {
  const text = String(value);
  return messages.decimalMark === ',' && !text.includes('e') ? withComma(text) : text;
}

/** `isTyped` is false for a number from a slash option or a button, which has a decimal point in every language. */
export function parseNumber(phrase: string, isTyped = true): ParseResult<number> {
  if (isTyped && messages.decimalMark === ',') {
    const text = toAscii(phrase);
    if (THOUSANDS.test(text)) return invalid(messages.problems.thousands(text.replace(/[.,]/, ''), withComma(text)));
    return parseNumber(WITH_COMMA.test(text) ? text.replace(',', '.') : text, false);
  }
  if (!DECIMAL.test(phrase)) {
    const text = toAscii(phrase);
    if (text !== phrase) return parseNumber(text, false);
    return GROUPED.test(text) ? invalid(messages.problems.comma) : undefined;
  }
  const value = Number(phrase) + 0; // Adding zero turns -0 into 0.
  return Number.isFinite(value) ? value : invalid(messages.problems.tooLarge);
}

export function parseBigint(phrase: string): ParseResult<bigint> {
  const text = toAscii(phrase);
  if (INTEGER.test(text)) return BigInt(text);
  if (DECIMAL.test(text) || typeof parseNumber(text) === 'number') return invalid(messages.problems.fraction);
  return GROUPED.test(text) ? invalid(messages.problems.comma) : undefined;
}

export function parseInteger(phrase: string): ParseResult<number> {
  if (/^\d{1,15}$/.test(phrase)) return Number(phrase); // The usual case needs no BigInt
  const value = parseBigint(phrase);
  if (typeof value !== 'bigint') return value;
  return Number.isSafeInteger(Number(value)) ? Number(value) : invalid(messages.problems.tooLarge);
}

export function parseBoolean(phrase: string): ParseResult<boolean> {
  return vocabulary().booleans.get(foldCase(toAscii(phrase)));
}

export function parseUrl(phrase: string): ParseResult<URL> {
  // People write <link> to turn its preview off.
  const text = phrase.replace(/^\p{Cf}+|(?<!\p{Cf})\p{Cf}+$/gu, '').replace(/^<(.*)>$/, '$1');
  return /^https?:\/\/[^\s/]\S*$/i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
}

export function parseColor(phrase: string): ParseResult<number> {
  // Three digits need their #, or "bad" and "100" would be colors.
  const [, long, short] = toAscii(phrase).match(/^(?:(?:#|0x)?([\da-f]{6})|#([\da-f]{3}))$/i) ?? [];
  const digits = long ?? short?.replace(/./g, '$&$&');
  return digits ? Number.parseInt(digits, 16) : undefined;
}

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d?\d:\d\d)(:\d\d(?:\.\d{1,9})?)? ?(?:Z|UTC|([+-]\d\d)(?::?(\d\d))?)?)?$/i;

export function parseDate(phrase: string): ParseResult<Date> {
  const text = toAscii(phrase);
  const timestamp = text.match(/^<t:(-?\d{1,12})(?::[a-z])?>$/i);
  if (timestamp) return new Date(Number(timestamp[1]) * 1000);

  const [, day, time = '00:00', seconds = '', zoneHours = '+00', zoneMinutes = '00'] = text.match(ISO_DATE) ?? [];
  if (!day && /^\d{4}-\d\d-\d\d[T ]/i.test(text)) return invalid(messages.problems.noSuchDate);
  if (!day) return /^\d{1,4}([./-])\d\d?\1\d{1,4}( |$)/.test(text) ? invalid(messages.problems.dateOrder) : undefined;
  const date = new Date(`${day}T${time.padStart(5, '0')}${seconds}${zoneHours}:${zoneMinutes}`);
  // Date would quietly turn 30 February into 2 March.
  const exists = !Number.isNaN(date.getTime()) && new Date(day).toISOString().startsWith(day);
  return exists ? date : invalid(messages.problems.noSuchDate);
}

/** The shortest ISO form: `2030-12-31`, or `2030-12-31T18:00Z`. */
export function formatDate(date: Date): string {
  return date.toISOString().replace(/T00:00:00\.000Z$|(:00)?\.000(?=Z$)/, '');
}

const UNIT_MS: Partial<Record<Unit, number>> = {
  millisecond: 1,
  second: 1000,
  minute: 60_000,
  hour: 3_600_000,
  day: 86_400_000,
  week: 604_800_000,
};
const DURATION_PART = /(-?)(\d+(?:[.,]\d+)?|\.\d+) *([\p{L}\p{M}]*)(?:,? +(?:([\p{L}\p{M}]+) +)?(?=\d))?/guy;

/** Each amount, with the milliseconds in its unit. */
function durationParts(phrase: string): ParseResult<{ amount: number; size: number }[]> {
  const typed = toAscii(phrase);
  const text = foldCase(typed);
  const { units, conjunctions } = vocabulary();
  const matches = [...text.matchAll(DURATION_PART)];
  if (!text || matches.map(([whole]) => whole).join('') !== text) return undefined;
  if (matches.some(([, , , , conjunction]) => conjunction && !conjunctions.has(conjunction))) return undefined;

  const parts = [];
  for (const [, minus, digits, word] of matches) {
    if (!word) return invalid(messages.problems.noUnit);
    const unit = units.get(word);
    if (unit === 'month' || unit === 'year') return invalid(messages.problems.unevenUnit);
    const size = unit && UNIT_MS[unit];
    if (!size) return undefined;
    if (minus) return invalid(messages.problems.outOfRange);
    const amount = parseNumber(digits);
    if (typeof amount !== 'number') return amount;
    parts.push({ amount, size });
  }
  // Many bots write months as M. After hours, as in 1H30M, or before seconds, it can only be minutes.
  const mayBeMonths = /^[\d.,]+ *M(?![\p{L}\p{M}])/u.test(typed) && parts[1]?.size !== UNIT_MS.second;
  return mayBeMonths ? invalid(messages.problems.monthOrMinute) : parts;
}

export function parseDuration(phrase: string): ParseResult<number> {
  const parts = durationParts(phrase);
  if (!Array.isArray(parts)) return parts;
  const total = parts.reduce((sum, { amount, size }) => sum + Math.round(amount * size), 0);
  return Number.isSafeInteger(total) ? total : invalid(messages.problems.tooLarge);
}

/** Whether two words are an amount and a unit, like `10` and `minutes`. */
export function isAmountAndUnit(amount: string, unit: string): boolean {
  return /\d$/.test(toAscii(amount)) && vocabulary().units.has(foldCase(unit));
}

/** Whether these words are one duration, with each unit smaller than the one before it, as in `2h 15m`. */
export function hasDescendingUnits(words: string): boolean {
  const parts = durationParts(words);
  return Array.isArray(parts) && parts.every(({ size }, at) => at === 0 || size < parts[at - 1].size);
}
