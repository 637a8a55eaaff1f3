/** Something that Discord's own app would not let a person do. */
export class InputError extends Error {}

export function insist(holds: unknown, otherwise: string): asserts holds {
  if (!holds) throw new InputError(otherwise);
}

export function named<Item>(what: string, typed: string, items: Item[], nameOf: (item: Item) => string): Item {
  const bare = (name: string) => String(name).replace(/^[@#]/, '').toLowerCase();
  const found = items.find((item) => bare(nameOf(item)) === bare(typed));
  if (found) return found;
  throw new InputError(
    `There is no ${what} "${typed}".${items.length > 0 ? ` Choose from: ${items.map(nameOf).join(', ')}.` : ''}`,
  );
}
