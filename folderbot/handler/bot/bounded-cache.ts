import { Collection } from 'discord.js';

/**
 * A cache that keeps its newest `limit` entries, and older ones while they are in use. discord.js's own LimitedCollection
 * scans all those in use at every insertion, which freezes a bot in a crowd. This one waits until it has grown by a tenth.
 */
export class BoundedCache<Item extends { id: string }> extends Collection<string, Item> {
  private readonly boundedIds = new Set<string>();
  private trimAt: number;

  constructor(
    private readonly limit: number,
    /** Given the older entries, picks those that are not in use. */
    private readonly evictable: (older: Item[]) => Item[],
    /** Which entries the limit is for. */
    private readonly isBounded: (item: Item) => boolean = () => true,
  ) {
    super();
    this.trimAt = limit * 1.1;
  }

  /** Makes `filter` and the like return a plain Collection. */
  static override get [Symbol.species](): MapConstructor {
    return Collection as unknown as MapConstructor;
  }

  override set(id: string, item: Item): this {
    if (this.isBounded(item) && this.boundedIds.add(id).size > this.trimAt) {
      this.trimAt = Infinity;
      // By then, the event that added this entry has been emitted, so its command marks the entry as in use.
      queueMicrotask(() => this.trim());
    }
    return super.set(id, item);
  }

  override delete(id: string): boolean {
    this.boundedIds.delete(id);
    return super.delete(id);
  }

  override clear(): void {
    this.boundedIds.clear();
    super.clear();
  }

  private trim(): void {
    const older = [...this.boundedIds].slice(0, -this.limit).flatMap((id) => this.get(id) ?? []);
    if (older.length > 0) for (const { id } of this.evictable(older)) this.delete(id);
    this.trimAt = Math.max(this.limit, this.boundedIds.size) * 1.1;
  }
}
