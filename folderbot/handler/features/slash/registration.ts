// When the commands are registered: once the bot is ready, after a change, when it is invited, and after an outage.

import { Events } from 'discord.js';
import type { InFlight } from '../../basics/in-flight';
import { Queue } from '../../basics/queue';
import type { Bot } from '../../basics/types/bot';
import type { SlashDefinition } from './definitions';
import { register } from './register';

const INITIAL_BACKOFF = 5000;
const MAX_BACKOFF = 10 * 60_000;

export class Registration {
  definitions: SlashDefinition[] = [];
  private readonly queue = new Queue();
  private retry?: NodeJS.Timeout;
  private closed = false;

  constructor(
    private readonly bot: Bot,
    private readonly inFlight: InFlight,
    private readonly quiet = false,
  ) {
    bot.once(Events.ClientReady, () => this.startIfLeader());
    // Only the process whose shard has this server gets the event, so it registers even if it is not the leader.
    bot.on(Events.GuildCreate, ({ id }) => id === bot.config.testGuild && this.start());
  }

  replace(definitions: SlashDefinition[]): void {
    const changed = JSON.stringify(definitions) !== JSON.stringify(this.definitions);
    this.definitions = definitions;
    if (changed && this.bot.readyTimestamp) this.startIfLeader();
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.retry);
  }

  /** One process registers for all: the one with shard 0. */
  private startIfLeader(): void {
    if (this.bot.ws.shards.has(0)) this.start();
  }

  private start(failures = 0): void {
    const done = this.queue.add(async () => {
      clearTimeout(this.retry);
      // A login that is under way can still emit ready after shutdown has begun.
      if (this.closed || this.bot.stopping) return;
      const outcome = await register(this.definitions, this.bot, { quiet: this.quiet, isRetry: failures > 0 });
      if (outcome !== 'unreachable' || this.closed) return;
      const delay = Math.min(INITIAL_BACKOFF * 2 ** failures, MAX_BACKOFF);
      this.retry = setTimeout(() => this.start(failures + 1), delay).unref();
    });
    this.inFlight.add(done, 'Registering the slash commands');
  }
}
