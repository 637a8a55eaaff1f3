// The types behind `defineCommand` and `defineDefaults`, which know the keys of the author's table of guards.
import type { Args } from '../arguments/infer';
import type { GuardKeys, GuardTable } from '../guards/guard-table';
import type { CommandDefinition, CommandOptions, Defaults } from './command-options';

/** What a `_defaults.ts` may hold, in a bot with these guards. */
export type DefaultsWith<Table extends GuardTable> = Defaults & GuardKeys<Table>;
/** Any command, in a bot with these guards. */
export type CommandWith<Table extends GuardTable> = CommandDefinition<GuardKeys<Table>> & GuardKeys<Table>;

export interface Definers<Table extends GuardTable> {
  /**
   * Describes a command. It only adds types, so that your editor can complete and check what you write.
   * @example export default defineCommand({ commands: 'ping', callback: () => 'Pong!' });
   */
  defineCommand<
    const Declared extends Args = Args,
    Slash extends boolean | 'only' = false,
    GuildOnly extends boolean = false,
    Clickable extends boolean | 'only' = false,
    Menu extends string = never,
  >(
    options: CommandOptions<Declared, Slash, GuildOnly, Clickable, Menu, GuardKeys<Table>> & GuardKeys<Table>,
  ): CommandWith<Table>;
  /**
   * Describes what every command in a folder shares, in its `_defaults.ts`.
   * @example export default defineDefaults({ permissions: 'BanMembers' });
   */
  defineDefaults(defaults: DefaultsWith<Table>): DefaultsWith<Table>;
}

/** Both are identity functions. The table is passed only for its type. */
export function definersFor<Table extends GuardTable>(_guards: Table): Definers<Table> {
  return { defineCommand: (options) => options as CommandWith<Table>, defineDefaults: (defaults) => defaults };
}
