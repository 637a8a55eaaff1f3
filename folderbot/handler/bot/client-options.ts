import {
  type CacheFactory,
  type Channel,
  type ClientOptions,
  type GatewayIntentsString,
  Options,
  Partials,
} from 'discord.js';
import type { Config } from '../basics/types/config';
import { BoundedCache } from './bounded-cache';

/** How the discord.js client is set up. `inUse` tells whether a person or a channel must stay cached. */
export function clientOptions(config: Config, inUse: (id: string) => boolean): ClientOptions {
  const intents: GatewayIntentsString[] = ['Guilds', 'GuildMessages', 'DirectMessages', ...config.intents];
  if (config.messageContent) intents.push('MessageContent');

  const keep = ({ id, client }: Pick<Channel, 'id' | 'client'>) => id === client.user.id || inUse(id);
  const bounded: Record<string, () => object> = {
    ChannelManager: () => new BoundedCache<Channel>(1000, keep, (channel) => channel.isDMBased()),
    // Whoever asks for the GuildMembers intent wants the whole list.
    ...(!intents.includes('GuildMembers') && {
      GuildMemberManager: () => new BoundedCache(500, keep),
      UserManager: () => new BoundedCache(10_000, keep),
    }),
  };
  const usual = Options.cacheWithLimits({ MessageManager: 50 });

  return {
    intents,
    partials: [Partials.Channel], // Without this, discord.js drops DMs.
    allowedMentions: { parse: ['users'], repliedUser: false }, // Never @everyone, @here or a role.
    failIfNotExists: false, // A reply to a deleted message goes out as a plain one.
    enforceNonce: true, // A message that discord.js has to send again is still posted once.
    shards: 'auto',
    makeCache: ((manager, ...rest) => bounded[manager.name]?.() ?? usual(manager, ...rest)) as CacheFactory,
    sweepers: { ...Options.DefaultSweeperSettings, messages: { interval: 300, lifetime: 1800 } },
  };
}
