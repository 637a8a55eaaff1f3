import type { Awaitable } from 'discord.js';

/** JSON values, kept apart for each server. Every promise resolves once the data is safe. */
export interface Store {
  /** @example const coins = (await bot.store.get<number>(message.guild.id, 'coins')) ?? 0; */
  get<Value = unknown>(guildId: string, key: string): Promise<Value | undefined>;
  /** @example await bot.store.set(message.guild.id, 'greeting', 'Hello!'); */
  set(guildId: string, key: string, value: unknown): Promise<void>;
  /** @example await bot.store.delete(message.guild.id, 'greeting'); */
  delete(guildId: string, key: string): Promise<void>;
  /**
   * Changes a value without losing a change made at the same moment, and gives the new value.
   * @example const coins = await bot.store.update<number>(message.guild.id, 'coins', (old = 0) => old + 1);
   */
  update<Value>(guildId: string, key: string, change: (old: Value | undefined) => Awaitable<Value>): Promise<Value>;
}
