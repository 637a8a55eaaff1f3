import type { Awaitable } from 'discord.js';

/**
 * JSON values, kept apart for each scope: a server's ID, a user's ID or 'global'.
 * Calls take effect in the order they were made, and every promise resolves once the data is safe.
 */
export interface Store {
  /** @example const coins = (await bot.store.get<number>(message.guild.id, 'coins')) ?? 0; */
  get<Value = unknown>(scope: string, key: string): Promise<Value | undefined>;
  /**
   * Every key that starts with the prefix, in the order of the keys.
   * @example for (const { key, value } of await bot.store.list<number>(message.guild.id, 'coins:')) console.log(key, value);
   */
  list<Value = unknown>(scope: string, prefix?: string): Promise<{ key: string; value: Value }[]>;
  /** @example await bot.store.set(message.guild.id, 'greeting', 'Hello!'); */
  set(scope: string, key: string, value: unknown): Promise<void>;
  /** @example await bot.store.delete(message.guild.id, 'greeting'); */
  delete(scope: string, key: string): Promise<void>;
  /**
   * Changes a value without losing a change made at the same moment, and gives the new value.
   * @example const coins = await bot.store.update<number>(message.guild.id, 'coins', (old = 0) => old + 1);
   */
  update<Value>(scope: string, key: string, change: (old: Value | undefined) => Awaitable<Value>): Promise<Value>;
}
