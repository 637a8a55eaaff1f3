// Who is in which voice channel. There is no sound.
import type { SimulatedDiscord } from './discord';
import { toVoiceState } from './server-payloads';
import type { Channel, Member, Server } from './world';

export function announceVoice(discord: SimulatedDiscord, server: Server, member: Member): void {
  discord.tell('VOICE_STATE_UPDATE', { guild_id: server.id, member, ...toVoiceState(server, member) });
}

/** Puts someone in a voice channel, or with none takes them out. Gives whether that changed anything. */
export function setVoice(discord: SimulatedDiscord, server: Server, member: Member, channel?: Channel): boolean {
  const { id } = member.user;
  if (server.voice.get(id) === channel) return false;
  if (channel) server.voice.set(id, channel);
  else server.voice.delete(id);
  announceVoice(discord, server, member);
  return true;
}

export function membersIn(server: Server, channel: Channel): Member[] {
  return server.members.filter(({ user }) => server.voice.get(user.id) === channel);
}
