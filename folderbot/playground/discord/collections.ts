// A size-bounded map and an array index, both keyed by ID.

const MIN_RETAINED = 2000;

/** Adds an item. Once the map holds twice MIN_RETAINED items, the oldest half is evicted first. */
export function addBounded<Item extends { id: string }>(items: Map<string, Item>, item: Item): Item {
  if (items.size >= MIN_RETAINED * 2 && !items.has(item.id)) {
    for (const id of [...items.keys()].slice(0, MIN_RETAINED)) items.delete(id);
  }
  items.set(item.id, item);
  return item;
}

/**
 * Creates a find-by-ID function that indexes each array lazily. The arrays stay plain, so a test may push or splice:
 * appended items are indexed on the next lookup, and the index is rebuilt when the last indexed item has moved.
 */
export function createIndexedLookup<Item>(
  idOf: (item: Item) => string,
): (list: Item[], id: string) => Item | undefined {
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
