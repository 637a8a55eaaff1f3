import { GatewayIntentBits as Intent } from 'discord.js';

type RequiredIntents = [inServer: Intent, inDm?: Intent];

const SERVER: RequiredIntents = [Intent.Guilds];
const MESSAGES: RequiredIntents = [Intent.GuildMessages, Intent.DirectMessages];
const REACTIONS: RequiredIntents = [Intent.GuildMessageReactions, Intent.DirectMessageReactions];
const POLLS: RequiredIntents = [Intent.GuildMessagePolls, Intent.DirectMessagePolls];

/** The simulated gateway events, each with the intent that a bot needs to receive it. */
export const INTENTS = {
  MESSAGE_CREATE: MESSAGES,
  MESSAGE_UPDATE: MESSAGES,
  MESSAGE_DELETE: MESSAGES,
  MESSAGE_DELETE_BULK: MESSAGES,
  MESSAGE_REACTION_ADD: REACTIONS,
  MESSAGE_REACTION_REMOVE: REACTIONS,
  MESSAGE_REACTION_REMOVE_ALL: REACTIONS,
  MESSAGE_REACTION_REMOVE_EMOJI: REACTIONS,
  MESSAGE_POLL_VOTE_ADD: POLLS,
  MESSAGE_POLL_VOTE_REMOVE: POLLS,
  CHANNEL_PINS_UPDATE: [Intent.Guilds, Intent.DirectMessages],
  CHANNEL_CREATE: SERVER,
  CHANNEL_UPDATE: SERVER,
  CHANNEL_DELETE: SERVER,
  THREAD_CREATE: SERVER,
  THREAD_UPDATE: SERVER,
  THREAD_DELETE: SERVER,
  THREAD_MEMBERS_UPDATE: [Intent.GuildMembers],
  GUILD_CREATE: SERVER,
  GUILD_ROLE_CREATE: SERVER,
  GUILD_ROLE_UPDATE: SERVER,
  GUILD_ROLE_DELETE: SERVER,
  GUILD_MEMBER_ADD: [Intent.GuildMembers],
  GUILD_MEMBER_UPDATE: [Intent.GuildMembers],
  GUILD_MEMBER_REMOVE: [Intent.GuildMembers],
  GUILD_BAN_ADD: [Intent.GuildModeration],
  GUILD_BAN_REMOVE: [Intent.GuildModeration],
  VOICE_STATE_UPDATE: [Intent.GuildVoiceStates],
} satisfies Record<string, RequiredIntents>;

export type GatewayEvent = keyof typeof INTENTS;

export function hasIntentFor(intents: number, event: GatewayEvent, inDm: boolean): boolean {
  const [server, dm = 0]: RequiredIntents = INTENTS[event];
  return Boolean(intents & (inDm ? dm : server));
}
