import { shorten } from '../../handler/basics/text';

/** Collapses repeated output while the clock advances, when a day of an interval's lines comes at once. */
export class RepeatFilter {
  /** The number of repeats of each line, the most recent line last. Set only inside `countDuring`. */
  private counts?: Map<string, number>;

  /** Returns whether this line is a repeat, which is counted and should not be shown. */
  suppress(line: string): boolean {
    const { counts } = this;
    if (!counts) return false;
    const count = (counts.get(line) ?? -1) + 1;
    counts.delete(line);
    counts.set(line, count);
    return count > 0;
  }

  /** Suppresses repeats while the callback runs, and returns a summary of each repeated line. */
  async countDuring(callback: () => Promise<void>): Promise<string[]> {
    const counts = new Map<string, number>();
    this.counts = counts;
    try {
      await callback();
    } finally {
      this.counts = undefined;
    }
    return [...counts].filter(([, count]) => count > 0).map(([line, count]) => describe(line, count));
  }
}

function describe(line: string, count: number): string {
  const times = count === 1 ? 'Once more' : `${count.toLocaleString('en')} more times`;
  return `${times}: ${shorten(line.trim().split('\n')[0], 100)}`;
}
