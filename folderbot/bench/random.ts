/** The same seed gives the same choices on every machine. */
export class Random {
  constructor(private state: number) {}

  /** A whole number from 0 up to, but not including, the limit. */
  below(limit: number): number {
    // A linear congruential generator. Scaling uses its high bits, which are the good ones.
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  percent(chance: number): boolean {
    return this.below(100) < chance;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }
}
