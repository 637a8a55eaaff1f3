import { ChannelType, RESTJSONErrorCodes as Code } from 'discord.js';
import { assertFormBody, assertRequest, notSimulated } from '../api-errors';
import type { SimulatedDiscord } from '../discord';
import { newId } from '../ids';
import { isObfuscated, toChannel } from '../server-payloads';
import { boolean, integer, object, snowflake, string } from '../validation/schema';
import { setVoiceChannel, voiceMembersIn } from '../voice';
import type { Channel, Server } from '../world';
import { dispatchChannelChange, readOverwrites } from './overwrites';
import { positionsSchema } from './roles';
import { assertInGuild, getChannel, getServer, pickDefined, type Routes, requirePermissions } from './route';
import { editThread } from './threads';

const MAX_CHANNELS = 500;
const MAX_CHANNELS_PER_CATEGORY = 50;
const SIMULATED_TYPES = [ChannelType.GuildText, ChannelType.GuildVoice, ChannelType.GuildCategory];

const channelSchema = object({
  name: string(1, 100),
  topic: string(0, 1024),
  nsfw: boolean,
  rate_limit_per_user: integer(0, 21_600),
  position: integer(0, 2 ** 31 - 1),
  parent_id: snowflake,
  bitrate: integer(8000, 96_000),
  user_limit: integer(0, 99),
});

type Changes = Partial<Channel> & { bitrate?: number };

const titleOf = ({ name, type }: Channel): string =>
  type === ChannelType.GuildCategory ? `the category ${name}` : `#${name}`;

/** The fields that a request would set on a channel of this type. */
function readChanges(server: Server, { id, type }: Pick<Channel, 'id' | 'type'>, body: Changes): Changes {
  channelSchema(body, '');
  const changes: Changes = pickDefined(
    body,
    'name',
    'nsfw',
    'rate_limit_per_user',
    'position',
    'bitrate',
    'user_limit',
  );
  assertFormBody(changes.name?.trim() !== '', 'name cannot be blank.');
  // Discord's text channels have neither capitals nor spaces in their names.
  if (changes.name && type === ChannelType.GuildText)
    changes.name = changes.name.trim().toLowerCase().replace(/\s+/g, '-');
  if (body.topic !== undefined) changes.topic = body.topic;
  if (body.parent_id !== undefined) changes.parent_id = body.parent_id;
  if (body.parent_id) {
    const parent = server.channels.find((other) => other.id === body.parent_id);
    assertFormBody(parent?.type === ChannelType.GuildCategory, 'parent_id must be a category of this server.');
    assertFormBody(type !== ChannelType.GuildCategory, 'a category cannot be inside another.');
    const siblings = server.channels.filter((other) => other.parent_id === parent.id && other.id !== id);
    assertFormBody(
      siblings.length < MAX_CHANNELS_PER_CATEGORY,
      `a category takes ${MAX_CHANNELS_PER_CATEGORY} channels at most.`,
    );
  }
  return changes;
}

function overwritesOf({ world }: SimulatedDiscord, categoryId?: string | null): Channel['permission_overwrites'] {
  return world.channels.get(categoryId ?? '')?.permission_overwrites ?? [];
}

function deleteChannel(discord: SimulatedDiscord, server: Server, channel: Channel): void {
  for (const child of server.channels.filter(({ parent_id }) => parent_id === channel.id)) {
    if (child.thread_metadata) deleteChannel(discord, server, child);
    else discord.announceChannel('CHANNEL_UPDATE', Object.assign(child, { parent_id: null }));
  }
  for (const member of voiceMembersIn(server, channel)) setVoiceChannel(discord, server, member);
  for (const post of discord.postsIn(channel)) discord.posts.delete(post.id);
  for (const [userId, form] of discord.forms) if (form.channel === channel) discord.forms.delete(userId);
  server.channels = server.channels.filter((other) => other !== channel);
  discord.world.channels.delete(channel.id);
  if (server.system_channel_id === channel.id) server.system_channel_id = null;
  discord.tell(channel.thread_metadata ? 'THREAD_DELETE' : 'CHANNEL_DELETE', toChannel(discord.world, channel));
}

