// What lets one row of `guards` in command-base.ts be a key: found in every layer, and typed.
import type { GuardOptions } from './guard-options';

export type Guard = NonNullable<GuardOptions['check']>;

/** As a method, so that each row may say what kind of value its key takes. */
type Row = { row(value: unknown, ...rest: Parameters<Guard>): ReturnType<Guard> }['row'];
export type GuardTable = Record<string, Row>;

/** An author's own keys. Each takes what the first parameter of its row does. */
export type GuardKeys<Table extends GuardTable> = {
  [Key in keyof Table as Exclude<Key, keyof GuardOptions>]?: Parameters<Table[Key]> extends []
    ? boolean
    : Parameters<Table[Key]>[0];
};

/** One guard for each time that a key of the table is set, in the table's order. */
export function guardsIn(layers: object[], table: GuardTable): Guard[] {
  return Object.entries(table).flatMap(([key, row]) =>
    layers
      .map((layer): unknown => Reflect.get(layer, key))
      .filter((value) => value !== undefined && value !== false)
      .map((value): Guard => row.bind(table, value)),
  );
}
