// What a bot sends over the gateway, and what Discord does about it.
import {
  ActivityType,
  GatewayIntentBits,
  GatewayOpcodes,
  type GatewayPresenceUpdateData,
  type GatewaySendPayload,
} from 'discord.js';
import { searchMembers } from './api/members';
import type { Presence, SimulatedDiscord } from './discord';
import { memberOf } from './permissions';
import { notSimulated, toActivity } from './rules';
import type { Server } from './world';

const FULL_LIST_EVERY = 30_000;
const CHUNK = 1000;
const lastFullList = new WeakMap<Server, number>();

export function receive(discord: SimulatedDiscord, { op, d }: GatewaySendPayload): void {
  if (op === GatewayOpcodes.PresenceUpdate) setPresence(discord, d);
  else if (op === GatewayOpcodes.RequestGuildMembers) sendMembers(discord, d);
  else discord.emit('activity', toActivity(notSimulated('the bot itself in a voice channel')));
}

const DOING: Record<number, string> = {
  [ActivityType.Playing]: 'Playing',
  [ActivityType.Streaming]: 'Streaming',
  [ActivityType.Listening]: 'Listening to',
  [ActivityType.Watching]: 'Watching',
  [ActivityType.Competing]: 'Competing in',
};

/** As in "idle, Playing chess". */
export function describePresence({ status, activities }: Presence): string {
  const doings = activities.map(({ type, name, state }) => (DOING[type] ? `${DOING[type]} ${name}` : (state ?? name)));
  return [status, ...doings].join(', ');
}

/** A bot that has just connected is online, which goes without saying. */
export function setPresence(discord: SimulatedDiscord, data?: Partial<GatewayPresenceUpdateData> | null): void {
  const before = describePresence(discord.presence).replace('offline', 'online');
  const activities = (data?.activities ?? []).map(({ name, type, state }) => ({ name, type, ...(state && { state }) }));
  discord.presence = { status: data?.status ?? 'online', activities };
  const after = describePresence(discord.presence);
  if (after !== before) discord.did(`set its status: ${after}`);
  discord.emit('change');
}

/** Discord answers such a request with silence, so discord.js waits two minutes for nothing. */
function whyUnanswered({ intents }: SimulatedDiscord, request: object): string | undefined {
  const { query, user_ids, presences } = Object(request);
  const needs = (what: string, intent: keyof typeof GatewayIntentBits) =>
    intents & GatewayIntentBits[intent] ? undefined : `fetching ${what} needs "intents": ["${intent}"] in config.json.`;
  const forAll = user_ids || query ? undefined : needs('every member', 'GuildMembers');
  return forAll ?? (presences ? needs('presences', 'GuildPresences') : undefined);
}

/** Gives whether the bot may have every member now, and tells it if not. */
function mayListAll(discord: SimulatedDiscord, server: Server, nonce: string): boolean {
  const wait = (lastFullList.get(server) ?? -Infinity) + FULL_LIST_EVERY - Date.now();
  if (wait <= 0) {
    lastFullList.set(server, Date.now());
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

function sendMembers(discord: SimulatedDiscord, request: object): void {
  const { guild_id, query, user_ids, limit, nonce } = Object(request);
  const server = discord.world.serverById(guild_id);
  const problem = server ? whyUnanswered(discord, request) : 'the bot is not in that server.';
  if (problem) discord.emit('activity', { kind: 'rejected', text: `Discord would never answer this: ${problem}` });
  const wantsAll = !user_ids && !query && !limit;
  if (!server || problem || (wantsAll && !mayListAll(discord, server, nonce))) return;

  const members = user_ids
    ? [user_ids]
        .flat()
        .slice(0, 100)
        .flatMap((id) => memberOf(server, id) ?? [])
    : searchMembers(server, query ?? '', wantsAll ? Infinity : Math.min(limit || 100, 100));
  const chunk_count = Math.ceil(members.length / CHUNK) || 1;
  for (let chunk_index = 0; chunk_index < chunk_count; chunk_index++) {
    const chunk = members.slice(chunk_index * CHUNK, (chunk_index + 1) * CHUNK);
    discord.emit('dispatch', 'GUILD_MEMBERS_CHUNK', { guild_id, members: chunk, nonce, chunk_index, chunk_count });
  }
}
