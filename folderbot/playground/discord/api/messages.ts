import { RESTJSONErrorCodes as Code, MessageFlags } from 'discord.js';
import { ageOf } from '../ids';
import { all, also, distinct, list, shape, snowflake } from '../limits/shape';
import { demand, refuseUnless } from '../rules';
import { chatOf, idIn, limitOf, mustBeInServer, mustBeOpen, mustBeUnlocked, needs, postOf, type Routes } from './route';
import { needsForContent } from './send';
import { type Draft, erase, flagsAfter, write } from './write';

const TWO_WEEKS = 14 * 86_400_000;

export const messageRoutes: Routes = {
  'GET /channels/*/messages'(discord, { query }, id) {
    const channel = chatOf(discord, id);
    const limit = limitOf(query, 50, 100);
    const [before, after, around] = ['before', 'after', 'around'].map((key) => idIn(query, key));
    demand(
      [before, after, around].filter((it) => it !== undefined).length <= 1,
      'give one of before, after and around.',
    );
    if (!discord.world.can(discord.world.bot, channel, 'ReadMessageHistory')) return [];

    const history = discord.postsIn(channel).filter((post) => !post.private);
    const countBelow = (bound: bigint) => history.filter((post) => BigInt(post.id) < bound).length;
    let end = before === undefined ? history.length : countBelow(before);
    if (after !== undefined) end = countBelow(after + 1n) + limit;
    if (around !== undefined) end = countBelow(around) + Math.ceil(limit / 2);
    const page = history.slice(Math.max(0, end - limit), end);
    return page.reverse().map((post) => discord.toMessage(post));
  },

  'GET /channels/*/messages/*': (discord, _, channelId, id) =>
    discord.toMessage(postOf(discord, channelId, id, 'ReadMessageHistory')),

  'PATCH /channels/*/messages/*'(discord, { body, files }, channelId, id) {
    const draft = body as Draft;
    const post = postOf(discord, channelId, id);
    mustBeOpen(post.channel);
    mustBeUnlocked(discord, post.channel);
    const rewrites =
      files.length > 0 ||
      [draft.content, draft.embeds, draft.components, draft.attachments].some((it) => it !== undefined);
    if (post.author === discord.world.bot && rewrites) {
      if (!post.usedBy) needsForContent(discord, post.channel, draft, files);
      return write(discord, post, draft, files);
    }
    // All that is left is to hide or show its embeds, which a moderator may do to anyone's message.
    if (post.author !== discord.world.bot) {
      const problem = 'Cannot edit a message authored by another user';
      refuseUnless(!rewrites && post.channel.guild_id, Code.CannotEditMessageAuthoredByAnotherUser, problem, 403);
      needs(discord, post.channel, 'ManageMessages');
    }
    post.flags = flagsAfter(post.flags, draft.flags && draft.flags & MessageFlags.SuppressEmbeds, false);
    discord.announce('MESSAGE_UPDATE', post);
    return discord.toMessage(post);
  },

  'DELETE /channels/*/messages/*'(discord, _, channelId, id) {
    const post = postOf(discord, channelId, id);
    if (post.author !== discord.world.bot) {
      mustBeInServer(post.channel);
      needs(discord, post.channel, 'ManageMessages');
    }
    erase(discord, post);
  },

  'POST /channels/*/messages/bulk-delete'(discord, { body }, id) {
    const channel = chatOf(discord, id, 'ManageMessages');
    mustBeInServer(channel);
    shape({ 'messages!': all(list(snowflake, 2, 100), also(distinct, 'not name a message twice')) })(body, '');
    const { messages } = body as { messages: string[] };
    const recent = messages.every((messageId) => ageOf(messageId) < TWO_WEEKS);
    const problem = 'You can only bulk delete messages that are under 14 days old.';
    refuseUnless(recent, Code.OneOfTheMessagesProvidedWasTooOldForBulkDelete, problem);
    const posts = messages.flatMap((messageId) => discord.posts.get(messageId) ?? []);
    erase(discord, ...posts.filter((post) => post.channel === channel && !post.private));
  },
};
