import { shorten } from '../../handler/basics/text';

/** A day of a timer's lines comes all at once when time is skipped. Each is then shown once, and its repeats are counted. */
export class Repeats {
  /** How often each line has come again, with the latest line last. */
  private counts?: Map<string, number>;

  /** Gives whether this line is a repeat, which is counted and should not be shown. */
  absorb(line: string): boolean {
    const { counts } = this;
    if (!counts) return false;
    const count = (counts.get(line) ?? -1) + 1;
    counts.delete(line);
    counts.set(line, count);
    return count > 0;
  }

  /** Counts while the work goes on, and gives a sentence for each line that came again. */
  async during(work: () => Promise<void>): Promise<string[]> {
    const counts = new Map<string, number>();
    this.counts = counts;
    try {
      await work();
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
