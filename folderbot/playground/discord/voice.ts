// Voice states. Audio is not simulated.
import type { SimulatedDiscord } from './discord';
import { toVoiceState } from './server-payloads';
import type { Channel, Member, Server } from './world';

export function dispatchVoiceState(discord: SimulatedDiscord, server: Server, member: Member): void {
  discord.tell('VOICE_STATE_UPDATE', { guild_id: server.id, member, ...toVoiceState(server, member) });
}

/** Moves a member to a voice channel, or without one disconnects them. Returns whether anything changed. */
export function setVoiceChannel(discord: SimulatedDiscord, server: Server, member: Member, channel?: Channel): boolean {
  const { id } = member.user;
  if (server.voice.get(id) === channel) return false;
  if (channel) server.voice.set(id, channel);
  else server.voice.delete(id);
  dispatchVoiceState(discord, server, member);
  return true;
}

export function voiceMembersIn(server: Server, channel: Channel): Member[] {
  return server.members.filter(({ user }) => server.voice.get(user.id) === channel);
}
