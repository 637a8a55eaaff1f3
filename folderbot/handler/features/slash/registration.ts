// When the commands are registered: once the bot is ready, after a change, when it is invited, and after an outage.

import { Events } from 'discord.js';
import type { InFlight } from '../../basics/in-flight';
import { Queue } from '../../basics/queue';
import type { Bot } from '../../basics/types/bot';
import type { SlashDefinition } from './definitions';
import { register } from './register';

const FIRST_WAIT = 5000;
const LONGEST_WAIT = 10 * 60_000;

export class Registration {
  definitions: SlashDefinition[] = [];
  private readonly turns = new Queue();
  private retry?: NodeJS.Timeout;
  private closed = false;

  constructor(
    private readonly bot: Bot,
    private readonly running: InFlight,
    private readonly quiet = false,
  ) {
    bot.once(Events.ClientReady, () => this.startIfInCharge());
    // Only the process that has this server hears of it, whichever shard that is.
    bot.on(Events.GuildCreate, ({ id }) => id === bot.config.testGuild && this.start());
  }

  replace(definitions: SlashDefinition[]): void {
    const changed = JSON.stringify(definitions) !== JSON.stringify(this.definitions);
    this.definitions = definitions;
    if (changed && this.bot.readyTimestamp) this.startIfInCharge();
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.retry);
  }

  /** One process does this for all: the one with shard 0. */
  private startIfInCharge(): void {
    if (this.bot.ws.shards.has(0)) this.start();
  }

  private start(failures = 0): void {
    const done = this.turns.add(async () => {
      clearTimeout(this.retry);
      // A login that is under way can still get ready after the bot was told to stop.
      if (this.closed || this.bot.stopping) return;
      const outcome = await register(this.definitions, this.bot, {
        quiet: this.quiet,
        isRetry: failures > 0,
      });
      if (outcome !== 'unreachable' || this.closed) return;
      const wait = Math.min(FIRST_WAIT * 2 ** failures, LONGEST_WAIT);
      this.retry = setTimeout(() => this.start(failures + 1), wait).unref();
    });
    this.running.add(done, 'Registering the slash commands');
  }
}
