import { PermissionFlagsBits as Bits, RESTJSONErrorCodes as Code, GatewayIntentBits } from 'discord.js';
import { assertFormBody, assertPermitted, assertRequest, notSimulated, orNotFound } from '../api-errors';
import type { SimulatedDiscord } from '../discord';
import { dispatchMemberUpdate, removeMember, setMemberRole } from '../membership';
import { highestRolePosition } from '../permissions';
import { allOf, array, isoTimestamp, object, refine, snowflake, string } from '../validation/schema';
import { setVoiceChannel } from '../voice';
import type { Member, Role, Server } from '../world';
import { assertBelowBot, getMember, getServer, getUser, paginate, parseLimit, type Routes } from './route';
import { prepareVoiceChanges, type VoiceChanges } from './voice';

const MAX_TIMEOUT = 28 * 86_400_000;

const memberEditSchema = object({
  nick: string(0, 32),
  roles: array(snowflake, 0, 250),
  communication_disabled_until: allOf(
    isoTimestamp,
    refine<string>((until) => Date.parse(until) - Date.now() <= MAX_TIMEOUT, 'be at most 28 days away'),
  ),
});

export function searchMembers({ members }: Server, query: string, limit: number): Member[] {
  const starts = (name: string | null) => name?.toLowerCase().startsWith(query.toLowerCase());
  return members.filter(({ user, nick }) => starts(user.username) || starts(nick)).slice(0, limit);
}

export function assertMembersIntent({ intents }: SimulatedDiscord): void {
  const problem = 'Missing Access: that needs the GuildMembers intent.';
  assertRequest(intents & GatewayIntentBits.GuildMembers, Code.MissingAccess, problem, 403);
}

function getAssignableRole(discord: SimulatedDiscord, server: Server, id: string): Role {
  const role = orNotFound(id !== server.id && server.roles.find((it) => it.id === id), Code.UnknownRole, 'Role');
  getServer(discord, server.id, 'ManageRoles');
  assertBelowBot(discord, server, role.position);
  assertPermitted(!role.managed, `the ${role.name} role belongs to a bot.`);
  return role;
}

function setRole(discord: SimulatedDiscord, member: Member, role: Role, hasRole: boolean): void {
  const [{ username }, { name }] = [member.user, role];
  setMemberRole(member, role, hasRole);
  discord.did(hasRole ? `gave ${username} the ${name} role` : `took the ${name} role from ${username}`);
}

function roleRoute(hasRole: boolean): Routes[string] {
  return (discord, _, serverId, id, roleId) => {
    const server = getServer(discord, serverId);
    const member = getMember(server, id);
    const isChange = member.roles.includes(roleId) !== hasRole;
    setRole(discord, member, getAssignableRole(discord, server, roleId), hasRole);
    if (isChange) dispatchMemberUpdate(discord, server, member);
  };
}

export const memberRoutes: Routes = {
  'GET /guilds/*/members/search'(discord, { query }, id) {
    assertFormBody(query.get('query'), 'a search needs a query.');
    return searchMembers(getServer(discord, id), query.get('query') ?? '', parseLimit(query, 1, 1000));
  },

  'GET /guilds/*/members'(discord, { query }, id) {
    assertMembersIntent(discord);
    return paginate(getServer(discord, id).members, ({ user }) => user.id, query, parseLimit(query, 1, 1000));
  },

  'GET /guilds/*/members/*': (discord, _, serverId, id) => getMember(getServer(discord, serverId), id),

  'PATCH /guilds/*/members/*'(discord, { body }, serverId, id) {
    const server = getServer(discord, serverId);
    const member = getMember(server, id === '@me' ? getUser(discord, id).id : id);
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
    // discord.js leaves these two of its own option names in the body, and Discord ignores them.
    const unknown = Object.keys(others).filter((key) => key !== 'reason' && key !== 'communicationDisabledUntil');
    if (unknown.length > 0) throw notSimulated(`changing a member's ${unknown.join(' or ')}`);
    memberEditSchema(body, '');

    if (nick !== undefined) getServer(discord, serverId, id === '@me' ? 'ChangeNickname' : 'ManageNicknames');
    if (until !== undefined) getServer(discord, serverId, 'ModerateMembers');
    if (until !== undefined || (nick !== undefined && user !== discord.world.bot)) {
      assertBelowBot(discord, server, highestRolePosition(server, user.id));
    }
    assertPermitted(
      !until || !(discord.world.permissions(server, user) & Bits.Administrator),
      'an administrator cannot be timed out.',
    );
    const differs = (roleId: string) =>
      roleId !== server.id && roles?.includes(roleId) !== member.roles.includes(roleId);
    const toggled = [...new Set(roles ? [...member.roles, ...roles] : [])]
      .filter(differs)
      .map((it) => getAssignableRole(discord, server, it));
    const changeVoice = prepareVoiceChanges(discord, server, member, { channel_id, mute, deaf });

    for (const role of toggled) setRole(discord, member, role, !member.roles.includes(role.id));
    if (nick !== undefined) {
      member.nick = nick || null;
      discord.did(`set ${user.username}'s nickname to ${nick || 'nothing'}`);
    }
    if (until !== undefined) {
      member.communication_disabled_until = until;
      discord.did(until ? `timed ${user.username} out` : `ended ${user.username}'s timeout`);
    }
    if ([nick, roles, until].some((it) => it !== undefined)) dispatchMemberUpdate(discord, server, member);
    changeVoice();
    if (until) setVoiceChannel(discord, server, member);
    return member;
  },

  'PUT /guilds/*/members/*/roles/*': roleRoute(true),
  'DELETE /guilds/*/members/*/roles/*': roleRoute(false),

  'DELETE /guilds/*/members/*'(discord, _, serverId, id) {
    const server = getServer(discord, serverId, 'KickMembers');
    const member = getMember(server, id);
    assertBelowBot(discord, server, highestRolePosition(server, id));
    discord.did(`kicked ${member.user.username}`);
    removeMember(discord, server, member);
  },
};
