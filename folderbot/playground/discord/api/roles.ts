import { RESTJSONErrorCodes as Code, PermissionsBitField } from 'discord.js';
import type { SimulatedDiscord } from '../discord';
import { newId } from '../ids';
import { bits, list, shape, snowflake, text, whole, yesOrNo } from '../limits/shape';
import { found, permit, refuseUnless } from '../rules';
import { newRole, type Role, type Server } from '../world';
import { given, mustOutrank, type Routes, serverOf } from './route';

const MOST_ROLES = 250;
const color = whole(0, 0xffffff);
const roleRule = shape({
  name: text(0, 100),
  permissions: bits,
  color,
  colors: shape({ primary_color: color }),
  hoist: yesOrNo,
  mentionable: yesOrNo,
});

export const positionsRule = list(shape({ 'id!': snowflake, position: whole(0, 2 ** 31 - 1) }), 0, 1000);

const roleIn = ({ roles }: Server, id: string): Role =>
  found(
    roles.find((role) => role.id === id),
    Code.UnknownRole,
    'Role',
  );

/** A bot can hand out, or take away, only what it has itself. */
export function mustHold(discord: SimulatedDiscord, server: Server, held: bigint, wanted: bigint): void {
  const missing = new PermissionsBitField(wanted & ~held).toArray();
  permit(!(wanted & ~held), `the bot cannot grant or deny what it does not have itself: ${missing.join(', ')}.`);
  for (const permission of new PermissionsBitField(wanted).toArray()) discord.emit('permitted', permission, server);
}

function changed(discord: SimulatedDiscord, server: Server, role: Role, body: unknown): Role {
  const { world } = discord;
  roleRule(body, '');
  const { colors, color, icon, unicode_emoji } = Object(body);
  const boosted = icon || unicode_emoji || colors?.secondary_color;
  refuseUnless(
    !boosted,
    Code.ServerNeedsMoreBoostsToPerformThisAction,
    'This server needs more boosts for role icons and gradients.',
    403,
  );
  const primary_color = colors?.primary_color ?? color ?? role.color;
  const fields = given(body as Role, 'name', 'permissions', 'hoist', 'mentionable');
  const next = { ...role, ...fields, color: primary_color, colors: { primary_color } };
  mustHold(discord, server, world.permissions(server, world.bot), BigInt(next.permissions) & ~BigInt(role.permissions));
  return { ...next, name: role.id === server.id ? role.name : next.name || 'new role' };
}

/** Puts the roles in this order, and tells the bot of each one that moved. */
function arrange(discord: SimulatedDiscord, server: Server, roles: Role[]): void {
  const moved = roles.filter((role, position) => role.position !== position);
  server.roles = roles.map((role, position) => Object.assign(role, { position }));
  for (const role of moved) discord.tell('GUILD_ROLE_UPDATE', { guild_id: server.id, role });
}

export const roleRoutes: Routes = {
  'GET /guilds/*/roles': (discord, _, id) => serverOf(discord, id).roles,

  'GET /guilds/*/roles/member-counts'(discord, _, id) {
    const { roles, members } = serverOf(discord, id);
    return Object.fromEntries(
      roles.slice(1).map((role) => [role.id, members.filter((it) => it.roles.includes(role.id)).length]),
    );
  },

  'GET /guilds/*/roles/*': (discord, _, serverId, id) => roleIn(serverOf(discord, serverId), id),

  'POST /guilds/*/roles'(discord, { body }, id) {
    const server = serverOf(discord, id, 'ManageRoles');
    const [everyone, ...others] = server.roles;
    refuseUnless(
      server.roles.length < MOST_ROLES,
      Code.MaximumNumberOfGuildRolesReached,
      `Maximum number of server roles reached (${MOST_ROLES})`,
    );
    const role = changed(discord, server, newRole(newId(), 'new role', 1, everyone.permissions), body);
    arrange(discord, server, [everyone, role, ...others]);
    discord.did(`created the ${role.name} role`);
    discord.tell('GUILD_ROLE_CREATE', { guild_id: id, role });
    return role;
  },

  'PATCH /guilds/*/roles'(discord, { body }, id) {
    const server = serverOf(discord, id, 'ManageRoles');
    positionsRule(body, 'the roles');
    const wanted = new Map((body as Partial<Role>[]).map((it) => [roleIn(server, String(it.id)), it.position]));
    const placeOf = (role: Role) => (role.id === id ? -1 : (wanted.get(role) ?? role.position));
    const roles = server.roles.toSorted((a, b) => placeOf(a) - placeOf(b));
    for (const [position, role] of roles.entries()) {
      if (position !== role.position) mustOutrank(discord, server, Math.max(position, role.position));
    }
    discord.did('changed the order of the roles');
    arrange(discord, server, roles);
    return roles;
  },

  'PATCH /guilds/*/roles/*'(discord, { body }, serverId, id) {
    const server = serverOf(discord, serverId, 'ManageRoles');
    const role = roleIn(server, id);
    const { name } = role;
    mustOutrank(discord, server, role.position);
    Object.assign(role, changed(discord, server, role, body));
    discord.did(name === role.name ? `changed the ${name} role` : `renamed the ${name} role to ${role.name}`);
    discord.tell('GUILD_ROLE_UPDATE', { guild_id: serverId, role });
    discord.reviewChannels(server);
    return role;
  },

  'DELETE /guilds/*/roles/*'(discord, _, serverId, id) {
    const server = serverOf(discord, serverId, 'ManageRoles');
    const role = roleIn(server, id);
    mustOutrank(discord, server, role.position);
    refuseUnless(id !== serverId && !role.managed, Code.InvalidRole, `Invalid Role: ${role.name} cannot be deleted.`);
    for (const member of server.members) member.roles = member.roles.filter((other) => other !== id);
    for (const channel of server.channels.filter((it) => it.permission_overwrites?.some((each) => each.id === id))) {
      channel.permission_overwrites = channel.permission_overwrites?.filter((each) => each.id !== id);
      discord.announceChannel('CHANNEL_UPDATE', channel);
    }
    arrange(
      discord,
      server,
      server.roles.filter((other) => other !== role),
    );
    discord.did(`deleted the ${role.name} role`);
    discord.tell('GUILD_ROLE_DELETE', { guild_id: serverId, role_id: id });
    discord.reviewChannels(server);
  },
};
