// What a channel allows or denies to one role or member.
import { PermissionFlagsBits as Bits, RESTJSONErrorCodes as Code, OverwriteType } from 'discord.js';
import type { SimulatedDiscord } from '../discord';
import { bits, list, oneOf, shape, snowflake } from '../limits/shape';
import { memberOf } from '../permissions';
import { found, permit, refuseUnless } from '../rules';
import type { Overwrite } from '../shapes';
import type { Channel, Server } from '../world';
import { mustHold } from './roles';
import { channelOf, mustBeInServer, type Routes, serverOf } from './route';

const overwritesRule = list(shape({ 'id!': snowflake, 'type!': oneOf(0, 1), allow: bits, deny: bits }), 0, 1000);

/** Reads the overwrites that the bot wants `channel`, or a new channel, to have. Only what changes must be the bot's to give. */
export function readOverwrites(
  discord: SimulatedDiscord,
  server: Server,
  wanted: unknown,
  channel?: Channel,
): Overwrite[] {
  const { world } = discord;
  overwritesRule(wanted, 'permission_overwrites');
  const old = channel?.permission_overwrites ?? [];
  const own = [server.id, world.bot.id, ...(memberOf(server, world.bot.id)?.roles ?? [])];
  const trusted = old.some(({ id, allow }) => own.includes(id) && BigInt(allow) & Bits.ManageRoles);
  const held =
    world.permissions(server, world.bot) |
    world.permissions(server, world.bot, world.channels.get(channel?.parent_id ?? ''));

  return (wanted as Overwrite[]).map(({ id, type, allow, deny }) => {
    const before = old.find((other) => other.id === id);
    const touched = (BigInt(allow ?? 0) ^ BigInt(before?.allow ?? 0)) | (BigInt(deny ?? 0) ^ BigInt(before?.deny ?? 0));
    if (!trusted) {
      mustHold(discord, server, held, touched);
      permit(
        !(touched & Bits.ManageRoles) || held & Bits.Administrator,
        'only an administrator can set ManageRoles in a channel.',
      );
    }
    return { id, type, allow: String(allow ?? 0), deny: String(deny ?? 0) };
  });
}

/** For a channel that the bot has just made or changed. */
export function announceChange(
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

function placeOf(discord: SimulatedDiscord, id: string): [Server, Channel, Overwrite[]] {
  const channel = channelOf(discord, id, 'ManageRoles');
  mustBeInServer(channel);
  const { permission_overwrites: overwrites } = channel;
  refuseUnless(overwrites, Code.CannotExecuteActionOnThisChannelType, 'A thread has no overwrites of its own.');
  return [serverOf(discord, channel.guild_id ?? ''), channel, overwrites];
}

export const overwriteRoutes: Routes = {
  'PUT /channels/*/permissions/*'(discord, { body }, channelId, id) {
    const [server, channel, overwrites] = placeOf(discord, channelId);
    const [overwrite] = readOverwrites(discord, server, [{ ...Object(body), id }], channel);
    const name = found(nameOf(discord, server, overwrite), Code.UnknownPermissionOverwrite, 'Overwrite');
    channel.permission_overwrites = [...overwrites.filter((other) => other.id !== id), overwrite];
    discord.did(`set the permissions of ${name} in #${channel.name}`);
    announceChange(discord, 'CHANNEL_UPDATE', channel);
  },

  'DELETE /channels/*/permissions/*'(discord, _, channelId, id) {
    const [server, channel, overwrites] = placeOf(discord, channelId);
    const overwrite = overwrites.find((other) => other.id === id);
    if (!overwrite) return;
    channel.permission_overwrites = overwrites.filter((other) => other !== overwrite);
    discord.did(`reset the permissions of ${nameOf(discord, server, overwrite) ?? id} in #${channel.name}`);
    announceChange(discord, 'CHANNEL_UPDATE', channel);
  },
};
