// Joins an unmodified discord.js client to the simulation, through two of its public options. There is no socket.
import type { EventEmitter } from 'node:events';
import { type ClientOptions, GatewayIntentBits, GatewayOpcodes, type GatewaySendPayload } from 'discord.js';
import { search } from './api/members';
import type { Request } from './api/route';
import { serve, toRequest } from './api/serve';
import type { SimulatedDiscord } from './discord';
import { notSimulated } from './rules';

/** Sees each request first. It may delay it, or give a Response to take the place of Discord's. */
export type Intercept = (request: Request) => Response | undefined | Promise<Response | undefined>;

export class Wire {
  intercept?: Intercept;
  requestsInFlight = 0;

  constructor(private readonly discord: SimulatedDiscord) {}

  get clientOptions(): Partial<ClientOptions> {
    const makeRequest = (url: string, { method = 'GET', body }: { method?: string; body?: unknown }) =>
      this.request(toRequest(method, url, body));
    return {
      rest: {
        api: 'https://playground.invalid/api',
        globalRequestsPerSecond: Infinity,
        makeRequest,
      } as ClientOptions['rest'],
      ws: { buildStrategy: (manager) => this.gateway(manager as unknown as EventEmitter, manager.options.intents) },
    };
  }

  private async request(request: Request): Promise<Response> {
    this.requestsInFlight++;
    try {
      return (await this.intercept?.(request)) ?? serve(this.discord, request);
    } finally {
      this.requestsInFlight--;
    }
  }

  private gateway(manager: EventEmitter, intents: number) {
    const { discord } = this;
    // Through JSON, as on a socket, so that discord.js never holds the simulation's own objects.
    const dispatch = (t: string, d: object) =>
      manager.emit('dispatch', { data: { op: 0, t, d: JSON.parse(JSON.stringify(d)) }, shardId: 0 });
    return {
      spawn: () => {},
      connect: () => {
        discord.intents = intents;
        const greeting = discord.greeting();
        manager.emit('ready', { data: greeting[0][1], shardId: 0 });
        manager.emit('heartbeat', { ackAt: Date.now(), heartbeatAt: Date.now(), latency: 0, shardId: 0 });
        for (const [event, data] of greeting) dispatch(event, data);
        discord.on('dispatch', dispatch);
      },
      destroy: () => void discord.off('dispatch', dispatch),
      fetchStatus: () => Promise.reject(new Error('discord.js never asks for this.')),
      send: (_: number, payload: GatewaySendPayload) => void setImmediate(() => this.receive(payload)),
    };
  }

  private receive({ op, d }: GatewaySendPayload): void {
    const { discord } = this;
    const reject = (text: string) => discord.emit('activity', { kind: 'rejected', text });
    if (op === GatewayOpcodes.VoiceStateUpdate) reject(notSimulated('voice').message);
    if (op !== GatewayOpcodes.RequestGuildMembers) return;

    const { guild_id, query, user_ids: ids, limit, nonce } = Object(d);
    const server = discord.world.servers.find(({ id }) => id === guild_id);
    if (!server || (!ids && !query && !(discord.intents & GatewayIntentBits.GuildMembers))) {
      return void reject(
        'Discord would never answer this: fetching every member needs "intents": ["GuildMembers"] in config.json.',
      );
    }
    const members = ids
      ? server.members.filter(({ user }) => [ids].flat().includes(user.id))
      : search(server, query ?? '', limit || Infinity);
    discord.emit('dispatch', 'GUILD_MEMBERS_CHUNK', { guild_id, members, nonce, chunk_index: 0, chunk_count: 1 });
  }
}
