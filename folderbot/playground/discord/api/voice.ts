// The bot moves, disconnects, mutes and deafens people. It joins no voice channel itself.
import { ChannelType, RESTJSONErrorCodes as Code } from 'discord.js';
import { assertFormBody, assertRequest, orNotFound } from '../api-errors';
import type { SimulatedDiscord } from '../discord';
import { toVoiceState } from '../server-payloads';
import { boolean, object, snowflake } from '../validation/schema';
import { dispatchVoiceState, setVoiceChannel } from '../voice';
import type { Member, Server } from '../world';
import { getChannel, getMember, getServer, getUser, type Routes, requirePermissions } from './route';

export interface VoiceChanges {
  channel_id?: string | null;
  mute?: boolean;
  deaf?: boolean;
}

const voiceChangesSchema = object({ channel_id: snowflake, mute: boolean, deaf: boolean });

const TOGGLES = [
  { key: 'mute', permission: 'MuteMembers', verb: 'muted' },
  { key: 'deaf', permission: 'DeafenMembers', verb: 'deafened' },
] as const;

/** Validates the voice fields of a member edit, and returns a function that applies them. */
export function prepareVoiceChanges(
  discord: SimulatedDiscord,
  server: Server,
  member: Member,
  requested: VoiceChanges,
): () => void {
  voiceChangesSchema(requested, '');
  const { id, username } = member.user;
  const from = server.voice.get(id);
  const to = requested.channel_id ? getChannel(discord, requested.channel_id, 'Connect', 'MoveMembers') : undefined;
  const toggles = TOGGLES.filter(({ key }) => typeof requested[key] === 'boolean');
  const isVoice = !to || (to.type === ChannelType.GuildVoice && to.guild_id === server.id);
  assertFormBody(isVoice, 'channel_id must be a voice channel of this server.');
  const problem = `Target user is not connected to voice: ${username} is in no voice channel.`;
  assertRequest(from || (!to && toggles.length === 0), Code.TargetUserIsNotConnectedToVoice, problem);
  if (from) requirePermissions(discord, from, ...toggles.map(({ permission }) => permission));
  if (from && requested.channel_id !== undefined) requirePermissions(discord, from, 'MoveMembers');

  return () => {
    for (const { key, verb } of toggles) {
      member[key] = Boolean(requested[key]);
      discord.did(`${member[key] ? '' : 'un'}${verb} ${username}`);
    }
    const moves = requested.channel_id !== undefined && to !== from;
    if (moves) {
      discord.did(to ? `moved ${username} to #${to.name}` : `disconnected ${username} from #${from?.name}`);
      setVoiceChannel(discord, server, member, to);
    } else if (toggles.length > 0) dispatchVoiceState(discord, server, member);
  };
}

export const voiceRoutes: Routes = {
  'GET /guilds/*/voice-states/*'(discord, _, serverId, id) {
    const server = getServer(discord, serverId);
    const member = getMember(server, getUser(discord, id).id);
    orNotFound(server.voice.get(member.user.id), Code.UnknownVoiceState, 'Voice State');
    return { guild_id: serverId, member, ...toVoiceState(server, member) };
  },
};
