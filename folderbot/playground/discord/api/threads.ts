import { ChannelType, RESTJSONErrorCodes as Code } from 'discord.js';
import { assertFormBody, assertRequest } from '../api-errors';
import type { SimulatedDiscord } from '../discord';
import type { ThreadMetadata } from '../entities';
import { isoNow, newId } from '../ids';
import { toChannel, toThreadMember } from '../server-payloads';
import { boolean, integer, object, oneOf, string } from '../validation/schema';
import { type Channel, newThreadMetadata } from '../world';
import {
  assertThreadActive,
  getChannel,
  getPost,
  getServer,
  parseLimit,
  pickDefined,
  type Routes,
  requirePermissions,
} from './route';

type Changes = Partial<ThreadMetadata & Pick<Channel, 'name' | 'type' | 'rate_limit_per_user'>>;

const threadSchema = object({
  name: string(1, 100),
  type: oneOf(ChannelType.PublicThread, ChannelType.PrivateThread),
  auto_archive_duration: oneOf(60, 1440, 4320, 10_080),
  rate_limit_per_user: integer(0, 21_600),
  archived: boolean,
  locked: boolean,
  invitable: boolean,
});

export function assertChannelType(condition: unknown, problem: string): asserts condition {
  assertRequest(
    condition,
    Code.CannotExecuteActionOnThisChannelType,
    `Cannot execute action on this channel type: ${problem}`,
  );
}

function createThread(discord: SimulatedDiscord, parent: Channel, id: string, requested: Changes): object {
  const { world } = discord;
  assertChannelType(parent.type === ChannelType.GuildText, 'only a text channel has threads.');
  threadSchema(requested, '');
  const { name, type = ChannelType.PrivateThread } = requested;
  assertFormBody(name, 'name is required.');
  requirePermissions(
    discord,
    parent,
    type === ChannelType.PrivateThread ? 'CreatePrivateThreads' : 'CreatePublicThreads',
  );
  const thread = world.addChannel(getServer(discord, parent.guild_id ?? ''), {
    id,
    name,
    type,
    parent_id: parent.id,
    owner_id: world.bot.id,
    joined: { [world.bot.id]: isoNow() },
    ...pickDefined(requested, 'rate_limit_per_user'),
    thread_metadata: {
      ...newThreadMetadata(isoNow()),
      ...pickDefined(requested, 'auto_archive_duration', 'invitable'),
    },
  });
  discord.did(`started the thread #${name} in #${parent.name}`);
  discord.tell('THREAD_CREATE', { ...toChannel(world, thread), newly_created: true });
  return toChannel(world, thread);
}

export function editThread(discord: SimulatedDiscord, thread: Channel, body: unknown): object {
  threadSchema(body, '');
  const requested = body as Changes;
  const { name, owner_id, thread_metadata: old } = thread;
  const fields = pickDefined(requested, 'name', 'rate_limit_per_user');
  const metadata = pickDefined(requested, 'archived', 'locked', 'invitable', 'auto_archive_duration');
  if (requested.archived !== false) assertThreadActive(thread);
  // Anyone may reopen a thread, and whoever started one may rename or archive it, unless it is locked.
  const onlyReopens = Object.keys({ ...fields, ...metadata }).length === 1 && requested.archived === false;
  const needsModerator = old?.locked || requested.locked || 'rate_limit_per_user' in fields;
  if (needsModerator || !(onlyReopens || owner_id === discord.world.bot.id))
    requirePermissions(discord, thread, 'ManageThreads');

  const togglesArchived = (requested.archived ?? old?.archived) !== old?.archived;
  Object.assign(thread, fields, {
    thread_metadata: { ...old, ...metadata, ...(togglesArchived && { archive_timestamp: isoNow() }) },
  });
  const verbs = [
    requested.locked && 'locked',
    togglesArchived && (requested.archived ? 'archived' : 'reopened'),
  ].filter(Boolean);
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
    createThread(discord, getChannel(discord, id), newId(), body as Changes),

  'POST /channels/*/messages/*/threads'(discord, { body }, channelId, id) {
    const post = getPost(discord, channelId, id, 'ReadMessageHistory');
    const problem = 'A thread has already been created for this message';
    assertRequest(!discord.world.channels.has(id), Code.ThreadAlreadyCreatedForMessage, problem);
    const thread = createThread(discord, post.channel, id, { ...(body as Changes), type: ChannelType.PublicThread });
    discord.announce('MESSAGE_UPDATE', post);
    return thread;
  },

  'GET /guilds/*/threads/active': (discord, _, id) =>
    toList(
      discord,
      getServer(discord, id)
        .channels.filter((it) => it.thread_metadata?.archived === false)
        .reverse(),
    ),

  'GET /channels/*/threads/archived/*'(discord, { query }, id, kind) {
    const parent = getChannel(discord, id, 'ReadMessageHistory');
    if (kind === 'private') requirePermissions(discord, parent, 'ManageThreads');
    const type = kind === 'private' ? ChannelType.PrivateThread : ChannelType.PublicThread;
    const timeOf = (thread: Channel) => Date.parse(thread.thread_metadata?.archive_timestamp ?? '');
    const before = Date.parse(query.get('before') ?? '') || Infinity;
    const archived = getServer(discord, parent.guild_id ?? '').channels.filter(
      (it) => it.parent_id === id && it.type === type && it.thread_metadata?.archived && timeOf(it) < before,
    );
    return toList(
      discord,
      archived.sort((a, b) => timeOf(b) - timeOf(a)),
      parseLimit(query, 50, 100),
    );
  },
};
