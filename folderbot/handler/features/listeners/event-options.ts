import type { ClientEvents } from 'discord.js';
import type { Bot, FinishedCommand } from '../../basics/types/bot';
import type { Permission } from '../guards/permissions';

interface BotEvents extends ClientEvents {
  commandFinished: [finished: FinishedCommand];
}

/** A listener for one of discord.js's events, or for `commandFinished`. */
export interface EventOptions<Name extends keyof BotEvents = keyof BotEvents> {
  /** @example event: 'guildCreate' */
  event: Name;
  /** Listens only for the first time. @example once: true */
  once?: boolean;
  /** What the bot needs for it. The invite link asks for these. @example botPermissions: 'ManageRoles' */
  botPermissions?: Permission | readonly Permission[];
  /** Gets what discord.js passes for that event, and then the bot. @example callback: (guild, bot) => bot.log(guild.name) */
  callback(...input: [...BotEvents[Name], Bot]): unknown;
}

/**
 * Describes a listener, in a file of src/events/.
 * @example export default defineEvent({ event: 'guildCreate', callback: (guild, bot) => bot.log(guild.name) });
 */
export function defineEvent<Name extends keyof BotEvents>(options: EventOptions<Name>): EventOptions<Name> {
  return options;
}
