import { ChannelType, RESTJSONErrorCodes as Code } from 'discord.js';
import type { SimulatedDiscord } from '../discord';
import { isoNow, newId } from '../ids';
import { oneOf, shape, text, whole, yesOrNo } from '../limits/shape';
import { demand, refuseUnless } from '../rules';
import { toChannel, toThreadMember } from '../server-payloads';
import type { ThreadMetadata } from '../shapes';
import { type Channel, newThreadMetadata } from '../world';
import { channelOf, given, limitOf, mustBeOpen, needs, postOf, type Routes, serverOf } from './route';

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

export function mustSuitChannel(fits: unknown, problem: string): asserts fits {
  refuseUnless(
    fits,
    Code.CannotExecuteActionOnThisChannelType,
    `Cannot execute action on this channel type: ${problem}`,
  );
}

function start(discord: SimulatedDiscord, parent: Channel, id: string, wanted: Changes): object {
  const { world } = discord;
  mustSuitChannel(parent.type === ChannelType.GuildText, 'only a text channel has threads.');
  threadRule(wanted, '');
  const { name, type = ChannelType.PrivateThread } = wanted;
  demand(name, 'name is required.');
  needs(discord, parent, type === ChannelType.PrivateThread ? 'CreatePrivateThreads' : 'CreatePublicThreads');
  const thread = world.addChannel(serverOf(discord, parent.guild_id ?? ''), {
    id,
    name,
    type,
    parent_id: parent.id,
    owner_id: world.bot.id,
    joined: { [world.bot.id]: isoNow() },
    ...given(wanted, 'rate_limit_per_user'),
    thread_metadata: { ...newThreadMetadata(isoNow()), ...given(wanted, 'auto_archive_duration', 'invitable') },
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
    thread_metadata: { ...old, ...metadata, ...(toggles && { archive_timestamp: isoNow() }) },
  });
  const verbs = [wanted.locked && 'locked', toggles && (wanted.archived ? 'archived' : 'reopened')].filter(Boolean);
  discord.did(`${verbs.join(' and ') || 'changed'} the thread #${name}`);
  discord.tell('THREAD_UPDATE', toChannel(discord.world, thread));
  return toChannel(discord.world, thread);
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
