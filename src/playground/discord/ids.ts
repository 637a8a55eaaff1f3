import { SnowflakeUtil } from 'discord.js';

const firstIdAt = (time: number): bigint => (BigInt(Math.floor(time)) - SnowflakeUtil.epoch) << 22n;

let newest = firstIdAt(Date.UTC(2024, 1));

/** discord.js reads a thing's time from its ID. IDs rise even when a test sets the clock back. */
export function newId(): string {
  const now = firstIdAt(Date.now());
  newest = now > newest ? now : newest + 1n;
  return String(newest);
}

/** IDs that are the same on every run, so that a test or a config.json can name one. */
export function seriesFrom(date: string): () => string {
  let last = SnowflakeUtil.generate({ timestamp: new Date(date), increment: 0n });
  return () => String(++last);
}

export const ageOf = (id: string): number => Date.now() - SnowflakeUtil.timestampFrom(id);

export const now = (): string => new Date().toISOString();

const REMEMBERED = 2000;

/** Adds an item, and now and then forgets the oldest ones. */
export function remember<Item extends { id: string }>(items: Map<string, Item>, item: Item): Item {
  if (items.size >= REMEMBERED * 2 && !items.has(item.id)) {
    for (const id of [...items.keys()].slice(0, REMEMBERED)) items.delete(id);
  }
  items.set(item.id, item);
  return item;
}

/**
 * Makes a function that finds an item of a list by ID without a scan. The lists stay plain arrays that a test may push
 * to or splice: once the last item that was indexed has moved, the index is made afresh.
 */
export function finderBy<Item>(idOf: (item: Item) => string): (list: Item[], id: string) => Item | undefined {
  const indexes = new WeakMap<Item[], { byId: Map<string, Item>; count: number; last?: Item }>();
  return (list, id) => {
    let index = indexes.get(list);
    if (!index || list[index.count - 1] !== index.last) {
      index = { byId: new Map(), count: 0 };
      indexes.set(list, index);
    }
    while (index.count < list.length) {
      index.last = list[index.count++];
      index.byId.set(idOf(index.last), index.last);
    }
    return index.byId.get(id);
  };
}
