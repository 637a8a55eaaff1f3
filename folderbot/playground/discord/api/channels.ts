import { ChannelType, RESTJSONErrorCodes as Code } from 'discord.js';
import type { SimulatedDiscord } from '../discord';
import { newId } from '../ids';
import { shape, snowflake, text, whole, yesOrNo } from '../limits/shape';
import { demand, notSimulated, refuseUnless } from '../rules';
import { isHidden, toChannel } from '../server-payloads';
import { membersIn, setVoice } from '../voice';
import type { Channel, Server } from '../world';
import { announceChange, readOverwrites } from './overwrites';
import { positionsRule } from './roles';
import { channelOf, given, mustBeInServer, needs, type Routes, serverOf } from './route';
import { editThread } from './threads';

const MOST_CHANNELS = 500;
const MOST_IN_CATEGORY = 50;
const KINDS = [ChannelType.GuildText, ChannelType.GuildVoice, ChannelType.GuildCategory];

const channelRule = shape({
  name: text(1, 100),
  topic: text(0, 1024),
  nsfw: yesOrNo,
  rate_limit_per_user: whole(0, 21_600),
  position: whole(0, 2 ** 31 - 1),
  parent_id: snowflake,
  bitrate: whole(8000, 96_000),
  user_limit: whole(0, 99),
});

type Changes = Partial<Channel> & { bitrate?: number };

const titleOf = ({ name, type }: Channel): string =>
  type === ChannelType.GuildCategory ? `the category ${name}` : `#${name}`;

/** The fields that a request would set on a channel of this type. */
function readChanges(server: Server, { id, type }: Pick<Channel, 'id' | 'type'>, body: Changes): Changes {
  channelRule(body, '');
  const changes: Changes = given(body, 'name', 'nsfw', 'rate_limit_per_user', 'position', 'bitrate', 'user_limit');
  demand(changes.name?.trim() !== '', 'name cannot be blank.');
  // Discord's text channels have neither capitals nor spaces in their names.
  if (changes.name && type === ChannelType.GuildText)
    changes.name = changes.name.trim().toLowerCase().replace(/\s+/g, '-');
  if (body.topic !== undefined) changes.topic = body.topic;
  if (body.parent_id !== undefined) changes.parent_id = body.parent_id;
  if (body.parent_id) {
    const parent = server.channels.find((other) => other.id === body.parent_id);
    demand(parent?.type === ChannelType.GuildCategory, 'parent_id must be a category of this server.');
    demand(type !== ChannelType.GuildCategory, 'a category cannot be inside another.');
    const siblings = server.channels.filter((other) => other.parent_id === parent.id && other.id !== id);
    demand(siblings.length < MOST_IN_CATEGORY, `a category takes ${MOST_IN_CATEGORY} channels at most.`);
  }
  return changes;
}

function overwritesOf({ world }: SimulatedDiscord, categoryId?: string | null): Channel['permission_overwrites'] {
  return world.channels.get(categoryId ?? '')?.permission_overwrites ?? [];
}

function drop(discord: SimulatedDiscord, server: Server, channel: Channel): void {
  for (const child of server.channels.filter(({ parent_id }) => parent_id === channel.id)) {
    if (child.thread_metadata) drop(discord, server, child);
    else discord.announceChannel('CHANNEL_UPDATE', Object.assign(child, { parent_id: null }));
  }
  for (const member of membersIn(server, channel)) setVoice(discord, server, member);
  for (const post of discord.postsIn(channel)) discord.posts.delete(post.id);
  for (const [userId, form] of discord.forms) if (form.channel === channel) discord.forms.delete(userId);
  server.channels = server.channels.filter((other) => other !== channel);
  discord.world.channels.delete(channel.id);
  if (server.system_channel_id === channel.id) server.system_channel_id = null;
  discord.tell(channel.thread_metadata ? 'THREAD_DELETE' : 'CHANNEL_DELETE', toChannel(discord.world, channel));
}

export const channelRoutes: Routes = {
  'GET /channels/*': (discord, _, id) => toChannel(discord.world, channelOf(discord, id)),
  'GET /guilds/*/channels': (discord, _, id) =>
    serverOf(discord, id).channels.filter((it) => !it.thread_metadata && !isHidden(discord.world, it)),

  'POST /guilds/*/channels'(discord, { body }, serverId) {
    const server = serverOf(discord, serverId, 'ManageChannels');
    const wanted = body as Changes;
    const [id, type] = [newId(), wanted.type ?? ChannelType.GuildText];
    if (!KINDS.includes(type)) throw notSimulated('announcement, stage, forum or media channels');
    const count = server.channels.filter((it) => !it.thread_metadata).length;
    refuseUnless(
      count < MOST_CHANNELS,
      Code.MaximumNumberOfGuildChannelsReached,
      `Maximum number of server channels reached (${MOST_CHANNELS})`,
    );
    const { name, ...changes } = readChanges(server, { id, type }, wanted);
    demand(name, 'name is required.');
    const permission_overwrites = wanted.permission_overwrites
      ? readOverwrites(discord, server, wanted.permission_overwrites)
      : overwritesOf(discord, changes.parent_id);

    const channel = discord.world.addChannel(server, { ...changes, id, type, name, permission_overwrites });
    discord.did(`created ${titleOf(channel)}`);
    announceChange(discord, 'CHANNEL_CREATE', channel);
    return channel;
  },

  'PATCH /guilds/*/channels'(discord, { body }, serverId) {
    const server = serverOf(discord, serverId, 'ManageChannels');
    positionsRule(body, 'the channels');
    const moves = (body as (Changes & { lock_permissions?: boolean })[]).map(
      ({ id, position, parent_id, lock_permissions }) => {
        const channel = server.channels.find((other) => other.id === id);
        demand(channel, `${id} is no channel of this server.`);
        const synced = lock_permissions && parent_id && { permission_overwrites: overwritesOf(discord, parent_id) };
        return { channel, changes: { ...readChanges(server, channel, { position, parent_id }), ...synced } };
      },
    );
    discord.did('changed the order of the channels');
    for (const { channel, changes } of moves)
      discord.announceChannel('CHANNEL_UPDATE', Object.assign(channel, changes));
  },

  'PATCH /channels/*'(discord, { body }, id) {
    const channel = channelOf(discord, id);
    mustBeInServer(channel);
    if (channel.thread_metadata) return editThread(discord, channel, body);
    const [server, wanted, title] = [serverOf(discord, channel.guild_id ?? ''), body as Changes, titleOf(channel)];
    needs(discord, channel, 'ManageChannels');
    if ((wanted.type ?? channel.type) !== channel.type) throw notSimulated("changing a channel's type");
    const changes = readChanges(server, channel, wanted);
    if (wanted.permission_overwrites) {
      needs(discord, channel, 'ManageRoles');
      changes.permission_overwrites = readOverwrites(discord, server, wanted.permission_overwrites, channel);
    }
    Object.assign(channel, changes);
    discord.did(title === titleOf(channel) ? `changed ${title}` : `renamed ${title} to ${titleOf(channel)}`);
    announceChange(discord, 'CHANNEL_UPDATE', channel);
    return channel;
  },

  'DELETE /channels/*'(discord, _, id) {
    const channel = channelOf(discord, id);
    const server = discord.world.serverOf(channel);
    // To delete a DM only closes it, and the next message opens it again.
    if (!server) return channel;
    needs(discord, channel, channel.thread_metadata ? 'ManageThreads' : 'ManageChannels');
    drop(discord, server, channel);
    discord.did(`deleted ${titleOf(channel)}`);
    return toChannel(discord.world, channel);
  },
};
