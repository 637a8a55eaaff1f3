import { ChannelType } from 'discord.js';
import { memberOf } from '../discord/permissions';
import type { Server, World } from '../discord/world';
import { peopleOf } from './place';

/** The members of one server with their roles, and the channels of all. */
export function describeWorld(world: World, server: Server): string {
  const people = peopleOf(world).flatMap(({ id, username }) => {
    const member = memberOf(server, id);
    if (!member) return [];
    const facts = server.roles.filter((role) => member.roles.includes(role.id)).map((role) => `role ${role.name}`);
    if (member.nick) facts.push(`nickname ${member.nick}`);
    if (member.pending) facts.push('has not accepted the rules');
    if (server.voice.has(id)) facts.push(`in voice in #${server.voice.get(id)?.name}`);
    if (id === server.owner_id) facts.push('owns the server and the bot');
    return `  ${username.padEnd(7)} ${facts.join(', ') || 'no roles'}`;
  });
  const places = world.servers.map(({ name, channels }) => {
    const rooms = channels.filter(({ type }) => type !== ChannelType.GuildCategory);
    return `  ${name}: ${rooms.map((room) => `#${room.name}`).join(' ')}`;
  });
  return [...people, ...places].join('\n');
}
