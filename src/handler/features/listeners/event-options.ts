import type { ClientEvents } from 'discord.js';
import type { Bot } from '../../basics/types/bot';

/** A listener for one of discord.js's events. */
export interface EventOptions<Name extends keyof ClientEvents = keyof ClientEvents> {
  /** @example event: 'guildCreate' */
  event: Name;
  /** Listens only for the first time. @example once: true */
  once?: boolean;
  /** Gets what discord.js passes for that event, and then the bot. @example callback: (guild, bot) => bot.log(guild.name) */
  callback(...input: [...ClientEvents[Name], Bot]): unknown;
}

/**
 * Describes a listener, in a file of src/events/.
 * @example export default defineEvent({ event: 'guildCreate', callback: (guild, bot) => bot.log(guild.name) });
 */
export function defineEvent<Name extends keyof ClientEvents>(options: EventOptions<Name>): EventOptions<Name> {
  return options;
}
