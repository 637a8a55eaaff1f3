import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync } from 'node:fs';
import { errorMessage } from '../../basics/log';
import type { Report } from '../../basics/report';

/** A settings file as text, however an editor saved it. Returns undefined if it is absent or unreadable. */
export function readText(path: string, report: Report): string | undefined {
  try {
    return existsSync(path) ? decodeText(readFileSync(path)) : undefined;
  } catch (error) {
    report.error(`It cannot be read. ${errorMessage(error)}`);
    return undefined;
  }
}

/** Throws where a character would come out wrong. */
export function decodeText(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n');
  // A decoder writes U+FFFD for what it cannot read, but people's text has that character too.
  const wrong = (encoding === 'utf-8' ? isUtf8(bytes) : bytes.length % 2 === 0) ? /\0/ : /[\0\ufffd]/;
  if (!wrong.test(text)) return text;
  // A comment in .env may be in any encoding.
  const line = text.split('\n').findIndex((line) => !line.trim().startsWith('#') && wrong.test(line));
  if (line < 0) return text;
  throw new Error(`Line ${line + 1} is in an encoding that cannot be told. Save the file as UTF-8.`);
}

/** UTF-16 shows in its byte-order mark, or else in the zero half of its first character. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}
