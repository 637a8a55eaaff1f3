import { PermissionFlagsBits } from 'discord.js';
import { messages } from '../../basics/messages';
import { perBot } from '../../basics/per-bot';
import { Stop } from '../../basics/stop';
import type { Call } from '../../basics/types/bot';
import type { CommandMessage } from '../../basics/types/message';
import type { GuardOptions, Scope } from './guard-options';
import { permissionsOf } from './permissions';

/** The recent uses of one cooldown: when each stops counting, and who has been told to wait. */
interface Uses {
  ends: number[];
  told: Set<string>;
}

export const cooldownsOf = perBot(() => new Map<string, Uses>());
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

  /** Why the call would have to wait, if it would. It takes nothing and spends nothing. */
  refusalFor({ bot, message }: Call): string | undefined {
    const wait = this.usesOf(bot, message)?.wait;
    if (wait) return messages.cooldown(wait);
    return this.lock && locksOf(bot).has(this.keyFor(this.lock, message)) ? messages.locked : undefined;
  }

  /** Takes the lock, or stops the call if it would have to wait. Gives the key to `leave` with. */
  enter(call: Call): string | undefined {
    this.stopIfCoolingDown(call);
    if (!this.lock) return undefined;
    const key = this.keyFor(this.lock, call.message);
    if (locksOf(call.bot).has(key)) throw new Stop(messages.locked);
    locksOf(call.bot).add(key);
    return key;
  }

  leave(call: Call, key: string | undefined): void {
    if (key) locksOf(call.bot).delete(key);
  }

  /** Looks again and counts the use in one step, with no await between, so that a burst cannot slip through. */
  spend(call: Call): void {
    if (!this.cooldown) return;
    const { seconds, per, uses } = this.cooldown;
    this.stopIfCoolingDown(call);
    const ends = [...(this.usesOf(call.bot, call.message)?.ends ?? []), Date.now() + seconds * 1000].slice(-uses);
    cooldownsOf(call.bot).set(this.keyFor(per, call.message), { ends, told: new Set() });
  }

  private stopIfCoolingDown(call: Call): void {
    const { bot, message } = call;
    const uses = this.usesOf(bot, message);
    if (!uses?.wait) return;
    // Only a notice that reaches the chat counts as the one for this wait.
    if (call.source === 'chat' && !call.silent && permissionsOf('bot', message) & PermissionFlagsBits.SendMessages) {
      if (uses.told.has(message.author.id)) throw new Stop(undefined, undefined, messages.cooldown(uses.wait));
      uses.told.add(message.author.id);
    }
    throw new Stop(messages.cooldown(uses.wait));
  }

  private usesOf(bot: object, message: CommandMessage): (Uses & { wait: number }) | undefined {
    if (!this.cooldown) return undefined;
    const { per, uses } = this.cooldown;
    const record = cooldownsOf(bot).get(this.keyFor(per, message));
    return record && { ...record, wait: Math.max(0, (record.ends.at(-uses) ?? 0) - Date.now()) };
  }

  /** Every key belongs to one server, and so to one shard. A DM stands for a server of its own. */
  private keyFor(scope: NonNullable<GuardOptions['lock']>, message: CommandMessage): string {
    const { author, channel, guild } = message;
    const own =
      typeof scope === 'function' ? scope(message) : { user: author.id, channel: channel?.id, guild: '' }[scope];
    if (typeof own !== 'string') throw new Error(`The "lock" function must return a string, not ${typeof own}.`);
    return [this.command, guild?.id ?? author.id, own].join('\n');
  }
}

export function sweepCooldowns(bot: object): void {
  const cooldowns = cooldownsOf(bot);
  const now = Date.now();
  for (const [key, { ends }] of cooldowns) if (ends.every((end) => end <= now)) cooldowns.delete(key);
}
