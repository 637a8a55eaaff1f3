import { realTimers } from '../../handler/basics/timers';
import { serve } from '../../playground/discord/api/serve';
import type { SimulatedDiscord } from '../../playground/discord/discord';
import type { RequestInterceptor } from '../../playground/discord/transport';
import type { Random } from '../random';

export const SERVER_ERROR = 'Injected server error';
const FAULT_PERCENT = 6;
const SLOWEST = 30;

/** Makes Discord unreliable. A path fails once in a wave, which a retry gets past, or all through it in an outage. */
export class Faults {
  readonly injected = { 429: 0, 500: 0, 503: 0, slow: 0, lost: 0 };
  /** The ID of the channel that is out. */
  outage = '';
  /** Whether all of Discord is out. */
  isDown = false;
  private readonly failed = new Set<string>();

  constructor(
    private readonly random: Random,
    private readonly discord: SimulatedDiscord,
  ) {}

  startWave(outage: string): void {
    this.outage = outage;
    this.failed.clear();
  }

  readonly intercept: RequestInterceptor = (request) => {
    const { path } = request;
    if (this.isDown) return this.respond(503);
    if (path.startsWith(`/channels/${this.outage}/`)) return this.respond(500);
    if (this.failed.has(path) || !this.random.percent(FAULT_PERCENT)) return undefined;
    this.failed.add(path);
    const fault = this.random.pick([429, 500, 'slow', 'lost'] as const);
    if (typeof fault === 'number') return this.respond(fault);
    this.injected[fault]++;
    if (fault === 'slow') {
      return new Promise((go) => realTimers.setTimeout(() => go(undefined), this.random.below(SLOWEST)));
    }
    // Discord carries it out, and its confirmation never arrives.
    serve(this.discord, request);
    return new Response(null, { status: 502, statusText: SERVER_ERROR });
  };

  private respond(status: 429 | 500 | 503): Response {
    this.injected[status]++;
    if (status !== 429) return new Response(null, { status, statusText: SERVER_ERROR });
    return Response.json({ retry_after: 0.001, global: false }, { status, headers: { 'retry-after': '0.001' } });
  }
}
