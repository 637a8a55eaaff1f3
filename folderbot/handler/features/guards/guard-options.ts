import type { Awaitable } from 'discord.js';
import type { Bot, Command } from '../../basics/types/bot';
import type { CommandMessage } from '../../basics/types/message';
import type { Permission } from './permissions';

export type Scope = 'user' | 'channel' | 'guild';

/** Who may run a command, where, and how often. These keys also work in a folder's `_defaults.ts`. */
export interface GuardOptions {
  /**
   * What the person needs in that channel: all of them.
   * @example permissions: ['BanMembers', 'MANAGE_MESSAGES']
   */
  permissions?: Permission | readonly Permission[];
  /**
   * What to say to someone who lacks `permissions`.
   * @example permissionError: 'Moderators only.'
   */
  permissionError?: string;
  /**
   * Roles that the person needs, by exact name or ID: all of them.
   * @example requiredRoles: 'Math'
   */
  requiredRoles?: string | readonly string[];
  /**
   * Where it works, by name or ID: any of them. A thread counts as its parent.
   * @example requiredChannel: ['bots', 'testing']
   */
  requiredChannel?: string | readonly string[];
  /**
   * What the bot itself needs in that channel.
   * @example botPermissions: 'EmbedLinks'
   */
  botPermissions?: Permission | readonly Permission[];
  /**
   * Refuses DMs, so that `message.guild` and `message.member` are always there.
   * @example guildOnly: true
   */
  guildOnly?: boolean;
  /**
   * Only for the `owners` in config.json and the application's owner.
   * @example ownerOnly: true
   */
  ownerOnly?: boolean;
  /**
   * A rule of your own. Only `true` lets the command run, and a string is the refusal.
   * @example check: (message) => !message.author.username.includes('spam') || 'Not you.'
   */
  check?: (message: CommandMessage, bot: Bot, command: Command) => Awaitable<boolean | string | null | undefined>;
  /**
   * Seconds between runs, for each person in each server, unless `per` says otherwise. A restart resets it.
   * @example cooldown: 10
   * @example cooldown: { seconds: 60, uses: 3, per: 'channel' }
   */
  cooldown?: number | { seconds: number; uses?: number; per?: Scope };
  /**
   * One run at a time, prompts included, for each person, channel, server or key of your own. Servers never share one.
   * @example lock: 'channel'
   */
  lock?: Scope | ((message: CommandMessage) => string);
}
