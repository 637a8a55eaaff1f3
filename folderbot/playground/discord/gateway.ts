// Handles the payloads that a bot sends over the gateway: presence updates and member requests.
import {
  ActivityType,
  GatewayIntentBits,
  GatewayOpcodes,
  type GatewayPresenceUpdateData,
  type GatewaySendPayload,
} from 'discord.js';
import { searchMembers } from './api/members';
import { notSimulated, toRejectedActivity } from './api-errors';
import type { Presence, SimulatedDiscord } from './discord';
import { memberOf } from './permissions';
import type { Server } from './world';

/** The data of a Request Guild Members payload. */
interface MembersRequest {
  guild_id: string;
  query?: string;
  user_ids?: string | string[];
  limit?: number;
  presences?: boolean;
  nonce?: string;
}

const FULL_LIST_INTERVAL = 30_000;
const CHUNK_SIZE = 1000;
const lastFullListAt = new WeakMap<Server, number>();

export function handleGatewayPayload(discord: SimulatedDiscord, { op, d }: GatewaySendPayload): void {
  if (op === GatewayOpcodes.PresenceUpdate) setPresence(discord, d);
  else if (op === GatewayOpcodes.RequestGuildMembers) sendMembers(discord, d);
  else discord.emit('activity', toRejectedActivity(notSimulated('the bot itself in a voice channel')));
}

const ACTIVITY_VERBS: Record<number, string> = {
  [ActivityType.Playing]: 'Playing',
  [ActivityType.Streaming]: 'Streaming',
  [ActivityType.Listening]: 'Listening to',
  [ActivityType.Watching]: 'Watching',
  [ActivityType.Competing]: 'Competing in',
};

/** Formats a presence, such as "idle, Playing chess". */
export function describePresence({ status, activities }: Presence): string {
  const labels = activities.map(({ type, name, state }) =>
    ACTIVITY_VERBS[type] ? `${ACTIVITY_VERBS[type]} ${name}` : (state ?? name),
  );
  return [status, ...labels].join(', ');
}

/** Sets the presence and reports a change. Going from offline to plain online, as on connect, is not reported. */
export function setPresence(discord: SimulatedDiscord, data?: Partial<GatewayPresenceUpdateData> | null): void {
  const before = describePresence(discord.presence).replace('offline', 'online');
  const activities = (data?.activities ?? []).map(({ name, type, state }) => ({ name, type, ...(state && { state }) }));
  discord.presence = { status: data?.status ?? 'online', activities };
  const after = describePresence(discord.presence);
  if (after !== before) discord.did(`set its status: ${after}`);
  discord.emit('change');
}

/** Explains which intent a request lacks. Discord ignores such a request, so discord.js times out after two minutes. */
function missingIntentProblem({ intents }: SimulatedDiscord, request: MembersRequest): string | undefined {
  const { query, user_ids, presences } = request;
  const problemUnless = (what: string, intent: keyof typeof GatewayIntentBits) =>
    intents & GatewayIntentBits[intent] ? undefined : `fetching ${what} needs "intents": ["${intent}"] in config.json.`;
  const forAll = user_ids || query ? undefined : problemUnless('every member', 'GuildMembers');
  return forAll ?? (presences ? problemUnless('presences', 'GuildPresences') : undefined);
}

/** Returns whether a request for all members is within the rate limit. If not, dispatches RATE_LIMITED. */
function passFullListRateLimit(discord: SimulatedDiscord, server: Server, nonce?: string): boolean {
  const wait = (lastFullListAt.get(server) ?? -Infinity) + FULL_LIST_INTERVAL - Date.now();
  if (wait <= 0) {
    lastFullListAt.set(server, Date.now());
    return true;
  }
  const text = 'Discord would reject this: every member can be fetched once in 30 seconds. Use guild.members.cache.';
  const meta = { guild_id: server.id, nonce };
  discord.emit('activity', { kind: 'rejected', text });
  discord.emit('dispatch', 'RATE_LIMITED', {
    opcode: GatewayOpcodes.RequestGuildMembers,
    retry_after: wait / 1000,
    meta,
  });
  return false;
}

function sendMembers(discord: SimulatedDiscord, request: MembersRequest): void {
  const { guild_id, query, user_ids, limit, nonce } = request;
  const server = discord.world.serverById(guild_id);
  const problem = server ? missingIntentProblem(discord, request) : 'the bot is not in that server.';
  if (problem) discord.emit('activity', { kind: 'rejected', text: `Discord would never answer this: ${problem}` });
  const wantsAll = !user_ids && !query && !limit;
  if (!server || problem || (wantsAll && !passFullListRateLimit(discord, server, nonce))) return;

  const members = user_ids
    ? [user_ids]
        .flat()
        .slice(0, 100)
        .flatMap((id) => memberOf(server, id) ?? [])
    : searchMembers(server, query ?? '', wantsAll ? Infinity : Math.min(limit || 100, 100));
  const chunk_count = Math.ceil(members.length / CHUNK_SIZE) || 1;
  for (let chunk_index = 0; chunk_index < chunk_count; chunk_index++) {
    const chunk = members.slice(chunk_index * CHUNK_SIZE, (chunk_index + 1) * CHUNK_SIZE);
    discord.emit('dispatch', 'GUILD_MEMBERS_CHUNK', { guild_id, members: chunk, nonce, chunk_index, chunk_count });
  }
}
