import { existsSync, readFileSync } from 'node:fs';
import { reasonOf } from '../../basics/log';
import type { Report } from '../../basics/report';

/** A settings file as text, however an editor saved it. Gives undefined if it is absent or unreadable. */
export function readText(path: string, report: Report): string | undefined {
  if (!existsSync(path)) return undefined;
  try {
    const bytes = readFileSync(path);
    const text = new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r\n?/g, '\n');
    // A comment in .env may be in any encoding. A value that is not would be silently wrong.
    const line = text
      .split('\n')
      .findIndex((line) => !line.trim().startsWith('#') && (line.includes('\ufffd') || line.includes('\0')));
    if (line < 0) return text;
    report.error(`Line ${line + 1} is in an encoding that cannot be told. Save the file as UTF-8.`);
  } catch (error) {
    report.error(`It cannot be read: ${reasonOf(error)}`);
  }
  return undefined;
}

/** UTF-16 shows in its byte-order mark, or else in the zero half of its first character. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}
