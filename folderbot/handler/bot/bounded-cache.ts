import { Collection } from 'discord.js';

/**
 * A cache that keeps its newest `limit` entries, and older ones while they are in use. discord.js's own LimitedCollection
 * scans all those in use at every insertion, which freezes a bot in a crowd. This one waits until it has grown by a tenth.
 */
export class BoundedCache<Item extends { id: string }> extends Collection<string, Item> {
  private readonly bounded = new Set<string>();
  private trimAt: number;

  constructor(
    private readonly limit: number,
    /** Given the older entries, picks those that are not in use. */
    private readonly evictable: (older: Item[]) => Item[],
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

  override clear(): void {
    this.bounded.clear();
    super.clear();
  }

  private trim(): void {
    const older = [...this.bounded].slice(0, -this.limit).flatMap((id) => this.get(id) ?? []);
    if (older.length > 0) for (const { id } of this.evictable(older)) this.delete(id);
    this.trimAt = Math.max(this.limit, this.bounded.size) * 1.1;
  }
}
