// An in-memory transport between an unmodified discord.js client and the simulation. It replaces HTTP and the WebSocket
// through two public options, `rest.makeRequest` and `ws.buildStrategy`.
import type { EventEmitter } from 'node:events';
import type { ClientOptions, GatewayPresenceUpdateData, GatewaySendPayload } from 'discord.js';
import type { Request } from './api/route';
import { readFiles, serve, toRequest } from './api/serve';
import type { SimulatedDiscord } from './discord';
import { handleGatewayPayload, setPresence } from './gateway';

/** Runs before each REST request is served. It may delay the request, or return a Response to use instead. */
export type RequestInterceptor = (request: Request) => Response | undefined | Promise<Response | undefined>;

interface RequestOptions {
  method?: string;
  body?: unknown;
  headers?: Record<string, string>;
}

interface IdentifyOptions {
  intents: number;
  initialPresence: GatewayPresenceUpdateData | null;
}

/** Authors' tests reach this object as `bot.wire`, so its public members are public API. */
export class Transport {
  intercept?: RequestInterceptor;
  requestsInFlight = 0;

  constructor(private readonly discord: SimulatedDiscord) {}

  get clientOptions(): Partial<ClientOptions> {
    return {
      rest: {
        api: 'https://playground.invalid/api',
        globalRequestsPerSecond: Infinity,
        makeRequest: (url: string, options: RequestOptions) => this.makeRequest(url, options),
      } as ClientOptions['rest'],
      ws: {
        buildStrategy: (manager) => this.createShardingStrategy(manager as unknown as EventEmitter, manager.options),
      },
    };
  }

  private async makeRequest(url: string, { method = 'GET', body, headers }: RequestOptions): Promise<Response> {
    this.requestsInFlight++;
    try {
      const request = toRequest(method, url, body, headers);
      if (body instanceof FormData) request.files = await readFiles(body);
      return (await this.intercept?.(request)) ?? serve(this.discord, request);
    } finally {
      this.requestsInFlight--;
    }
  }

  private createShardingStrategy(manager: EventEmitter, identify: IdentifyOptions) {
    const { discord } = this;
    // A JSON round trip, as on a socket, so that discord.js never holds the simulation's own objects.
    const dispatch = (t: string, d: object) =>
      manager.emit('dispatch', { data: { op: 0, t, d: JSON.parse(JSON.stringify(d)) }, shardId: 0 });
    let connected = false;
    return {
      spawn: () => {},
      connect: () => {
        connected = true;
        discord.intents = identify.intents;
        setPresence(discord, identify.initialPresence);
        const initialEvents = discord.greeting();
        manager.emit('ready', { data: initialEvents[0][1], shardId: 0 });
        manager.emit('heartbeat', { ackAt: Date.now(), heartbeatAt: Date.now(), latency: 0, shardId: 0 });
        for (const [event, data] of initialEvents) dispatch(event, data);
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
      // A microtask rather than a timer, since a test may have mocked the timers.
      send: (_: number, payload: GatewaySendPayload) =>
        queueMicrotask(() => connected && handleGatewayPayload(discord, payload)),
    };
  }
}