export const channelRoutes: Routes = {
  'GET /channels/*': (discord, _, id) => toChannel(discord.world, getChannel(discord, id)),
  'GET /guilds/*/channels': (discord, _, id) =>
    getServer(discord, id).channels.filter((it) => !it.thread_metadata && !isObfuscated(discord.world, it)),

  'POST /guilds/*/channels'(discord, { body }, serverId) {
    const server = getServer(discord, serverId, 'ManageChannels');
    const requested = body as Changes;
    const [id, type] = [newId(), requested.type ?? ChannelType.GuildText];
    if (!SIMULATED_TYPES.includes(type)) throw notSimulated('announcement, stage, forum or media channels');
    const count = server.channels.filter((it) => !it.thread_metadata).length;
    assertRequest(
      count < MAX_CHANNELS,
      Code.MaximumNumberOfGuildChannelsReached,
      `Maximum number of server channels reached (${MAX_CHANNELS})`,
    );
    const { name, ...changes } = readChanges(server, { id, type }, requested);
    assertFormBody(name, 'name is required.');
    const permission_overwrites = requested.permission_overwrites
      ? readOverwrites(discord, server, requested.permission_overwrites)
      : overwritesOf(discord, changes.parent_id);

    const channel = discord.world.addChannel(server, { ...changes, id, type, name, permission_overwrites });
    discord.did(`created ${titleOf(channel)}`);
    dispatchChannelChange(discord, 'CHANNEL_CREATE', channel);
    return channel;
  },

  'PATCH /guilds/*/channels'(discord, { body }, serverId) {
    const server = getServer(discord, serverId, 'ManageChannels');
    positionsSchema(body, 'the channels');
    const moves = (body as (Changes & { lock_permissions?: boolean })[]).map(
      ({ id, position, parent_id, lock_permissions }) => {
        const channel = server.channels.find((other) => other.id === id);
        assertFormBody(channel, `${id} is no channel of this server.`);
        const synced = lock_permissions && parent_id && { permission_overwrites: overwritesOf(discord, parent_id) };
        return { channel, changes: { ...readChanges(server, channel, { position, parent_id }), ...synced } };
      },
    );
    discord.did('changed the order of the channels');
    for (const { channel, changes } of moves)
      discord.announceChannel('CHANNEL_UPDATE', Object.assign(channel, changes));
  },

  'PATCH /channels/*'(discord, { body }, id) {
    const channel = getChannel(discord, id);
    assertInGuild(channel);
    if (channel.thread_metadata) return editThread(discord, channel, body);
    const [server, requested, title] = [getServer(discord, channel.guild_id ?? ''), body as Changes, titleOf(channel)];
    requirePermissions(discord, channel, 'ManageChannels');
    if ((requested.type ?? channel.type) !== channel.type) throw notSimulated("changing a channel's type");
    const changes = readChanges(server, channel, requested);
    if (requested.permission_overwrites) {
      requirePermissions(discord, channel, 'ManageRoles');
      changes.permission_overwrites = readOverwrites(discord, server, requested.permission_overwrites, channel);
    }
    Object.assign(channel, changes);
    discord.did(title === titleOf(channel) ? `changed ${title}` : `renamed ${title} to ${titleOf(channel)}`);
    dispatchChannelChange(discord, 'CHANNEL_UPDATE', channel);
    return channel;
  },

  'DELETE /channels/*'(discord, _, id) {
    const channel = getChannel(discord, id);
    const server = discord.world.serverOf(channel);
    // To delete a DM only closes it, and the next message opens it again.
    if (!server) return channel;
    requirePermissions(discord, channel, channel.thread_metadata ? 'ManageThreads' : 'ManageChannels');
    deleteChannel(discord, server, channel);
    discord.did(`deleted ${titleOf(channel)}`);
    return toChannel(discord.world, channel);
  },
};
