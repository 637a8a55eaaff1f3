// Seed data: the roles, users and channels that the simulation starts with. docs/simulated-discord.md lists the same.
import { ChannelType, type PermissionsString } from 'discord.js';

export const SEED_DATE = '2024-01-01T00:00:00.000Z';

const MODERATION: PermissionsString[] = [
  'ManageMessages',
  'ManageRoles',
  'ManageNicknames',
  'KickMembers',
  'BanMembers',
  'ModerateMembers',
];

/** Permissions by role name, lowest role first. The bot has every permission that a simulated route needs. */
export const SEED_ROLES: Record<string, PermissionsString[]> = {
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

/** Role names by username. `owner` owns both the servers and the bot's application. */
export const SEED_USERS: Record<string, string[]> = {
  alice: ['Math'],
  bob: [],
  carol: [],
  mod: ['Moderator'],
  admin: ['Admin'],
  owner: [],
  Folderbot: ['Bot'],
};

export interface ChannelSeed {
  type?: ChannelType;
  /** For a thread, the name of its parent channel. */
  parent?: string;
  nsfw?: boolean;
  /** Shown in the web playground, so that nobody mistakes the channel's restrictions for a bug in their bot. */
  topic?: string;
  /** Denied permissions, by role name. */
  deny?: Record<string, PermissionsString[]>;
}

export const SEED_CHANNELS: Record<string, ChannelSeed> = {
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

/** These take their IDs from a second sequence. Add new channels here, so that no ID that a test may name shifts. */
export const EXTRA_CHANNELS: Record<string, ChannelSeed> = {
  adults: { topic: 'This channel is age-restricted.', nsfw: true },
};

/** The channels of a server that the bot is invited to. */
export const NEW_SERVER_CHANNELS: Record<string, ChannelSeed> = {
  welcome: {},
  games: { type: ChannelType.GuildVoice },
  music: { type: ChannelType.GuildVoice },
};
