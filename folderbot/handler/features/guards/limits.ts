import { PermissionFlagsBits } from 'discord.js';
import { messages } from '../../basics/messages';
import { perBot } from '../../basics/per-bot';
import { Stop } from '../../basics/stop';
import type { Call } from '../../basics/types/bot';
import type { CommandMessage } from '../../basics/types/message';
import type { GuardOptions, Scope } from './guard-options';
import { permissionsOf } from './permissions';

/** A sliding window of one cooldown: when each recent use expires, and which users have been told to wait. */
interface Bucket {
  expiries: number[];
  notified: Set<string>;
}

export const cooldownsOf = perBot(() => new Map<string, Bucket>());
export const locksOf = perBot(() => new Set<string>());

/** How often a command may run (its cooldown) and how many runs may overlap (its lock). The nearest setting wins. */
export class Limits {
  private readonly cooldown?: { seconds: number; uses: number; per: Scope };
  private readonly lock: GuardOptions['lock'];

  constructor(
    layers: GuardOptions[],
    private readonly command: string,
  ) {
    const cooldown = layers.findLast((layer) => layer.cooldown !== undefined)?.cooldown;
    if (cooldown) {
      const { seconds, uses = 1, per = 'user' } = typeof cooldown === 'number' ? { seconds: cooldown } : cooldown;
      this.cooldown = { seconds, uses, per };
    }
    this.lock = layers.findLast((layer) => layer.lock)?.lock;
  }

  /** The refusal that `acquire` would throw, if any. It has no side effects. */
  refusalFor({ bot, message }: Call): string | undefined {
    const wait = this.bucketOf(bot, message)?.wait;
    if (wait) return messages.cooldown(wait);
    return this.lock && locksOf(bot).has(this.keyFor(this.lock, message)) ? messages.locked : undefined;
  }

  /** Acquires the lock, and returns the key for `release`. Throws a `Stop` if the command is locked or on cooldown. */
  acquire(call: Call): string | undefined {
    this.throwIfOnCooldown(call);
    if (!this.lock) return undefined;
    const key = this.keyFor(this.lock, call.message);
    if (locksOf(call.bot).has(key)) throw new Stop(messages.locked);
    locksOf(call.bot).add(key);
    return key;
  }

  release(call: Call, key: string | undefined): void {
    if (key) locksOf(call.bot).delete(key);
  }

  /** Checks the cooldown again and records the use, with no await between, so that a burst cannot slip through. */
  consume(call: Call): void {
    if (!this.cooldown) return;
    const { seconds, per, uses } = this.cooldown;
    this.throwIfOnCooldown(call);
    const earlier = this.bucketOf(call.bot, call.message)?.expiries ?? [];
    const expiries = [...earlier, Date.now() + seconds * 1000].slice(-uses);
    cooldownsOf(call.bot).set(this.keyFor(per, call.message), { expiries, notified: new Set() });
  }

  private throwIfOnCooldown(call: Call): void {
    const { bot, message } = call;
    const bucket = this.bucketOf(bot, message);
    if (!bucket?.wait) return;
    // In chat, each user is notified once for each wait. A notice that cannot be sent does not count.
    if (call.source === 'chat' && !call.silent && permissionsOf('bot', message) & PermissionFlagsBits.SendMessages) {
      if (bucket.notified.has(message.author.id)) throw new Stop(undefined, undefined, messages.cooldown(bucket.wait));
      bucket.notified.add(message.author.id);
    }
    throw new Stop(messages.cooldown(bucket.wait));
  }

  private bucketOf(bot: object, message: CommandMessage): (Bucket & { wait: number }) | undefined {
    if (!this.cooldown) return undefined;
    const { per, uses } = this.cooldown;
    const bucket = cooldownsOf(bot).get(this.keyFor(per, message));
    return bucket && { ...bucket, wait: Math.max(0, (bucket.expiries.at(-uses) ?? 0) - Date.now()) };
  }

  /** Every key belongs to one server, and so to one shard. A DM stands for a server of its own. */
  private keyFor(scope: NonNullable<GuardOptions['lock']>, message: CommandMessage): string {
    const { author, channel, guild } = message;
    const id =
      typeof scope === 'function' ? scope(message) : { user: author.id, channel: channel?.id, guild: '' }[scope];
    if (typeof id !== 'string') throw new Error(`The "lock" function must return a string, not ${typeof id}.`);
    return [this.command, guild?.id ?? author.id, id].join('\n');
  }
}

export function sweepCooldowns(bot: object): void {
  const cooldowns = cooldownsOf(bot);
  const now = Date.now();
  for (const [key, { expiries }] of cooldowns) if (expiries.every((expiry) => expiry <= now)) cooldowns.delete(key);
}
