// What lets one row of `guards` in command-base.ts be a key: found in every layer, and typed.
import { note } from '../../basics/developing';
import { messages } from '../../basics/messages';
import { isText } from '../../basics/text';
import type { GuardOptions } from './guard-options';
import type { Permission } from './permissions';
import { botHas, inChannel } from './questions';

type Check = NonNullable<GuardOptions['check']>;
/** Gives the refusal, or undefined to let the person through. */
export type Guard = (...input: Parameters<Check>) => Promise<string | undefined>;

/** As a method, so that each row may say what kind of value its key takes. */
type Row = { row(value: unknown, ...rest: Parameters<Check>): ReturnType<Check> }['row'];
export type GuardTable = Record<string, Row>;

/** An author's own keys. Each takes what the first parameter of its row does. */
export type GuardKeys<Table extends GuardTable> = {
  [Key in keyof Table as Exclude<Key, keyof GuardOptions>]?: Parameters<Table[Key]> extends []
    ? boolean
    : Parameters<Table[Key]>[0];
};

const BUILT_IN: GuardTable = {
  requiredChannel: (channels: string | string[], message) => inChannel(message, [channels].flat()),
  botPermissions: (nodes: Permission | Permission[], message) => botHas(message, [nodes].flat()),
  check: (check: Check, message, bot, command) => check(message, bot, command),
};

/** One guard for each time that a key is set: the built-in keys first, and then those of the author's table. */
export function guardsIn(layers: object[], own: GuardTable): Guard[] {
  const table = { ...BUILT_IN, ...own };
  return Object.entries(table).flatMap(([key, row]) =>
    layers
      .map((layer): unknown => Reflect.get(layer, key))
      .filter((value) => value !== undefined && value !== false)
      .map(
        (value): Guard =>
          async (...input) =>
            refusalIn(await row.call(table, value, ...input), key, ...input),
      ),
  );
}

function refusalIn(verdict: unknown, about: string, ...[, bot, command]: Parameters<Check>): string | undefined {
  if (verdict === true) return undefined;
  if (verdict && typeof verdict !== 'string') note(bot, 'nearlyTrue', { about, file: command?.file });
  return isText(verdict) ? verdict : messages.check;
}
