// The types that need nothing but the phrase.
import { messages } from '../../basics/messages';
import { fold, visible } from '../../basics/text';
import { doubt, type Outcome } from './failure';

/** Turns other keyboards' digits, signs and full-width letters into ASCII. Unlike NFKC, it leaves ² and ½ alone. */
function toAscii(phrase: string): string {
  return visible(phrase).replace(/[^ -~]/gu, (character) => {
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

const WHOLE = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(\d+(\.\d+)?|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = /^[+-]?\d+([,.'’ ]\d+)+$/;

export function parseNumber(phrase: string): Outcome<number> {
  if (!DECIMAL.test(phrase)) {
    const text = toAscii(phrase);
    if (text !== phrase) return parseNumber(text);
    return GROUPED.test(text) ? doubt(messages.problems.comma) : undefined;
  }
  const value = Number(phrase) + 0; // Adding zero turns -0 into 0.
  return Number.isFinite(value) ? value : doubt(messages.problems.tooLarge);
}

export function parseBigint(phrase: string): Outcome<bigint> {
  const text = toAscii(phrase);
  if (WHOLE.test(text)) return BigInt(text);
  if (DECIMAL.test(text)) return doubt(messages.problems.fraction);
  return GROUPED.test(text) ? doubt(messages.problems.comma) : undefined;
}

export function parseInteger(phrase: string): Outcome<number> {
  const value = parseBigint(phrase);
  if (typeof value !== 'bigint') return value;
  return Number.isSafeInteger(Number(value)) ? Number(value) : doubt(messages.problems.tooLarge);
}

export function parseBoolean(phrase: string): Outcome<boolean> {
  const word = fold(toAscii(phrase));
  if (messages.yes.some((yes) => fold(yes) === word)) return true;
  return messages.no.some((no) => fold(no) === word) ? false : undefined;
}

export function parseUrl(phrase: string): Outcome<URL> {
  // People write <link> to turn its preview off.
  const text = phrase.replace(/^\p{Cf}+|(?<!\p{Cf})\p{Cf}+$/gu, '').replace(/^<(.*)>$/, '$1');
  return /^https?:\/\/[^\s/]\S*$/i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
}

export function parseColor(phrase: string): Outcome<number> {
  // Three digits need their #, or "bad" and "100" would be colors.
  const [, long, short] = toAscii(phrase).match(/^(?:(?:#|0x)?([\da-f]{6})|#([\da-f]{3}))$/i) ?? [];
  const digits = long ?? short?.replace(/./g, '$&$&');
  return digits ? Number.parseInt(digits, 16) : undefined;
}

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d?\d:\d\d)(:\d\d(?:\.\d{1,9})?)? ?(?:Z|UTC|([+-]\d\d)(?::?(\d\d))?)?)?$/i;

export function parseDate(phrase: string): Outcome<Date> {
  const text = toAscii(phrase);
  const timestamp = text.match(/^<t:(-?\d{1,12})(?::[a-z])?>$/i);
  if (timestamp) return new Date(Number(timestamp[1]) * 1000);

  const [, day, time = '00:00', seconds = '', zoneHours = '+00', zoneMinutes = '00'] = text.match(ISO_DATE) ?? [];
  if (!day && /^\d{4}-\d\d-\d\d[T ]/i.test(text)) return doubt(messages.problems.noSuchDate);
  if (!day) return /^\d{1,4}([./-])\d\d?\1\d{1,4}( |$)/.test(text) ? doubt(messages.problems.dateOrder) : undefined;
  const date = new Date(`${day}T${time.padStart(5, '0')}${seconds}${zoneHours}:${zoneMinutes}`);
  // Date would quietly turn 30 February into 2 March.
  const exists = !Number.isNaN(date.getTime()) && new Date(day).toISOString().startsWith(day);
  return exists ? date : doubt(messages.problems.noSuchDate);
}

const UNITS: [RegExp, number][] = [
  [/^(ms|msecs?|milliseconds?)$/, 1],
  [/^(s|secs?|seconds?)$/, 1000],
  [/^(m|mins?|minutes?)$/, 60_000],
  [/^(h|hrs?|hours?)$/, 3_600_000],
  [/^(d|days?)$/, 86_400_000],
  [/^(w|wks?|weeks?)$/, 604_800_000],
];
const DURATION_PART = /(-?)(\d+(?:[.,]\d+)?|\.\d+) *([a-z]*)(?:,? +(?:and +)?(?=\d))?/gy;

export function parseDuration(phrase: string): Outcome<number> {
  const text = toAscii(phrase).toLowerCase();
  const parts = [...text.matchAll(DURATION_PART)];
  if (!text || parts.map(([whole]) => whole).join('') !== text) return undefined;

  let total = 0;
  for (const [, minus, amount, unit] of parts) {
    if (!unit) return doubt(messages.problems.noUnit);
    if (/^(mos?|months?|y|yrs?|years?)$/.test(unit)) return doubt(messages.problems.unevenUnit);
    const size = UNITS.find(([spellings]) => spellings.test(unit))?.[1];
    if (!size) return undefined;
    if (minus) return doubt(messages.problems.outOfRange);
    if (amount.includes(',')) return doubt(messages.problems.comma);
    total += Math.round(Number(amount) * size);
  }
  return Number.isSafeInteger(total) ? total : doubt(messages.problems.tooLarge);
}
