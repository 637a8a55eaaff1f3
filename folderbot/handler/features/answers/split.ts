import { truncate } from '../../basics/text';

const LIMIT = 2000;
const CLOSING = '\n```';
const FENCE = /```(?:[\w+#-]{1,20}(?=\n))?/g;

/** Splits text into messages. A code block too long for one is closed, and opened again in the next. */
export function split(text: string): string[] {
  const parts: string[] = [];
  let rest = text;
  let reopened = '';
  while (rest.length > LIMIT) {
    let head = firstPart(rest, LIMIT, reopened.length);
    if (openFence(head)) head = firstPart(rest, LIMIT - CLOSING.length, reopened.length);
    // A block that starts part-way down moves to the next message, where it may fit whole.
    head = head.slice(0, openFence(head)?.index || undefined);

    const fence = openFence(head)?.[0];
    reopened = fence ? `${fence}\n` : '';
    parts.push(fence ? head + CLOSING : head);
    rest = reopened + rest.slice(head.length).replace(/^\n/, '');
  }
  return [...parts, rest].filter((part) => part.trim());
}

/**
 * The longest prefix that fits: whole lines, or else whole words, or else whole characters. It is always longer than
 * `skip`.
 */
function firstPart(text: string, maxLength: number, skip: number): string {
  const ends = [text.lastIndexOf('\n', maxLength), text.lastIndexOf(' ', maxLength - 1) + 1];
  const end = ends.find((index) => index > skip);
  if (end) return text.slice(0, end);
  const head = text.slice(0, skip) + truncate(text.slice(skip), maxLength - skip);
  return text[head.length] === '`' ? head.replace(/(?<=[^`])`{1,2}$/, '') : head;
}

function openFence(text: string): RegExpMatchArray | undefined {
  const fences = [...text.matchAll(FENCE)];
  return fences.length % 2 === 1 ? fences.at(-1) : undefined;
}
