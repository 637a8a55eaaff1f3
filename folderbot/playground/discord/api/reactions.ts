import { RESTJSONErrorCodes as Code } from 'discord.js';
import type { SimulatedDiscord } from '../discord';
import { emojiName, findEmoji } from '../emoji';
import type { Emoji, Post } from '../post';
import { MOST_REACTIONS, reactionOn, setReaction } from '../reactions';
import { refuseUnless } from '../rules';
import { limitOf, mustBeInServer, mustBeOpen, needs, pageOf, postOf, type Routes, userOf } from './route';

function emojiOf({ world }: SimulatedDiscord, text: string): Emoji {
  const emoji = findEmoji(world, text);
  refuseUnless(emoji, Code.UnknownEmoji, "Unknown Emoji: a reaction is one emoji, such as 👍, or a server's own.");
  return emoji;
}

function moderated(discord: SimulatedDiscord, channelId: string, id: string): Post {
  const post = postOf(discord, channelId, id, 'ManageMessages');
  mustBeInServer(post.channel);
  mustBeOpen(post.channel);
  return post;
}

export const whose = ({ author }: Post): string => `${author.username}'s message`;

export const reactionRoutes: Routes = {
  'PUT /channels/*/messages/*/reactions/*/@me'(discord, _, channelId, id, text) {
    const { world } = discord;
    const post = postOf(discord, channelId, id, 'ReadMessageHistory');
    const emoji = emojiOf(discord, text);
    mustBeOpen(post.channel);
    if (!reactionOn(post, emoji)) {
      const isLocal = !emoji.id || world.serverOf(post.channel)?.emojis.some((it) => it.id === emoji.id);
      needs(discord, post.channel, 'AddReactions', ...(isLocal ? [] : (['UseExternalEmojis'] as const)));
      const problem = `Maximum number of reactions reached (${MOST_REACTIONS})`;
      refuseUnless(post.reactions.length < MOST_REACTIONS, Code.MaximumNumberOfReactionsReached, problem);
    }
    if (setReaction(discord, post, world.bot, emoji, true))
      discord.did(`reacted with ${emojiName(emoji)} to ${whose(post)}`);
  },

  'DELETE /channels/*/messages/*/reactions/*/*'(discord, _, channelId, id, text, userId) {
    const [user, emoji] = [userOf(discord, userId), emojiOf(discord, text)];
    const own = user === discord.world.bot;
    const post = (own ? postOf : moderated)(discord, channelId, id);
    mustBeOpen(post.channel);
    if (!setReaction(discord, post, user, emoji, false)) return;
    discord.did(`${own ? 'took back its' : `removed ${user.username}'s`} ${emojiName(emoji)} on ${whose(post)}`);
  },

  'GET /channels/*/messages/*/reactions/*'(discord, { query }, channelId, id, text) {
    const { users = [] } = reactionOn(postOf(discord, channelId, id), emojiOf(discord, text)) ?? {};
    // Type 1 asks for super reactions, which nobody here makes.
    return pageOf(query.get('type') === '1' ? [] : users, (user) => user.id, query, limitOf(query, 25, 100));
  },

  'DELETE /channels/*/messages/*/reactions/*'(discord, _, channelId, id, text) {
    const [post, emoji] = [moderated(discord, channelId, id), emojiOf(discord, text)];
    const reaction = reactionOn(post, emoji);
    post.reactions = post.reactions.filter((other) => other !== reaction);
    discord.did(`removed every ${emojiName(emoji)} on ${whose(post)}`);
    discord.tellAbout(post, 'MESSAGE_REACTION_REMOVE_EMOJI', { message_id: id, emoji });
  },

  'DELETE /channels/*/messages/*/reactions'(discord, _, channelId, id) {
    const post = moderated(discord, channelId, id);
    post.reactions = [];
    discord.did(`removed every reaction on ${whose(post)}`);
    discord.tellAbout(post, 'MESSAGE_REACTION_REMOVE_ALL', { message_id: id });
  },
};
