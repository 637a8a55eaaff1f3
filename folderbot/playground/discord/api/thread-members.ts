import { ChannelType, RESTJSONErrorCodes as Code } from 'discord.js';
import type { SimulatedDiscord } from '../discord';
import { setInThread } from '../membership';
import { memberOf } from '../permissions';
import { found, refuseUnless } from '../rules';
import { toThreadMember } from '../server-payloads';
import type { Channel } from '../world';
import { mustListMembers } from './members';
import { channelOf, memberIn, mustBeOpen, needs, type Routes, serverOf, userOf } from './route';
import { mustSuitChannel } from './threads';

function threadOf(discord: SimulatedDiscord, id: string): Channel {
  const thread = channelOf(discord, id);
  mustSuitChannel(thread.thread_metadata, 'that is no thread.');
  return thread;
}

function membershipRoute(inside: boolean): Routes[string] {
  return (discord, _, threadId, userId) => {
    const [thread, user] = [threadOf(discord, threadId), userOf(discord, userId)];
    const isOwnPrivate = thread.type === ChannelType.PrivateThread && thread.owner_id === discord.world.bot.id;
    mustBeOpen(thread);
    memberIn(serverOf(discord, thread.guild_id ?? ''), user.id);
    if (!user.bot && inside) {
      needs(discord, thread, 'SendMessagesInThreads');
      const seesParent = discord.world.canView(user, channelOf(discord, thread.parent_id ?? ''));
      refuseUnless(
        seesParent,
        Code.MissingAccess,
        `Missing Access: ${user.username} cannot see the thread's channel.`,
        403,
      );
    } else if (!user.bot && !isOwnPrivate) needs(discord, thread, 'ManageThreads');
    if (!setInThread(discord, thread, user, inside)) return;
    const others = inside ? `added ${user.username} to` : `removed ${user.username} from`;
    discord.did(`${user.bot ? (inside ? 'joined' : 'left') : others} the thread #${thread.name}`);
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
    const thread = threadOf(discord, threadId);
    found(thread.joined?.[id], Code.UnknownMember, 'Member');
    return toMember(discord, thread, id, query);
  },

  'GET /channels/*/thread-members'(discord, { query }, id) {
    const thread = threadOf(discord, id);
    mustListMembers(discord);
    return Object.keys(thread.joined ?? {}).map((userId) => toMember(discord, thread, userId, query));
  },
};
