import {
  type CacheFactory,
  type Channel,
  type ClientOptions,
  type GatewayIntentsString,
  type GuildMember,
  Options,
  Partials,
  type User,
} from 'discord.js';
import type { Config } from '../basics/types/config';
import { BoundedCache } from './bounded-cache';

/** How the discord.js client is set up. `inUse` tells whether a person or a channel must stay cached. */
export function clientOptions(config: Config, inUse: (id: string) => boolean): ClientOptions {
  const intents: GatewayIntentsString[] = ['Guilds', 'GuildMessages', 'DirectMessages', ...config.intents];
  if (config.messageContent) intents.push('MessageContent');

  const isIdle = ({ id, client }: Channel | GuildMember | User) => id !== client.user.id && !inUse(id);
  // discord.js leaves whoever is not cached out of a voice channel's `members`.
  const idleMembers = (members: GuildMember[]) => members.filter((member) => isIdle(member) && !member.voice.channelId);
  const idleUsers = (users: User[]) => {
    const states = [...users[0].client.guilds.cache.values()].flatMap((guild) => [...guild.voiceStates.cache.values()]);
    const inVoice = new Set(states.filter(({ channelId }) => channelId).map(({ id }) => id));
    return users.filter((user) => isIdle(user) && !inVoice.has(user.id));
  };
  const idleChannels = (channels: Channel[]) => channels.filter(isIdle);
  // These intents bring lists of members. discord.js also drops the presence of a user who is not cached.
  const cachesAllMembers = intents.includes('GuildMembers') || intents.includes('GuildPresences');
  const bounded: Record<string, () => object> = {
    ChannelManager: () => new BoundedCache(1000, idleChannels, (channel) => channel.isDMBased()),
    ...(!cachesAllMembers && {
      GuildMemberManager: () => new BoundedCache(500, idleMembers),
      UserManager: () => new BoundedCache(10_000, idleUsers),
    }),
  };
  const defaultCache = Options.cacheWithLimits({ MessageManager: 50 });

  return {
    intents,
    partials: [Partials.Channel], // Without this, discord.js drops DMs.
    allowedMentions: { parse: ['users'], repliedUser: false }, // Never @everyone, @here or a role.
    failIfNotExists: false, // A reply to a deleted message goes out as a plain one.
    enforceNonce: true, // A message that discord.js has to send again is still posted once.
    shards: 'auto',
    makeCache: ((manager, ...rest) => bounded[manager.name]?.() ?? defaultCache(manager, ...rest)) as CacheFactory,
    sweepers: { ...Options.DefaultSweeperSettings, messages: { interval: 300, lifetime: 1800 } },
  };
}
