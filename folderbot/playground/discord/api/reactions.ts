import { RESTJSONErrorCodes as Code } from 'discord.js';
import { assertRequest } from '../api-errors';
import type { SimulatedDiscord } from '../discord';
import { emojiName, findEmoji } from '../emoji';
import type { Emoji, Post } from '../post';
import { findReaction, MAX_REACTIONS, setReaction } from '../reactions';
import {
  assertInGuild,
  assertThreadActive,
  getPost,
  getUser,
  paginate,
  parseLimit,
  type Routes,
  requirePermissions,
} from './route';

function getEmoji({ world }: SimulatedDiscord, text: string): Emoji {
  const emoji = findEmoji(world, text);
  assertRequest(emoji, Code.UnknownEmoji, "Unknown Emoji: a reaction is one emoji, such as 👍, or a server's own.");
  return emoji;
}

function getPostToModerate(discord: SimulatedDiscord, channelId: string, id: string): Post {
  const post = getPost(discord, channelId, id, 'ManageMessages');
  assertInGuild(post.channel);
  assertThreadActive(post.channel);
  return post;
}

export const describePost = ({ author }: Post): string => `${author.username}'s message`;

export const reactionRoutes: Routes = {
  'PUT /channels/*/messages/*/reactions/*/@me'(discord, _, channelId, id, text) {
    const { world } = discord;
    const post = getPost(discord, channelId, id, 'ReadMessageHistory');
    const emoji = getEmoji(discord, text);
    assertThreadActive(post.channel);
    if (!findReaction(post, emoji)) {
      const isLocal = !emoji.id || world.serverOf(post.channel)?.emojis.some((it) => it.id === emoji.id);
      requirePermissions(discord, post.channel, 'AddReactions', ...(isLocal ? [] : (['UseExternalEmojis'] as const)));
      const problem = `Maximum number of reactions reached (${MAX_REACTIONS})`;
      assertRequest(post.reactions.length < MAX_REACTIONS, Code.MaximumNumberOfReactionsReached, problem);
    }
    if (setReaction(discord, post, world.bot, emoji, true))
      discord.did(`reacted with ${emojiName(emoji)} to ${describePost(post)}`);
  },

  'DELETE /channels/*/messages/*/reactions/*/*'(discord, _, channelId, id, text, userId) {
    const [user, emoji] = [getUser(discord, userId), getEmoji(discord, text)];
    const own = user === discord.world.bot;
    const post = (own ? getPost : getPostToModerate)(discord, channelId, id);
    assertThreadActive(post.channel);
    if (!setReaction(discord, post, user, emoji, false)) return;
    discord.did(`${own ? 'took back its' : `removed ${user.username}'s`} ${emojiName(emoji)} on ${describePost(post)}`);
  },

  'GET /channels/*/messages/*/reactions/*'(discord, { query }, channelId, id, text) {
    const { users = [] } = findReaction(getPost(discord, channelId, id), getEmoji(discord, text)) ?? {};
    // Type 1 asks for super reactions, which nobody here makes.
    return paginate(query.get('type') === '1' ? [] : users, (user) => user.id, query, parseLimit(query, 25, 100));
  },

  'DELETE /channels/*/messages/*/reactions/*'(discord, _, channelId, id, text) {
    const [post, emoji] = [getPostToModerate(discord, channelId, id), getEmoji(discord, text)];
    const reaction = findReaction(post, emoji);
    post.reactions = post.reactions.filter((other) => other !== reaction);
    discord.did(`removed every ${emojiName(emoji)} on ${describePost(post)}`);
    discord.tellAbout(post, 'MESSAGE_REACTION_REMOVE_EMOJI', { message_id: id, emoji });
  },

  'DELETE /channels/*/messages/*/reactions'(discord, _, channelId, id) {
    const post = getPostToModerate(discord, channelId, id);
    post.reactions = [];
    discord.did(`removed every reaction on ${describePost(post)}`);
    discord.tellAbout(post, 'MESSAGE_REACTION_REMOVE_ALL', { message_id: id });
  },
};
