import type { PermissionFlagsBits } from 'discord.js';
import type { Draft, Post, SimulatedDiscord } from '../discord';
import { demand, found, notSimulated, Rejection } from '../rules';
import type { Channel } from '../world';
import { needs, type Routes } from './route';

function channelOf(
  discord: SimulatedDiscord,
  id: string,
  ...permissions: (keyof typeof PermissionFlagsBits)[]
): Channel {
  const channel = found(discord.world.channels.get(id), 10003, 'Channel');
  for (const permission of permissions) needs(discord, permission, discord.world.serverOf(channel), channel);
  return channel;
}

/** A private answer cannot be reached through its channel. */
function postOf(discord: SimulatedDiscord, channelId: string, id: string): Post {
  const post = discord.posts.get(id);
  return found(post?.channel.id === channelId && !post.private && post, 10008, 'Message');
}

function act(discord: SimulatedDiscord, text: string): void {
  discord.emit('activity', { kind: 'did', text });
}

export const messageRoutes: Routes = {
  'GET /channels/*': (discord, _, id) => channelOf(discord, id),
  'POST /channels/*/typing': (discord, _, id) => void channelOf(discord, id),

  'POST /channels/*/messages'(discord, { body, files }, id) {
    const draft = body as Draft;
    const channel = channelOf(
      discord,
      id,
      channelOf(discord, id).thread_metadata ? 'SendMessagesInThreads' : 'SendMessages',
    );
    if (draft.poll) throw notSimulated('polls');
    if (draft.embeds?.length) channelOf(discord, id, 'EmbedLinks');
    if (files.length > 0) channelOf(discord, id, 'AttachFiles');
    const reference = draft.message_reference;
    if (reference) channelOf(discord, id, 'ReadMessageHistory');
    demand(
      !reference || reference.fail_if_not_exists === false || discord.posts.has(reference.message_id),
      'unknown message.',
    );
    return discord.write(discord.newPost(discord.world.bot, channel), draft, files);
  },

  'GET /channels/*/messages'(discord, { query }, id) {
    const channel = channelOf(discord, id, 'ReadMessageHistory');
    const limit = Number(query.get('limit') ?? 50);
    demand(limit >= 1 && limit <= 100, 'limit must be from 1 to 100.');
    if (query.has('around') || query.has('after')) throw notSimulated('fetching messages around or after another');
    const before = BigInt(query.get('before') ?? 2n ** 64n);
    const history = [...discord.posts.values()].filter(
      (post) => post.channel === channel && !post.private && BigInt(post.id) < before,
    );
    return history
      .reverse()
      .slice(0, limit)
      .map((post) => discord.toMessage(post));
  },

  'GET /channels/*/messages/*'(discord, _, channelId, id) {
    if (id === 'pins') throw notSimulated('the list of pins');
    channelOf(discord, channelId, 'ReadMessageHistory');
    return discord.toMessage(postOf(discord, channelId, id));
  },

  'PATCH /channels/*/messages/*'(discord, { body, files }, channelId, id) {
    const post = postOf(discord, channelId, id);
    if (post.author !== discord.world.bot) {
      throw new Rejection(403, 50005, 'Cannot edit a message authored by another user');
    }
    return discord.write(post, body as Draft, files);
  },

  'DELETE /channels/*/messages/*'(discord, _, channelId, id) {
    const post = postOf(discord, channelId, id);
    if (post.author !== discord.world.bot) {
      if (!post.channel.guild_id) throw new Rejection(403, 50003, 'Cannot execute action on a DM channel');
      channelOf(discord, channelId, 'ManageMessages');
    }
    discord.remove(post);
  },

  'POST /channels/*/messages/bulk-delete'(discord, { body }, id) {
    const { messages } = body as { messages: string[] };
    channelOf(discord, id, 'ManageMessages');
    demand(messages.length >= 2 && messages.length <= 100, 'bulk delete takes 2 to 100 messages.');
    for (const post of messages.flatMap((messageId) => discord.posts.get(messageId) ?? [])) discord.remove(post);
  },

  'PUT /channels/*/messages/*/reactions/*/@me'(discord, _, channelId, id, emoji) {
    const post = postOf(discord, channelId, id);
    const server = discord.world.serverOf(channelOf(discord, channelId, 'AddReactions', 'ReadMessageHistory'));
    const own = server?.emojis.find((candidate) => emoji.endsWith(`:${candidate.id}`));
    if (!own && !/\p{RGI_Emoji}|\p{Extended_Pictographic}|\p{Regional_Indicator}/v.test(emoji)) {
      throw new Rejection(400, 10014, 'Unknown Emoji');
    }
    act(discord, `reacted with ${own ? `:${own.name}:` : emoji} to ${post.author.username}'s message`);
  },

  'DELETE /channels/*/messages/*/reactions/*/@me'(discord, _, channelId, id, emoji) {
    act(discord, `took back its ${emoji} on ${postOf(discord, channelId, id).author.username}'s message`);
  },
};
