// Comparing and cutting text, in any script.
import { lowerCaseIn } from './locales';

/** What keyboards and pasting leave unseen: direction marks, joiners, zero-width spaces and variation selectors. */
export const INVISIBLE = '[\\u00ad\\u061c\\u200b-\\u200f\\u202a-\\u202e\\u2060-\\u2069\\ufe0e\\ufe0f\\ufeff]';
const invisible = new RegExp(INVISIBLE, 'g');

/** For reading a name, a number or an ID. Free text keeps its marks. */
export function stripInvisible(text: string): string {
  return text.replace(invisible, '');
}

/** The form in which two names are compared. Going through upper case also joins ß with ss, and ς with σ. */
export function foldCase(text: string): string {
  if (!/[^ -~]/.test(text)) return text.toLowerCase();
  const visible = stripInvisible(text).replace(/[！-～]/g, (wide) => wide.normalize('NFKC'));
  // No name is this long, and normalize() takes quadratic time on a pile of accents.
  return (visible.length > 200 ? visible : visible.normalize()).toUpperCase().toLowerCase().replaceAll('i\u0307', 'i');
}

/** Whether it is a string with more in it than spaces. */
export function isText(value: unknown): value is string {
  return typeof value === 'string' && value.trim() !== '';
}

export function splitWords(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}

/** `dryRun` and `dry run` become `dry-run`. A translated name comes with the code of its language. */
export function kebabCase(name: string, code = ''): string {
  return lowerCaseIn(code, name.replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})|\s+/gu, '-'));
}

/** The longest start of the text that has at most this length and ends on a whole character, emoji included. */
export function truncate(text: string, length: number): string {
  if (text.length <= length) return text;
  const boundary = new Intl.Segmenter().segment(text.slice(0, length + 2)).containing(length)?.index;
  return boundary ? text.slice(0, boundary) : text.slice(0, length).replace(/\p{Surrogate}$/u, '');
}

export function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${truncate(text, length - 1)}…`;
}

/** The name that was probably meant, if any is within a typo or two. */
export function closestMatch(typed: string, names: Iterable<string>): string | undefined {
  const wanted = foldCase(typed).replaceAll('_', '');
  let best: string | undefined;
  let limit = wanted.length < 2 ? 0 : wanted.length < 5 ? 1 : 2;
  for (const name of names) {
    const candidate = foldCase(name).replaceAll('_', '');
    const typos = Math.abs(candidate.length - wanted.length) > limit ? Infinity : editDistance(wanted, candidate);
    if (typos <= limit) [best, limit] = [name, typos - 1];
  }
  return best;
}

/** The Damerau-Levenshtein distance: insertions, deletions, substitutions and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const changed = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      rows[i][j] = Math.min(
        rows[i - 1][j] + 1,
        rows[i][j - 1] + 1,
        changed,
        swapped ? rows[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return rows[a.length][b.length];
}
