// Keeping and finding things by their IDs.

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
