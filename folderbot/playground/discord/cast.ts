// Who and what is there when the simulation starts. docs/simulated-discord.md lists the same.
import { ChannelType, type PermissionsString } from 'discord.js';

export const SINCE = '2024-01-01T00:00:00.000Z';

const MODERATION: PermissionsString[] = [
  'ManageMessages',
  'ManageRoles',
  'ManageNicknames',
  'KickMembers',
  'BanMembers',
  'ModerateMembers',
];

/** From the lowest to the highest. The bot may do all that is simulated. */
export const ROLES: Record<string, PermissionsString[]> = {
  '@everyone': [
    'ViewChannel',
    'SendMessages',
    'SendMessagesInThreads',
    'ReadMessageHistory',
    'EmbedLinks',
    'AttachFiles',
    'AddReactions',
    'UseApplicationCommands',
    'Connect',
    'CreatePublicThreads',
    'CreatePrivateThreads',
    'SendPolls',
    'UseExternalEmojis',
    'ChangeNickname',
    'Speak',
  ],
  Math: [],
  Moderator: MODERATION,
  Bot: [
    ...MODERATION,
    'ManageChannels',
    'ManageThreads',
    'PinMessages',
    'SendTTSMessages',
    'MentionEveryone',
    'MoveMembers',
    'MuteMembers',
    'DeafenMembers',
  ],
  Admin: ['Administrator'],
};

/** Each person's roles. `owner` owns both the servers and the bot's application. */
export const PEOPLE: Record<string, string[]> = {
  alice: ['Math'],
  bob: [],
  carol: [],
  mod: ['Moderator'],
  admin: ['Admin'],
  owner: [],
  Folderbot: ['Bot'],
};

export interface ChannelPlan {
  type?: ChannelType;
  /** The channel that this one is a thread of. */
  parent?: string;
  nsfw?: boolean;
  /** The page shows it, so that nobody takes the channel's oddity for a fault of their bot. */
  topic?: string;
  /** What it denies, by role. */
  deny?: Record<string, PermissionsString[]>;
}

export const CHANNELS: Record<string, ChannelPlan> = {
  general: {},
  bots: {},
  thread: { type: ChannelType.PublicThread, parent: 'bots' },
  archive: { topic: 'Moderators cannot manage messages here.', deny: { Moderator: ['ManageMessages'] } },
  plain: {
    topic: 'The bot cannot reply, embed, attach, read history or ping everyone here.',
    deny: { Bot: ['EmbedLinks', 'AttachFiles', 'ReadMessageHistory', 'MentionEveryone'] },
  },
  quiet: { topic: 'The bot cannot post here.', deny: { Bot: ['SendMessages'] } },
  lounge: { type: ChannelType.GuildVoice },
};

/** These take their IDs from a second series, so a new one goes here and shifts no ID that a test may name. */
export const MORE_CHANNELS: Record<string, ChannelPlan> = {
  adults: { topic: 'This channel is age-restricted.', nsfw: true },
};

/** Those of a server that the bot is invited to. */
export const NEW_CHANNELS: Record<string, ChannelPlan> = {
  welcome: {},
  games: { type: ChannelType.GuildVoice },
  music: { type: ChannelType.GuildVoice },
};
