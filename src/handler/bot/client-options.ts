import {
  type ClientOptions,
  type GatewayIntentsString,
  type GuildMember,
  Options,
  Partials,
  type User,
} from 'discord.js';
import type { Config } from '../basics/types/config';

/** How the discord.js client is set up. `inUse` tells whether someone's command is running, so that they stay cached. */
export function clientOptions(config: Config, inUse: (userId: string) => boolean): ClientOptions {
  const intents: GatewayIntentsString[] = ['Guilds', 'GuildMessages', 'DirectMessages', ...config.intents];
  if (config.messageContent) intents.push('MessageContent');
  const keepOverLimit = ({ id, client }: GuildMember | User) => id === client.user.id || inUse(id);

  return {
    intents,
    partials: [Partials.Channel], // Without this, discord.js drops DMs.
    allowedMentions: { parse: ['users'], repliedUser: false }, // Never @everyone, @here or a role.
    failIfNotExists: false, // A reply to a deleted message goes out as a plain one.
    shards: 'auto',
    makeCache: Options.cacheWithLimits({
      MessageManager: 50,
      // Whoever asks for the GuildMembers intent wants the whole list.
      ...(!intents.includes('GuildMembers') && {
        GuildMemberManager: { maxSize: 500, keepOverLimit },
        UserManager: { maxSize: 10_000, keepOverLimit },
      }),
    }),
    sweepers: { ...Options.DefaultSweeperSettings, messages: { interval: 300, lifetime: 1800 } },
  };
}
