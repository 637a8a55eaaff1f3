// A name that starts with _ marks a helper, which is not loaded as a command.
import { type Guild, type GuildMember, PermissionsBitField, type Role } from 'discord.js';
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

/** How the names of the staff's permissions start: ManageMessages, BanMembers and so on. */
const POWER = /^(Administrator|Manage|Kick|Ban|Moderate|Mute|Deafen|Move|Mention|Pin|ViewAuditLog)/;

/** Why this role must not go to just anyone: it has a power that @everyone lacks, in the server or in one channel. */
export function dangerOf({ id, name, guild, permissions }: Role): string | undefined {
  const inChannels = guild.channels.cache.map(
    (channel) => (!channel.isThread() && channel.permissionOverwrites.cache.get(id)?.allow) || 0n,
  );
  const extra = new PermissionsBitField([permissions, ...inChannels]).remove(guild.roles.everyone.permissions);
  const power = extra.toArray().find((permission) => POWER.test(permission));
  return power && `${plain(name)} is not for everyone: it has the ${power} permission.`;
}

/** Discord does not say what a role may do in a channel that the bot cannot see, so dangerOf() cannot vouch for those. */
export function blindSpotIn(guild: Guild): string | undefined {
  if (guild.channels.cache.every((channel) => channel.viewable)) return undefined;
  return 'I cannot check the channels that are hidden from me. Make sure that this gives nobody power there.';
}
