import { ChannelType, RESTJSONErrorCodes as Code } from 'discord.js';
import type { SimulatedDiscord } from '../discord';
import { newId, now } from '../ids';
import { oneOf, shape, text, whole, yesOrNo } from '../limits/shape';
import { setInThread } from '../membership';
import { toChannel, toThreadMember } from '../payloads';
import { demand, found, refuseUnless } from '../rules';
import type { ThreadMetadata } from '../shapes';
import { type Channel, memberOf, newThreadMetadata } from '../world';
import { mustListMembers } from './members';
import { channelOf, given, limitOf, memberIn, mustBeOpen, needs, postOf, type Routes, serverOf, userOf } from './route';

type Changes = Partial<ThreadMetadata & Pick<Channel, 'name' | 'type' | 'rate_limit_per_user'>>;

const threadRule = shape({
  name: text(1, 100),
  type: oneOf(ChannelType.PublicThread, ChannelType.PrivateThread),
  auto_archive_duration: oneOf(60, 1440, 4320, 10_080),
  rate_limit_per_user: whole(0, 21_600),
  archived: yesOrNo,
  locked: yesOrNo,
  invitable: yesOrNo,
});

function mustBe(fits: unknown, problem: string): asserts fits {
  refuseUnless(
    fits,
    Code.CannotExecuteActionOnThisChannelType,
    `Cannot execute action on this channel type: ${problem}`,
  );
}

function threadOf(discord: SimulatedDiscord, id: string): Channel {
  const thread = channelOf(discord, id);
  mustBe(thread.thread_metadata, 'that is no thread.');
  return thread;
}

function start(discord: SimulatedDiscord, parent: Channel, id: string, wanted: Changes): object {
  const { world } = discord;
  mustBe(parent.type === ChannelType.GuildText, 'only a text channel has threads.');
  threadRule(wanted, '');
  const { name, type = ChannelType.PrivateThread } = wanted;
  demand(name, 'name is required.');
  needs(discord, parent, type === ChannelType.PrivateThread ? 'CreatePrivateThreads' : 'CreatePublicThreads');
  const thread = world.addChannel(serverOf(discord, parent.guild_id ?? ''), {
    ...{ id, name, type, parent_id: parent.id, owner_id: world.bot.id, joined: { [world.bot.id]: now() } },
    ...given(wanted, 'rate_limit_per_user'),
    thread_metadata: { ...newThreadMetadata(now()), ...given(wanted, 'auto_archive_duration', 'invitable') },
  });
  discord.did(`started the thread #${name} in #${parent.name}`);
  discord.tell('THREAD_CREATE', { ...toChannel(world, thread), newly_created: true });
  return toChannel(world, thread);
}

export function editThread(discord: SimulatedDiscord, thread: Channel, body: unknown): object {
  threadRule(body, '');
  const wanted = body as Changes;
  const { name, owner_id, thread_metadata: old } = thread;
  const own = given(wanted, 'name', 'rate_limit_per_user');
  const metadata = given(wanted, 'archived', 'locked', 'invitable', 'auto_archive_duration');
  if (wanted.archived !== false) mustBeOpen(thread);
  // Anyone may reopen a thread, and whoever started one may rename or archive it, unless it is locked.
  const onlyReopens = Object.keys({ ...own, ...metadata }).length === 1 && wanted.archived === false;
  const moderates = old?.locked || wanted.locked || 'rate_limit_per_user' in own;
  if (moderates || !(onlyReopens || owner_id === discord.world.bot.id)) needs(discord, thread, 'ManageThreads');

  const toggles = (wanted.archived ?? old?.archived) !== old?.archived;
  Object.assign(thread, own, {
    thread_metadata: { ...old, ...metadata, ...(toggles && { archive_timestamp: now() }) },
  });
  const verbs = [wanted.locked && 'locked', toggles && (wanted.archived ? 'archived' : 'reopened')].filter(Boolean);
  discord.did(`${verbs.join(' and ') || 'changed'} the thread #${name}`);
  discord.tell('THREAD_UPDATE', toChannel(discord.world, thread));
  return toChannel(discord.world, thread);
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

function toList({ world }: SimulatedDiscord, all: Channel[], limit = Infinity): object {
  const visible = all.filter((thread) => world.canView(world.bot, thread));
  const threads = visible.slice(0, limit);
  return {
    threads: threads.map((thread) => toChannel(world, thread)),
    members: threads.filter(({ joined }) => joined?.[world.bot.id]).map((it) => toThreadMember(it, world.bot.id)),
    has_more: visible.length > limit,
  };
}

function toMember({ world }: SimulatedDiscord, thread: Channel, id: string, query: URLSearchParams): object {
  const member = query.get('with_member') === 'true' ? memberOf(world.serverOf(thread), id) : undefined;
  return { ...toThreadMember(thread, id), member };
}

export const threadRoutes: Routes = {
  'POST /channels/*/threads': (discord, { body }, id) =>
    start(discord, channelOf(discord, id), newId(), body as Changes),

  'POST /channels/*/messages/*/threads'(discord, { body }, channelId, id) {
    const post = postOf(discord, channelId, id, 'ReadMessageHistory');
    const problem = 'A thread has already been created for this message';
    refuseUnless(!discord.world.channels.has(id), Code.ThreadAlreadyCreatedForMessage, problem);
    const thread = start(discord, post.channel, id, { ...(body as Changes), type: ChannelType.PublicThread });
    discord.announce('MESSAGE_UPDATE', post);
    return thread;
  },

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

  'GET /guilds/*/threads/active': (discord, _, id) =>
    toList(
      discord,
      serverOf(discord, id)
        .channels.filter((it) => it.thread_metadata?.archived === false)
        .reverse(),
    ),

  'GET /channels/*/threads/archived/*'(discord, { query }, id, kind) {
    const parent = channelOf(discord, id, 'ReadMessageHistory');
    if (kind === 'private') needs(discord, parent, 'ManageThreads');
    const type = kind === 'private' ? ChannelType.PrivateThread : ChannelType.PublicThread;
    const timeOf = (thread: Channel) => Date.parse(thread.thread_metadata?.archive_timestamp ?? '');
    const before = Date.parse(query.get('before') ?? '') || Infinity;
    const archived = serverOf(discord, parent.guild_id ?? '').channels.filter(
      (it) => it.parent_id === id && it.type === type && it.thread_metadata?.archived && timeOf(it) < before,
    );
    return toList(
      discord,
      archived.sort((a, b) => timeOf(b) - timeOf(a)),
      limitOf(query, 50, 100),
    );
  },
};
