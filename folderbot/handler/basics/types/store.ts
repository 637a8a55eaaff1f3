import type { Awaitable } from 'discord.js';

/** `update<number>` gives every key that type, and `update<[number, string]>` gives each key its own. */
type Each<Value> = [Value] extends [[unknown, ...unknown[]]] ? Value : Value[];
type MaybeAbsent<Values> = { [Index in keyof Values]: Values[Index] | undefined };

/**
 * With no type given, `old` is `unknown`, so TypeScript types `([a = 0, b = ''])` by its defaults. It allows a parameter
 * that is narrower than `unknown` only in a method.
 */
type ChangeOfSeveral<Value, Next> = {
  change(old: unknown extends Value ? unknown : MaybeAbsent<Each<Value>>): Awaitable<Next>;
}['change'];

/**
 * JSON values, kept apart for each scope: a server's ID, a user's ID or 'global'.
 * Calls on a key take effect in the order they were made, and every promise resolves once the data is safe.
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
   * Changes several keys, all or none, and gives their new values. The keys must differ.
   * @example const [mine, theirs] = await bot.store.update(message.guild.id, [from, to], ([a = 0, b = 0]) => [a - 5, b + 5]);
   */
  update<Value = unknown, Next extends unknown[] | [] = Each<Value>>(
    scope: string,
    keys: readonly string[],
    change: ChangeOfSeveral<Value, Next>,
  ): Promise<Next>;
  /**
   * Changes a value without losing a change made at the same moment, and gives the new value.
   * @example const coins = await bot.store.update<number>(message.guild.id, 'coins', (old = 0) => old + 1);
   */
  update<Value>(scope: string, key: string, change: (old: Value | undefined) => Awaitable<Value>): Promise<Value>;
}
