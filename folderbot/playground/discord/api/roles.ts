import { RESTJSONErrorCodes as Code, PermissionsBitField } from 'discord.js';
import { assertPermitted, assertRequest, orNotFound } from '../api-errors';
import type { SimulatedDiscord } from '../discord';
import { newId } from '../ids';
import { array, boolean, integer, object, permissionBits, snowflake, string } from '../validation/schema';
import { newRole, type Role, type Server } from '../world';
import { assertBelowBot, getServer, pickDefined, type Routes } from './route';

interface RoleBody extends Partial<Omit<Role, 'colors'>> {
  colors?: { primary_color?: number; secondary_color?: number | null };
  icon?: string | null;
  unicode_emoji?: string | null;
}

const MAX_ROLES = 250;
const color = integer(0, 0xffffff);
const roleSchema = object({
  name: string(0, 100),
  permissions: permissionBits,
  color,
  colors: object({ primary_color: color }),
  hoist: boolean,
  mentionable: boolean,
});

export const positionsSchema = array(object({ 'id!': snowflake, position: integer(0, 2 ** 31 - 1) }), 0, 1000);

const getRole = ({ roles }: Server, id: string): Role =>
  orNotFound(
    roles.find((role) => role.id === id),
    Code.UnknownRole,
    'Role',
  );

/** A bot can grant or deny only the permissions that it has itself. */
export function assertCanGrant(
  discord: SimulatedDiscord,
  server: Server,
  botPermissions: bigint,
  requested: bigint,
): void {
  const missing = new PermissionsBitField(requested & ~botPermissions).toArray();
  assertPermitted(
    !(requested & ~botPermissions),
    `the bot cannot grant or deny what it does not have itself: ${missing.join(', ')}.`,
  );
  for (const permission of new PermissionsBitField(requested).toArray()) discord.emit('permitted', permission, server);
}

function editedRole(discord: SimulatedDiscord, server: Server, role: Role, body: RoleBody): Role {
  const { world } = discord;
  roleSchema(body, '');
  const { colors, color, icon, unicode_emoji } = body;
  const needsBoosts = icon || unicode_emoji || colors?.secondary_color;
  assertRequest(
    !needsBoosts,
    Code.ServerNeedsMoreBoostsToPerformThisAction,
    'This server needs more boosts for role icons and gradients.',
    403,
  );
  const primary_color = colors?.primary_color ?? color ?? role.color;
  const fields = pickDefined(body, 'name', 'permissions', 'hoist', 'mentionable');
  const next = { ...role, ...fields, color: primary_color, colors: { primary_color } };
  assertCanGrant(
    discord,
    server,
    world.permissions(server, world.bot),
    BigInt(next.permissions) & ~BigInt(role.permissions),
  );
  return { ...next, name: role.id === server.id ? role.name : next.name || 'new role' };
}

/** Stores the roles in this order, and dispatches an update for each role that moved. */
function reorderRoles(discord: SimulatedDiscord, server: Server, roles: Role[]): void {
  const moved = roles.filter((role, position) => role.position !== position);
  server.roles = roles.map((role, position) => Object.assign(role, { position }));
  for (const role of moved) discord.tell('GUILD_ROLE_UPDATE', { guild_id: server.id, role });
}

export const roleRoutes: Routes = {
  'GET /guilds/*/roles': (discord, _, id) => getServer(discord, id).roles,

  'GET /guilds/*/roles/member-counts'(discord, _, id) {
    const { roles, members } = getServer(discord, id);
    return Object.fromEntries(
      roles.slice(1).map((role) => [role.id, members.filter((it) => it.roles.includes(role.id)).length]),
    );
  },

  'GET /guilds/*/roles/*': (discord, _, serverId, id) => getRole(getServer(discord, serverId), id),

  'POST /guilds/*/roles'(discord, { body }, id) {
    const server = getServer(discord, id, 'ManageRoles');
    const [everyone, ...others] = server.roles;
    assertRequest(
      server.roles.length < MAX_ROLES,
      Code.MaximumNumberOfGuildRolesReached,
      `Maximum number of server roles reached (${MAX_ROLES})`,
    );
    const role = editedRole(discord, server, newRole(newId(), 'new role', 1, everyone.permissions), body);
    reorderRoles(discord, server, [everyone, role, ...others]);
    discord.did(`created the ${role.name} role`);
    discord.tell('GUILD_ROLE_CREATE', { guild_id: id, role });
    return role;
  },

  'PATCH /guilds/*/roles'(discord, { body }, id) {
    const server = getServer(discord, id, 'ManageRoles');
    positionsSchema(body, 'the roles');
    const requested = new Map((body as Partial<Role>[]).map((it) => [getRole(server, String(it.id)), it.position]));
    const positionOf = (role: Role) => (role.id === id ? -1 : (requested.get(role) ?? role.position));
    const roles = server.roles.toSorted((a, b) => positionOf(a) - positionOf(b));
    for (const [position, role] of roles.entries()) {
      if (position !== role.position) assertBelowBot(discord, server, Math.max(position, role.position));
    }
    discord.did('changed the order of the roles');
    reorderRoles(discord, server, roles);
    return roles;
  },

  'PATCH /guilds/*/roles/*'(discord, { body }, serverId, id) {
    const server = getServer(discord, serverId, 'ManageRoles');
    const role = getRole(server, id);
    const { name } = role;
    assertBelowBot(discord, server, role.position);
    Object.assign(role, editedRole(discord, server, role, body));
    discord.did(name === role.name ? `changed the ${name} role` : `renamed the ${name} role to ${role.name}`);
    discord.tell('GUILD_ROLE_UPDATE', { guild_id: serverId, role });
    discord.reviewChannels(server);
    return role;
  },

  'DELETE /guilds/*/roles/*'(discord, _, serverId, id) {
    const server = getServer(discord, serverId, 'ManageRoles');
    const role = getRole(server, id);
    assertBelowBot(discord, server, role.position);
    assertRequest(id !== serverId && !role.managed, Code.InvalidRole, `Invalid Role: ${role.name} cannot be deleted.`);
    for (const member of server.members) member.roles = member.roles.filter((other) => other !== id);
    for (const channel of server.channels.filter((it) => it.permission_overwrites?.some((each) => each.id === id))) {
      channel.permission_overwrites = channel.permission_overwrites?.filter((each) => each.id !== id);
      discord.announceChannel('CHANNEL_UPDATE', channel);
    }
    reorderRoles(
      discord,
      server,
      server.roles.filter((other) => other !== role),
    );
    discord.did(`deleted the ${role.name} role`);
    discord.tell('GUILD_ROLE_DELETE', { guild_id: serverId, role_id: id });
    discord.reviewChannels(server);
  },
};
