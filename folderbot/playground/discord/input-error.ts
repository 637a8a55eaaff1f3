/** A user action that Discord's own app would not allow. */
export class InputError extends Error {}

export function assertInput(condition: unknown, message: string): asserts condition {
  if (!condition) throw new InputError(message);
}

/** Finds an item by name, ignoring case and a leading @ or #. Otherwise throws an InputError that lists the names. */
export function getByName<Item>(what: string, typed: string, items: Item[], nameOf: (item: Item) => string): Item {
  const normalize = (name: string) => String(name).replace(/^[@#]/, '').toLowerCase();
  const found = items.find((item) => normalize(nameOf(item)) === normalize(typed));
  if (found) return found;
  throw new InputError(
    `There is no ${what} "${typed}".${items.length > 0 ? ` Choose from: ${items.map(nameOf).join(', ')}.` : ''}`,
  );
}
