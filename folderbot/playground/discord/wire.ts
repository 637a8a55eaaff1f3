// Joins an unmodified discord.js client to the simulation, through two of its public options. There is no socket.
import type { EventEmitter } from 'node:events';
import type { ClientOptions, GatewayPresenceUpdateData, GatewaySendPayload } from 'discord.js';
import type { Request } from './api/route';
import { readFiles, serve, toRequest } from './api/serve';
import type { SimulatedDiscord } from './discord';
import { receive, setPresence } from './gateway';

/** Sees each request first. It may delay it, or give a Response to take the place of Discord's. */
export type Intercept = (request: Request) => Response | undefined | Promise<Response | undefined>;

interface Sent {
  method?: string;
  body?: unknown;
  headers?: unknown;
}

interface Identity {
  intents: number;
  initialPresence: GatewayPresenceUpdateData | null;
}

export class Wire {
  intercept?: Intercept;
  requestsInFlight = 0;

  constructor(private readonly discord: SimulatedDiscord) {}

  get clientOptions(): Partial<ClientOptions> {
    return {
      rest: {
        api: 'https://playground.invalid/api',
        globalRequestsPerSecond: Infinity,
        makeRequest: (url: string, sent: Sent) => this.request(url, sent),
      } as ClientOptions['rest'],
      ws: { buildStrategy: (manager) => this.gateway(manager as unknown as EventEmitter, manager.options) },
    };
  }

  private async request(url: string, { method = 'GET', body, headers }: Sent): Promise<Response> {
    this.requestsInFlight++;
    try {
      const request = toRequest(method, url, body, Object(headers));
      if (body instanceof FormData) request.files = await readFiles(body);
      return (await this.intercept?.(request)) ?? serve(this.discord, request);
    } finally {
      this.requestsInFlight--;
    }
  }

  private gateway(manager: EventEmitter, identity: Identity) {
    const { discord } = this;
    // Through JSON, as on a socket, so that discord.js never holds the simulation's own objects.
    const dispatch = (t: string, d: object) =>
      manager.emit('dispatch', { data: { op: 0, t, d: JSON.parse(JSON.stringify(d)) }, shardId: 0 });
    let connected = false;
    return {
      spawn: () => {},
      connect: () => {
        connected = true;
        discord.intents = identity.intents;
        setPresence(discord, identity.initialPresence);
        const greeting = discord.greeting();
        manager.emit('ready', { data: greeting[0][1], shardId: 0 });
        manager.emit('heartbeat', { ackAt: Date.now(), heartbeatAt: Date.now(), latency: 0, shardId: 0 });
        for (const [event, data] of greeting) dispatch(event, data);
        discord.on('dispatch', dispatch);
      },
      destroy: () => {
        if (!connected) return;
        connected = false;
        discord.off('dispatch', dispatch);
        discord.presence = { status: 'offline', activities: [] };
        discord.emit('change');
      },
      fetchStatus: () => Promise.reject(new Error('discord.js never asks for this.')),
      // Not a timer, which a test may have stopped.
      send: (_: number, payload: GatewaySendPayload) => queueMicrotask(() => connected && receive(discord, payload)),
    };
  }
}
