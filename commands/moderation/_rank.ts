// A name that starts with _ marks a helper, which is not loaded as a command.
import type { GuildMember, Role } from 'discord.js';
import { plain } from '#command-base';

/** Why this member may not hand out this role. Discord checks the bot's rank, but not that of whoever told it to act. */
export function problemWith(role: Role, member: GuildMember): string | undefined {
  const name = plain(role.name);
  const outranks = member.id === role.guild.ownerId || member.roles.highest.comparePositionTo(role) > 0;
  if (role.managed || role.id === role.guild.id) return `Nobody can give or take ${name}: Discord manages it.`;
  if (!member.permissions.has('ManageRoles')) {
    return 'You need Manage Roles in the whole server, not only in this channel.';
  }
  if (!outranks) return `${name} is not below your highest role.`;
  return role.editable ? undefined : `${name} is not below my highest role. Move mine up in Server Settings > Roles.`;
}
