// The bot moves, disconnects, mutes and deafens people. It joins no voice channel itself.
import { ChannelType, RESTJSONErrorCodes as Code } from 'discord.js';
import type { SimulatedDiscord } from '../discord';
import { shape, snowflake, yesOrNo } from '../limits/shape';
import { demand, found, refuseUnless } from '../rules';
import { toVoiceState } from '../server-payloads';
import { announceVoice, setVoice } from '../voice';
import type { Member, Server } from '../world';
import { channelOf, memberIn, needs, type Routes, serverOf, userOf } from './route';

export interface VoiceChanges {
  channel_id?: string | null;
  mute?: boolean;
  deaf?: boolean;
}

const changesRule = shape({ channel_id: snowflake, mute: yesOrNo, deaf: yesOrNo });

const SWITCHES = [
  { key: 'mute', permission: 'MuteMembers', verb: 'muted' },
  { key: 'deaf', permission: 'DeafenMembers', verb: 'deafened' },
] as const;

/** Checks the part of a member's changes that is about voice, and gives the way to make them. */
export function planVoice(discord: SimulatedDiscord, server: Server, member: Member, wanted: VoiceChanges): () => void {
  changesRule(wanted, '');
  const { id, username } = member.user;
  const from = server.voice.get(id);
  const to = wanted.channel_id ? channelOf(discord, wanted.channel_id, 'Connect', 'MoveMembers') : undefined;
  const switches = SWITCHES.filter(({ key }) => typeof wanted[key] === 'boolean');
  const isVoice = !to || (to.type === ChannelType.GuildVoice && to.guild_id === server.id);
  demand(isVoice, 'channel_id must be a voice channel of this server.');
  const problem = `Target user is not connected to voice: ${username} is in no voice channel.`;
  refuseUnless(from || (!to && switches.length === 0), Code.TargetUserIsNotConnectedToVoice, problem);
  if (from) needs(discord, from, ...switches.map(({ permission }) => permission));
  if (from && wanted.channel_id !== undefined) needs(discord, from, 'MoveMembers');

  return () => {
    for (const { key, verb } of switches) {
      member[key] = Boolean(wanted[key]);
      discord.did(`${member[key] ? '' : 'un'}${verb} ${username}`);
    }
    const moves = wanted.channel_id !== undefined && to !== from;
    if (moves) {
      discord.did(to ? `moved ${username} to #${to.name}` : `disconnected ${username} from #${from?.name}`);
      setVoice(discord, server, member, to);
    } else if (switches.length > 0) announceVoice(discord, server, member);
  };
}

export const voiceRoutes: Routes = {
  'GET /guilds/*/voice-states/*'(discord, _, serverId, id) {
    const server = serverOf(discord, serverId);
    const member = memberIn(server, userOf(discord, id).id);
    found(server.voice.get(member.user.id), Code.UnknownVoiceState, 'Voice State');
    return { guild_id: serverId, member, ...toVoiceState(server, member) };
  },
};
