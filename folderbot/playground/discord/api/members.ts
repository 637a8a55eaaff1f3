import { PermissionFlagsBits as Bits, RESTJSONErrorCodes as Code, GatewayIntentBits } from 'discord.js';
import type { SimulatedDiscord } from '../discord';
import { all, also, list, shape, snowflake, text, time } from '../limits/shape';
import { announceMember, holdRole, removeMember } from '../membership';
import { rankOf } from '../permissions';
import { demand, found, notSimulated, permit, refuseUnless } from '../rules';
import { setVoice } from '../voice';
import type { Member, Role, Server } from '../world';
import { limitOf, memberIn, mustOutrank, pageOf, type Routes, serverOf, userOf } from './route';
import { planVoice, type VoiceChanges } from './voice';

const LONGEST_TIMEOUT = 28 * 86_400_000;

const changesRule = shape({
  nick: text(0, 32),
  roles: list(snowflake, 0, 250),
  communication_disabled_until: all(
    time,
    also<string>((until) => Date.parse(until) - Date.now() <= LONGEST_TIMEOUT, 'be at most 28 days away'),
  ),
});

export function searchMembers({ members }: Server, query: string, limit: number): Member[] {
  const starts = (name: string | null) => name?.toLowerCase().startsWith(query.toLowerCase());
  return members.filter(({ user, nick }) => starts(user.username) || starts(nick)).slice(0, limit);
}

export function mustListMembers({ intents }: SimulatedDiscord): void {
  const problem = 'Missing Access: that needs the GuildMembers intent.';
  refuseUnless(intents & GatewayIntentBits.GuildMembers, Code.MissingAccess, problem, 403);
}

function assignable(discord: SimulatedDiscord, server: Server, id: string): Role {
  const role = found(id !== server.id && server.roles.find((it) => it.id === id), Code.UnknownRole, 'Role');
  serverOf(discord, server.id, 'ManageRoles');
  mustOutrank(discord, server, role.position);
  permit(!role.managed, `the ${role.name} role belongs to a bot.`);
  return role;
}

function setRole(discord: SimulatedDiscord, member: Member, role: Role, held: boolean): void {
  const [{ username }, { name }] = [member.user, role];
  holdRole(member, role, held);
  discord.did(held ? `gave ${username} the ${name} role` : `took the ${name} role from ${username}`);
}

function roleRoute(held: boolean): Routes[string] {
  return (discord, _, serverId, id, roleId) => {
    const server = serverOf(discord, serverId);
    const member = memberIn(server, id);
    const changes = member.roles.includes(roleId) !== held;
    setRole(discord, member, assignable(discord, server, roleId), held);
    if (changes) announceMember(discord, server, member);
  };
}

export const memberRoutes: Routes = {
  'GET /guilds/*/members/search'(discord, { query }, id) {
    demand(query.get('query'), 'a search needs a query.');
    return searchMembers(serverOf(discord, id), query.get('query') ?? '', limitOf(query, 1, 1000));
  },

  'GET /guilds/*/members'(discord, { query }, id) {
    mustListMembers(discord);
    return pageOf(serverOf(discord, id).members, ({ user }) => user.id, query, limitOf(query, 1, 1000));
  },

  'GET /guilds/*/members/*': (discord, _, serverId, id) => memberIn(serverOf(discord, serverId), id),

  'PATCH /guilds/*/members/*'(discord, { body }, serverId, id) {
    const server = serverOf(discord, serverId);
    const member = memberIn(server, id === '@me' ? userOf(discord, id).id : id);
    const { user } = member;
    const {
      nick,
      roles,
      communication_disabled_until: until,
      channel_id,
      mute,
      deaf,
      ...others
    } = body as Partial<Member> & VoiceChanges;
    // discord.js leaves these of its own in the request, and Discord ignores them.
    const unknown = Object.keys(others).filter((key) => key !== 'reason' && key !== 'communicationDisabledUntil');
    if (unknown.length > 0) throw notSimulated(`changing a member's ${unknown.join(' or ')}`);
    changesRule(body, '');

    if (nick !== undefined) serverOf(discord, serverId, id === '@me' ? 'ChangeNickname' : 'ManageNicknames');
    if (until !== undefined) serverOf(discord, serverId, 'ModerateMembers');
    if (until !== undefined || (nick !== undefined && user !== discord.world.bot)) {
      mustOutrank(discord, server, rankOf(server, user.id));
    }
    permit(
      !until || !(discord.world.permissions(server, user) & Bits.Administrator),
      'an administrator cannot be timed out.',
    );
    const differs = (roleId: string) =>
      roleId !== server.id && roles?.includes(roleId) !== member.roles.includes(roleId);
    const toggled = [...new Set(roles ? [...member.roles, ...roles] : [])]
      .filter(differs)
      .map((it) => assignable(discord, server, it));
    const changeVoice = planVoice(discord, server, member, { channel_id, mute, deaf });

    for (const role of toggled) setRole(discord, member, role, !member.roles.includes(role.id));
    if (nick !== undefined) {
      member.nick = nick || null;
      discord.did(`set ${user.username}'s nickname to ${nick || 'nothing'}`);
    }
    if (until !== undefined) {
      member.communication_disabled_until = until;
      discord.did(until ? `timed ${user.username} out` : `ended ${user.username}'s timeout`);
    }
    if ([nick, roles, until].some((it) => it !== undefined)) announceMember(discord, server, member);
    changeVoice();
    if (until) setVoice(discord, server, member);
    return member;
  },

  'PUT /guilds/*/members/*/roles/*': roleRoute(true),
  'DELETE /guilds/*/members/*/roles/*': roleRoute(false),

  'DELETE /guilds/*/members/*'(discord, _, serverId, id) {
    const server = serverOf(discord, serverId, 'KickMembers');
    const member = memberIn(server, id);
    mustOutrank(discord, server, rankOf(server, id));
    discord.did(`kicked ${member.user.username}`);
    removeMember(discord, server, member);
  },
};
