// Routes for a channel's permission overwrites.
import { PermissionFlagsBits as Bits, RESTJSONErrorCodes as Code, OverwriteType } from 'discord.js';
import { assertPermitted, assertRequest, orNotFound } from '../api-errors';
import type { SimulatedDiscord } from '../discord';
import type { Overwrite } from '../entities';
import { memberOf } from '../permissions';
import { array, object, oneOf, permissionBits, snowflake } from '../validation/schema';
import type { Channel, Server } from '../world';
import { assertCanGrant } from './roles';
import { assertInGuild, getChannel, getServer, type Routes } from './route';

const overwritesSchema = array(
  object({ 'id!': snowflake, 'type!': oneOf(0, 1), allow: permissionBits, deny: permissionBits }),
  0,
  1000,
);

/**
 * Validates the overwrites requested for `channel`, or for a new channel. The bot must have only the bits that change.
 */
export function readOverwrites(
  discord: SimulatedDiscord,
  server: Server,
  requested: unknown,
  channel?: Channel,
): Overwrite[] {
  const { world } = discord;
  overwritesSchema(requested, 'permission_overwrites');
  const old = channel?.permission_overwrites ?? [];
  const botIds = [server.id, world.bot.id, ...(memberOf(server, world.bot.id)?.roles ?? [])];
  const hasManageRolesOverwrite = old.some(({ id, allow }) => botIds.includes(id) && BigInt(allow) & Bits.ManageRoles);
  const botPermissions =
    world.permissions(server, world.bot) |
    world.permissions(server, world.bot, world.channels.get(channel?.parent_id ?? ''));

  return (requested as Overwrite[]).map(({ id, type, allow, deny }) => {
    const before = old.find((other) => other.id === id);
    const changedBits =
      (BigInt(allow ?? 0) ^ BigInt(before?.allow ?? 0)) | (BigInt(deny ?? 0) ^ BigInt(before?.deny ?? 0));
    if (!hasManageRolesOverwrite) {
      assertCanGrant(discord, server, botPermissions, changedBits);
      assertPermitted(
        !(changedBits & Bits.ManageRoles) || botPermissions & Bits.Administrator,
        'only an administrator can set ManageRoles in a channel.',
      );
    }
    return { id, type, allow: String(allow ?? 0), deny: String(deny ?? 0) };
  });
}

/** Dispatches a channel that the bot has created or edited, and emits `shutOut` if the bot cannot view it now. */
export function dispatchChannelChange(
  discord: SimulatedDiscord,
  event: 'CHANNEL_CREATE' | 'CHANNEL_UPDATE',
  channel: Channel,
): void {
  if (!discord.world.canView(discord.world.bot, channel)) discord.emit('shutOut', channel);
  discord.announceChannel(event, channel);
}

function nameOf(
  { world }: SimulatedDiscord,
  server: Server,
  { id, type }: Pick<Overwrite, 'id' | 'type'>,
): string | undefined {
  return type === OverwriteType.Role ? server.roles.find((role) => role.id === id)?.name : world.userById(id)?.username;
}

function getEditableOverwrites(discord: SimulatedDiscord, id: string): [Server, Channel, Overwrite[]] {
  const channel = getChannel(discord, id, 'ManageRoles');
  assertInGuild(channel);
  const { permission_overwrites: overwrites } = channel;
  assertRequest(overwrites, Code.CannotExecuteActionOnThisChannelType, 'A thread has no overwrites of its own.');
  return [getServer(discord, channel.guild_id ?? ''), channel, overwrites];
}

export const overwriteRoutes: Routes = {
  'PUT /channels/*/permissions/*'(discord, { body }, channelId, id) {
    const [server, channel, overwrites] = getEditableOverwrites(discord, channelId);
    const [overwrite] = readOverwrites(discord, server, [{ ...body, id }], channel);
    const name = orNotFound(nameOf(discord, server, overwrite), Code.UnknownPermissionOverwrite, 'Overwrite');
    channel.permission_overwrites = [...overwrites.filter((other) => other.id !== id), overwrite];
    discord.did(`set the permissions of ${name} in #${channel.name}`);
    dispatchChannelChange(discord, 'CHANNEL_UPDATE', channel);
  },

  'DELETE /channels/*/permissions/*'(discord, _, channelId, id) {
    const [server, channel, overwrites] = getEditableOverwrites(discord, channelId);
    const overwrite = overwrites.find((other) => other.id === id);
    if (!overwrite) return;
    channel.permission_overwrites = overwrites.filter((other) => other !== overwrite);
    discord.did(`reset the permissions of ${nameOf(discord, server, overwrite) ?? id} in #${channel.name}`);
    dispatchChannelChange(discord, 'CHANNEL_UPDATE', channel);
  },
};
