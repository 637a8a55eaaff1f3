import { RESTJSONErrorCodes as Code, MessageFlags } from 'discord.js';
import { assertFormBody, assertRequest } from '../api-errors';
import { ageOf } from '../ids';
import { allOf, array, distinct, object, refine, snowflake } from '../validation/schema';
import {
  assertInGuild,
  assertThreadActive,
  assertThreadUnlocked,
  getPost,
  getTextChannel,
  parseLimit,
  parseSnowflake,
  type Routes,
  requirePermissions,
} from './route';
import { requireContentPermissions } from './send';
import { deleteMessages, type MessageBody, mergeFlags, writeMessage } from './write';

const TWO_WEEKS = 14 * 86_400_000;

export const messageRoutes: Routes = {
  'GET /channels/*/messages'(discord, { query }, id) {
    const channel = getTextChannel(discord, id);
    const limit = parseLimit(query, 50, 100);
    const [before, after, around] = ['before', 'after', 'around'].map((key) => parseSnowflake(query, key));
    assertFormBody(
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
    discord.toMessage(getPost(discord, channelId, id, 'ReadMessageHistory')),

  'PATCH /channels/*/messages/*'(discord, { body, files }, channelId, id) {
    const payload = body as MessageBody;
    const post = getPost(discord, channelId, id);
    assertThreadActive(post.channel);
    assertThreadUnlocked(discord, post.channel);
    const editsContent =
      files.length > 0 ||
      [payload.content, payload.embeds, payload.components, payload.attachments].some((it) => it !== undefined);
    if (post.author === discord.world.bot && editsContent) {
      if (!post.usedBy) requireContentPermissions(discord, post.channel, payload, files);
      return writeMessage(discord, post, payload, files);
    }
    // What remains is the SuppressEmbeds flag, which a moderator may change on anyone's message.
    if (post.author !== discord.world.bot) {
      const problem = 'Cannot edit a message authored by another user';
      assertRequest(!editsContent && post.channel.guild_id, Code.CannotEditMessageAuthoredByAnotherUser, problem, 403);
      requirePermissions(discord, post.channel, 'ManageMessages');
    }
    post.flags = mergeFlags(post.flags, payload.flags && payload.flags & MessageFlags.SuppressEmbeds, false);
    discord.announce('MESSAGE_UPDATE', post);
    return discord.toMessage(post);
  },

  'DELETE /channels/*/messages/*'(discord, _, channelId, id) {
    const post = getPost(discord, channelId, id);
    if (post.author !== discord.world.bot) {
      assertInGuild(post.channel);
      requirePermissions(discord, post.channel, 'ManageMessages');
    }
    deleteMessages(discord, post);
  },

  'POST /channels/*/messages/bulk-delete'(discord, { body }, id) {
    const channel = getTextChannel(discord, id, 'ManageMessages');
    assertInGuild(channel);
    object({ 'messages!': allOf(array(snowflake, 2, 100), refine(distinct, 'not name a message twice')) })(body, '');
    const { messages } = body as { messages: string[] };
    const recent = messages.every((messageId) => ageOf(messageId) < TWO_WEEKS);
    const problem = 'You can only bulk delete messages that are under 14 days old.';
    assertRequest(recent, Code.OneOfTheMessagesProvidedWasTooOldForBulkDelete, problem);
    const posts = messages.flatMap((messageId) => discord.posts.get(messageId) ?? []);
    deleteMessages(discord, ...posts.filter((post) => post.channel === channel && !post.private));
  },
};
