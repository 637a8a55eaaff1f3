// Turns each row of `guards` in command-base.ts into a typed option key, which any layer (folder, parent, command) can
// set.
import { linter } from '../../basics/diagnostics';
import { messages } from '../../basics/messages';
import { SetupError } from '../../basics/report';
import { isText } from '../../basics/text';
import { COMMAND_BASE } from './fail-closed';
import type { GuardOptions } from './guard-options';
import type { Permission } from './permissions';
import { checkBotPermissions, checkChannel } from './predicates';

type Check = NonNullable<GuardOptions['check']>;
/** Returns the refusal, or undefined to let the person through. */
export type Guard = (...input: Parameters<Check>) => Promise<string | undefined>;

/** Declared as a method, whose parameters are bivariant, so that each row can narrow the type of `value`. */
type Row = { row(value: unknown, ...rest: Parameters<Check>): ReturnType<Check> }['row'];
export type GuardTable = Record<string, Row>;

/** An author's own keys. Each takes what the first parameter of its row does. */
export type GuardKeys<Table extends GuardTable> = {
  [Key in keyof Table as Exclude<Key, keyof GuardOptions>]?: Parameters<Table[Key]> extends []
    ? boolean
    : Parameters<Table[Key]>[0];
};

const BUILT_IN: GuardTable = {
  requiredChannel: (channels: string | string[], message) => checkChannel(message, [channels].flat()),
  botPermissions: (nodes: Permission | Permission[], message) => checkBotPermissions(message, [nodes].flat()),
  check: (check: Check, message, bot, command) => check(message, bot, command),
};

/**
 * The guards that these layers set: the built-in keys first, and then those of the author's table. They come joined into
 * one, which never rejects, so that a lost `await` or `catch` in command-base.ts can skip none of them.
 */
export function guardsIn(layers: object[], custom: GuardTable): Guard[] {
  if (!custom) throw new SetupError(`${COMMAND_BASE}\n  guardsIn() needs your table too: guardsIn(layers, guards).`);
  const table = { ...BUILT_IN, ...custom };
  const settings = Object.keys(table)
    .flatMap((key) => layers.map((layer): [string, unknown] => [key, Reflect.get(layer, key)]))
    .filter(([, value]) => value !== undefined && value !== false);

  const combined: Guard = async (message, bot, command) => {
    try {
      for (const [key, value] of settings) {
        const verdict: unknown = await table[key](value, message, bot, command);
        if (verdict === true) continue;
        linter()?.onGuardVerdict(key, verdict, command?.file, bot);
        return isText(verdict) ? verdict : messages.check;
      }
      return undefined;
    } catch (error) {
      bot.log(`${command?.file}: a guard failed, so the command was refused.`, error);
      return messages.check;
    }
  };
  return settings.length > 0 ? [combined] : [];
}
