import { Collection } from 'discord.js';

/**
 * A cache that forgets its oldest entries, but none that is in use. discord.js's own LimitedCollection looks through all
 * those in use at every insertion, which freezes a bot in a crowd. This one waits until it has grown by a tenth.
 */
export class BoundedCache<Item> extends Collection<string, Item> {
  private readonly bounded = new Set<string>();
  private trimAt: number;

  constructor(
    private readonly limit: number,
    private readonly inUse: (item: Item) => boolean,
    /** Which entries the limit is for. */
    private readonly counts: (item: Item) => boolean = () => true,
  ) {
    super();
    this.trimAt = limit * 1.1;
  }

  /** What `filter` and the like give. */
  static override get [Symbol.species](): MapConstructor {
    return Collection as unknown as MapConstructor;
  }

  override set(id: string, item: Item): this {
    if (this.counts(item) && this.bounded.add(id).size > this.trimAt) {
      this.trimAt = Infinity;
      // By then the event that brought this entry has been handed out, and its command counts as using it.
      queueMicrotask(() => this.trim());
    }
    return super.set(id, item);
  }

  override delete(id: string): boolean {
    this.bounded.delete(id);
    return super.delete(id);
  }

  private trim(): void {
    for (const id of this.bounded) {
      if (this.bounded.size <= this.limit) break;
      const item = this.get(id);
      if (!item || !this.inUse(item)) this.delete(id);
    }
    this.trimAt = Math.max(this.limit, this.bounded.size) * 1.1;
  }
}
