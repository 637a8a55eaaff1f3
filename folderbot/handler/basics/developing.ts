// In the playground, in tests and under `npm run dev`, the bot looks harder for an author's mistakes.
import { AsyncLocalStorage } from 'node:async_hooks';
import { logEntry } from './log';
import type { NOTES } from './note-table';
import { perBot } from './per-bot';

/** It follows work through every await and timer. That costs more than the rest of the handler, so a live bot has none. */
let files: AsyncLocalStorage<string> | undefined;

export function startDeveloping(): void {
  files ??= new AsyncLocalStorage();
}

export function isDeveloping(): boolean {
  return files !== undefined;
}

/** Runs code from one of the author's files, so that what it leaves behind can be traced to there. */
export function inFile<Value>(file: string, work: () => Value): Value {
  return files ? files.run(file, work) : work();
}

/** The author's file that started what is running now, if that is known. */
export function currentFile(): string | undefined {
  return files?.getStore();
}

export type Table = typeof NOTES;
/** A row's details, and the file that the note is about, if that is not the one which is running. */
export type Details<Row extends keyof Table> =
  Parameters<Table[Row]> extends [infer Own] ? [details: Own & { file?: string }] : [details?: { file?: string }];

const notebookOf = perBot(() => ({ given: new Set<string>(), show: (text: string) => console.log(text) }));

/** Sends this bot's notes elsewhere than to the console. */
export function showNotes(bot: object, show: (text: string) => void): void {
  notebookOf(bot).show = show;
}

/**
 * Tells the author of a mistake, once for each place, in the words of note-table.ts. On a live bot it does nothing.
 * @example note(bot, 'answerKey', { about: 'embed', meant: 'embeds' });
 */
export function note<Row extends keyof Table>(bot: object, row: Row, ...[details]: Details<Row>): undefined {
  if (!files) return;
  const { file = currentFile(), about }: { file?: string; about?: string } = details ?? {};
  const { given, show } = notebookOf(bot);
  const place = `${row} ${file} ${about}`;
  if (given.has(place)) return;
  given.add(place);

  const table: Table = require('./note-table').NOTES;
  const [why, fix] = table[row](details as never);
  show(logEntry(`Note: ${file ?? 'your code'}: ${why}\n  ${fix}`));
}
