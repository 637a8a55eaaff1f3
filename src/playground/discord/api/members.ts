import { GatewayIntentBits } from 'discord.js';
import type { SimulatedDiscord } from '../discord';
import { demand, found, notSimulated, Rejection } from '../rules';
import { type Member, memberOf, type Server } from '../world';
import { needs, type Routes } from './route';

const serverOf = ({ world }: SimulatedDiscord, id: string): Server =>
  found(
    world.servers.find((server) => server.id === id),
    10004,
    'Guild',
  );
const userOf = ({ world }: SimulatedDiscord, id: string) =>
  found(
    world.users.find((user) => user.id === id),
    10013,
    'User',
  );
const memberIn = (server: Server, id: string): Member => found(memberOf(server, id), 10007, 'Member');

export function search({ members }: Server, query: string, limit: number): Member[] {
  const starts = (name: string | null) => name?.toLowerCase().startsWith(query.toLowerCase());
  return members.filter(({ user, nick }) => starts(user.username) || starts(nick)).slice(0, limit);
}

function rankOf(server: Server, userId: string): number {
  const held = server.roles.filter(({ id }) => memberOf(server, userId)?.roles.includes(id));
  return userId === server.owner_id ? Infinity : Math.max(0, ...held.map((role) => role.position));
}

function mustOutrank(discord: SimulatedDiscord, server: Server, rank: number): void {
  if (rank >= rankOf(server, discord.world.bot.id)) {
    throw new Rejection(403, 50013, "Missing Permissions: that is not below the bot's highest role.");
  }
}

/** Discord tells a bot about other members only if it has the GuildMembers intent. */
function report(
  discord: SimulatedDiscord,
  event: string,
  server: Server,
  member: Member | undefined,
  text: string,
): void {
  discord.emit('activity', { kind: 'did', text });
  if (member && (discord.intents & GatewayIntentBits.GuildMembers || member.user === discord.world.bot)) {
    discord.emit('dispatch', event, { guild_id: server.id, ...member });
  }
}

function setRole(discord: SimulatedDiscord, server: Server, member: Member, roleId: string, held: boolean): void {
  const role = found(
    server.roles.find(({ id }) => id === roleId && id !== server.id),
    10011,
    'Role',
  );
  needs(discord, 'ManageRoles', server);
  mustOutrank(discord, server, role.position);
  member.roles = [...member.roles.filter((id) => id !== roleId), ...(held ? [roleId] : [])];
  const { username } = member.user;
  report(
    discord,
    'GUILD_MEMBER_UPDATE',
    server,
    member,
    held ? `gave ${username} the ${role.name} role` : `took the ${role.name} role from ${username}`,
  );
}

function expel(discord: SimulatedDiscord, server: Server, userId: string, how: 'kicked' | 'banned'): void {
  const member = how === 'kicked' ? memberIn(server, userId) : memberOf(server, userId);
  needs(discord, how === 'kicked' ? 'KickMembers' : 'BanMembers', server);
  mustOutrank(discord, server, rankOf(server, userId));
  server.members = server.members.filter((other) => other !== member);
  report(discord, 'GUILD_MEMBER_REMOVE', server, member, `${how} ${userOf(discord, userId).username}`);
}

export const memberRoutes: Routes = {
  'GET /users/*': (discord, _, id) => userOf(discord, id),
  'POST /users/@me/channels': (discord, { body }) => discord.world.dmWith(userOf(discord, Object(body).recipient_id)),
  'GET /guilds/*/roles': (discord, _, id) => serverOf(discord, id).roles,

  'GET /guilds/*/members/search'(discord, { query }, id) {
    const limit = Number(query.get('limit') ?? 1);
    demand(query.get('query') && limit >= 1 && limit <= 1000, 'a search needs a query, and a limit from 1 to 1000.');
    return search(serverOf(discord, id), query.get('query') ?? '', limit);
  },

  'GET /guilds/*/members'(discord, { query }, id) {
    if (!(discord.intents & GatewayIntentBits.GuildMembers)) {
      throw new Rejection(403, 50001, 'Missing Access: that needs the GuildMembers intent.');
    }
    const later = serverOf(discord, id).members.filter(({ user }) => BigInt(user.id) > BigInt(query.get('after') ?? 0));
    return later.slice(0, Number(query.get('limit') ?? 1));
  },

  'GET /guilds/*/members/*': (discord, _, serverId, id) => memberIn(serverOf(discord, serverId), id),

  'PATCH /guilds/*/members/*'(discord, { body }, serverId, id) {
    const server = serverOf(discord, serverId);
    const member = memberIn(server, id === '@me' ? discord.world.bot.id : id);
    const {
      nick,
      roles,
      communication_disabled_until: until,

      ...others
    } = body as Partial<Member>;
    // discord.js leaves these of its own in the request, and Discord ignores them.
    const unknown = Object.keys(others).filter((key) => key !== 'reason' && key !== 'communicationDisabledUntil');
    if (unknown.length > 0) throw notSimulated(`changing a member's ${unknown.join(' or ')}`);
    if (id !== '@me' && (nick !== undefined || until !== undefined)) {
      needs(discord, nick === undefined ? 'ModerateMembers' : 'ManageNicknames', server);
      mustOutrank(discord, server, rankOf(server, id));
    }
    const change = (fields: Partial<Member>, text: string) =>
      report(discord, 'GUILD_MEMBER_UPDATE', server, Object.assign(member, fields), text);
    const { username } = member.user;
    demand([...(nick ?? '')].length <= 32, 'a nickname must be 32 or fewer in length.');
    demand(!until || Date.parse(until) - Date.now() <= 28 * 86_400_000, 'a timeout lasts 28 days at most.');
    if (nick !== undefined) change({ nick }, `set ${username}'s nickname to ${nick || 'nothing'}`);
    if (until !== undefined) {
      change({ communication_disabled_until: until }, until ? `timed ${username} out` : `ended ${username}'s timeout`);
    }
    for (const role of roles ? server.roles.slice(1) : []) {
      const wanted = Boolean(roles?.includes(role.id));
      if (wanted !== member.roles.includes(role.id)) setRole(discord, server, member, role.id, wanted);
    }
    return member;
  },

  'PUT /guilds/*/members/*/roles/*'(discord, _, serverId, id, roleId) {
    const server = serverOf(discord, serverId);
    setRole(discord, server, memberIn(server, id), roleId, true);
  },

  'DELETE /guilds/*/members/*/roles/*'(discord, _, serverId, id, roleId) {
    const server = serverOf(discord, serverId);
    setRole(discord, server, memberIn(server, id), roleId, false);
  },

  'DELETE /guilds/*/members/*': (discord, _, serverId, id) => expel(discord, serverOf(discord, serverId), id, 'kicked'),
  'PUT /guilds/*/bans/*': (discord, _, serverId, id) => expel(discord, serverOf(discord, serverId), id, 'banned'),
};
