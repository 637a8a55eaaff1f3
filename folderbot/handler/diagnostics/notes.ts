// Shows the development notes of note-table.ts, each once for each bot, file and subject.
import { currentFile, isDevMode } from '../basics/dev-mode';
import { formatLogEntry } from '../basics/log';
import { perBot } from '../basics/per-bot';
import type { Report } from '../basics/report';
import { NOTES } from './note-table';

type Table = typeof NOTES;
/** A row's details, and the file that the note is about, if that is not the current one. */
type Details<Row extends keyof Table> =
  Parameters<Table[Row]> extends [infer Own] ? [details: Own & { file?: string }] : [details?: { file?: string }];

const stateOf = perBot(() => ({ shown: new Set<string>(), print: (text: string) => console.log(text) }));

/** Sends this bot's notes elsewhere than to the console. */
export function redirectNotes(bot: object, print: (text: string) => void): void {
  stateOf(bot).print = print;
}

/** @example note(bot, 'answerKey', { about: 'embed', meant: 'embeds' }); */
export function note<Row extends keyof Table>(bot: object, row: Row, ...[details]: Details<Row>): undefined {
  if (!isDevMode()) return;
  const { file = currentFile(), about }: { file?: string; about?: string } = details ?? {};
  const { shown, print } = stateOf(bot);
  const key = `${row} ${file} ${about}`;
  if (shown.has(key)) return;
  shown.add(key);

  const [why, fix] = NOTES[row](details as never);
  print(formatLogEntry(`Note: ${file ?? 'your code'}: ${why}\n  ${fix}`));
}

/** A note on a file that is being loaded, when there is no bot at hand yet. */
export function noteOnLoad<Row extends keyof Table>(report: Report, row: Row, ...[details]: Details<Row>): void {
  report.defer((bot, file) => note(bot, row, ...([{ ...details, file }] as Details<Row>)));
}
