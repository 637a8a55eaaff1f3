// What makes a result junk.
import assert from 'node:assert/strict';
import { stripInvisible } from '../../handler/basics/text';
import type { Token } from '../../handler/features/arguments/tokenize';

export function checkValue(type: string, value: unknown): void {
  if (typeof value === 'number') assert(Number.isFinite(value) && !Object.is(value, -0), `It gave ${value}.`);
  if (['integer', 'duration', 'color'].includes(type)) assert(Number.isSafeInteger(value), `It gave ${value}.`);
  if (value instanceof Date) assert(!Number.isNaN(value.getTime()), 'It gave an Invalid Date.');
  if (value instanceof URL) assert(/^https?:$/.test(value.protocol), `It gave a ${value.protocol} link.`);
  if (typeof value === 'string' || Array.isArray(value)) assert(value.length > 0, 'It gave an empty value.');
}

export function checkTokens(text: string, tokens: Token[], separator = ''): void {
  let covered = 0;
  let between = '';
  for (const { start, end, value } of tokens) {
    assert(covered <= start && start < end && end <= text.length, 'A token is out of place.');
    assert(text.slice(start, end).includes(value), 'A token holds text that was not typed there.');
    between += text.slice(covered, start);
    covered = end;
  }
  assert(
    stripInvisible(between + text.slice(covered))
      .replaceAll(separator, '')
      .trim() === '',
    'Some text is in no token.',
  );
}

const BROKEN_CHARACTER = /\p{Surrogate}/u;

export function checkParts(text: string, parts: string[]): void {
  for (const part of parts) {
    assert(part.trim() && part.length <= 2000, `Discord would reject a part of length ${part.length}.`);
    assert(!BROKEN_CHARACTER.test(part) || BROKEN_CHARACTER.test(text), 'A character was cut in half.');
  }
  // Code fences may be added and space dropped, but all else must be there, in order.
  const all = parts.join('');
  let at = 0;
  for (const unit of text.replace(/\s/g, '').split('')) {
    at = all.indexOf(unit, at) + 1;
    assert(at > 0, 'Some text was lost.');
  }
}
