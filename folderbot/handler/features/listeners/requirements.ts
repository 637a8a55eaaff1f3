// Discord sends an event only with its intent, and discord.js drops one about something uncached without its partials.
import type { GatewayIntentsString, PermissionsString } from 'discord.js';
import type { Config } from '../../basics/types/config';

/** The intents that have a switch in the Developer Portal, and its name there. */
export const PRIVILEGED: Partial<Record<string, string>> = {
  MessageContent: 'Message Content Intent',
  GuildMembers: 'Server Members Intent',
  GuildPresences: 'Presence Intent',
};

/** The intents and partials that each event needs, beyond those for commands. */
const REQUIREMENTS: [RegExp, GatewayIntentsString[], Config['partials']?][] = [
  [/^messageReaction/, ['GuildMessageReactions', 'DirectMessageReactions'], ['Message', 'Reaction', 'User']],
  [/^messagePollVote/, ['GuildMessagePolls', 'DirectMessagePolls'], ['Message', 'Poll', 'PollAnswer']],
  [/^guildMemberRemove$/, ['GuildMembers'], ['GuildMember']],
  [/^(guildMember(Add|Update)|threadMembersUpdate)$/, ['GuildMembers']],
  [/^presenceUpdate$/, ['GuildPresences']],
  [/^(guildBan|guildAuditLog)/, ['GuildModeration']],
  [/^(emoji|sticker)(Create|Update|Delete)$|^guildSoundboard/, ['GuildExpressions']],
  [/^guildIntegrationsUpdate$/, ['GuildIntegrations']],
  [/^webhooks?Update$/, ['GuildWebhooks']],
  [/^invite(Create|Delete)$/, ['GuildInvites']],
  [/^voice(StateUpdate|ChannelEffectSend)$/, ['GuildVoiceStates']],
  [/^typingStart$/, ['GuildMessageTyping', 'DirectMessageTyping']],
  [/^guildScheduledEventUser/, ['GuildScheduledEvents'], ['User']],
  [/^guildScheduledEvent/, ['GuildScheduledEvents']],
  [/^autoModerationRule/, ['AutoModerationConfiguration']],
  [/^autoModerationActionExecution$/, ['AutoModerationExecution']],
];

/** Some events also need a permission. Bans come with BanMembers too, but listening is no reason to ask for that. */
const REQUIRED_PERMISSIONS: [RegExp, PermissionsString][] = [
  [/^(guildBan|guildAuditLog)/, 'ViewAuditLog'],
  [/^invite(Create|Delete)$/, 'ManageChannels'],
  [/^autoModeration/, 'ManageGuild'],
];

export function requirementsOf(
  event: string,
): Pick<Config, 'intents' | 'partials'> & { permission?: PermissionsString } {
  const [, intents = [], partials = []] = REQUIREMENTS.find(([pattern]) => pattern.test(event)) ?? [];
  return { intents, partials, permission: REQUIRED_PERMISSIONS.find(([pattern]) => pattern.test(event))?.[1] };
}
