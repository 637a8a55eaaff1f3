import { fail } from 'node:assert/strict';

interface Entry {
  /** What was typed, and by whom. */
  input: string;
  due: string[];
  ran: string[];
}

/** Compares the callbacks that ran with those that should have. It holds one wave's messages at a time. */
export class Ledger {
  messages = 0;
  /** How many of the messages were DMs. */
  direct = 0;
  runs = 0;
  private readonly entries = new Map<string, Entry>();

  /** A message, an edit or an interaction has gone to the bot, and must lead to this run, or to none. */
  sent(id: string, input: string, run?: string): void {
    this.messages++;
    const entry = this.entry(id);
    entry.input = input;
    if (run) entry.due.push(run);
  }

  ran(id: string, run: string): void {
    this.runs++;
    this.entry(id).ran.push(run);
  }

  balance(): void {
    for (const { input, due, ran } of this.entries.values()) {
      if (ran.join('\n') === due.join('\n')) continue;
      fail(`${mistake(due.length, ran.length)}: ${input}\nDue: ${JSON.stringify(due)}\nRan: ${JSON.stringify(ran)}`);
    }
    this.entries.clear();
  }

  private entry(id: string): Entry {
    const entry = this.entries.get(id) ?? { input: `${id}, which nobody sent in this wave`, due: [], ran: [] };
    this.entries.set(id, entry);
    return entry;
  }
}

function mistake(due: number, ran: number): string {
  if (due === 0) return 'A command ran that should have been refused or ignored';
  if (ran > due) return 'A command ran twice';
  return ran < due ? 'A command did not run' : 'A command got the wrong values';
}
