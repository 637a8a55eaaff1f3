import { ChannelType, RESTJSONErrorCodes as Code } from 'discord.js';
import { assertRequest, orNotFound } from '../api-errors';
import type { SimulatedDiscord } from '../discord';
import { setThreadMembership } from '../membership';
import { memberOf } from '../permissions';
import { toThreadMember } from '../server-payloads';
import type { Channel } from '../world';
import { assertMembersIntent } from './members';
import {
  assertThreadActive,
  getChannel,
  getMember,
  getServer,
  getUser,
  type Routes,
  requirePermissions,
} from './route';
import { assertChannelType } from './threads';

function getThread(discord: SimulatedDiscord, id: string): Channel {
  const thread = getChannel(discord, id);
  assertChannelType(thread.thread_metadata, 'that is no thread.');
  return thread;
}

function membershipRoute(isMember: boolean): Routes[string] {
  return (discord, _, threadId, userId) => {
    const [thread, user] = [getThread(discord, threadId), getUser(discord, userId)];
    const isOwnPrivate = thread.type === ChannelType.PrivateThread && thread.owner_id === discord.world.bot.id;
    assertThreadActive(thread);
    getMember(getServer(discord, thread.guild_id ?? ''), user.id);
    if (!user.bot && isMember) {
      requirePermissions(discord, thread, 'SendMessagesInThreads');
      const seesParent = discord.world.canView(user, getChannel(discord, thread.parent_id ?? ''));
      assertRequest(
        seesParent,
        Code.MissingAccess,
        `Missing Access: ${user.username} cannot see the thread's channel.`,
        403,
      );
    } else if (!user.bot && !isOwnPrivate) requirePermissions(discord, thread, 'ManageThreads');
    if (!setThreadMembership(discord, thread, user, isMember)) return;
    const others = isMember ? `added ${user.username} to` : `removed ${user.username} from`;
    discord.did(`${user.bot ? (isMember ? 'joined' : 'left') : others} the thread #${thread.name}`);
  };
}

function toMember({ world }: SimulatedDiscord, thread: Channel, id: string, query: URLSearchParams): object {
  const member = query.get('with_member') === 'true' ? memberOf(world.serverOf(thread), id) : undefined;
  return { ...toThreadMember(thread, id), member };
}

export const threadMemberRoutes: Routes = {
  'PUT /channels/*/thread-members/*': membershipRoute(true),
  'DELETE /channels/*/thread-members/*': membershipRoute(false),

  'GET /channels/*/thread-members/*'(discord, { query }, threadId, id) {
    const thread = getThread(discord, threadId);
    orNotFound(thread.joined?.[id], Code.UnknownMember, 'Member');
    return toMember(discord, thread, id, query);
  },

  'GET /channels/*/thread-members'(discord, { query }, id) {
    const thread = getThread(discord, id);
    assertMembersIntent(discord);
    return Object.keys(thread.joined ?? {}).map((userId) => toMember(discord, thread, userId, query));
  },
};
