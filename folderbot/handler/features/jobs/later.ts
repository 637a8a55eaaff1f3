import { randomUUID } from 'node:crypto';
import { inspect } from 'node:util';
import { Events, ShardClientUtil } from 'discord.js';
import { reasonOf } from '../../basics/log';
import { unknown } from '../../basics/report';
import type { Bot } from '../../basics/types/bot';
import type { ScopedStore } from '../store/store';
import type { Job, Jobs } from './jobs';

/** One call of `bot.later`, as it is stored. Raise the version only together with a way to read the ones before it. */
interface Saved {
  version: 1;
  scope: string;
  job: string;
  time: number;
  data?: unknown;
}

const FILE = 'folderbot/handler/features/jobs/later.ts';
/** How soon it tries again while the store or a server is down. */
const RETRY = 10_000;

/** The runs that `bot.later` asked for. They share one place in the store, which is read once, at start-up. */
export class Later {
  /** Starts the keys that this bot writes. It waits for those already, so reading the store must not add them again. */
  private readonly id = randomUUID();
  private count = 0;
  /** What is due, but has no file to run. */
  private orphans: [key: string, saved: Saved][] = [];
  private readonly warnings = new Set<string>();

  constructor(
    private readonly bot: Bot,
    private readonly jobs: Jobs,
    private readonly store: ReturnType<ScopedStore['hidden']>,
  ) {
    const read = () => this.insist('The waiting jobs cannot be read', () => this.restore());
    bot.once(Events.ClientReady, () => jobs.running.add(read(), FILE));
  }

  async add(scope: string, job: string, when: number | Date, data?: unknown): Promise<void> {
    const time = when instanceof Date ? when.getTime() : typeof when === 'number' ? Date.now() + when : Number.NaN;
    const problem = this.problemWith(scope, job, when, time);
    if (problem) throw new TypeError(`bot.later(scope, job, when, data): ${problem}`);
    const key = `${this.id}:${++this.count}`;
    const saved: Saved = { version: 1, scope, job, time, data };
    // The job gets its data as it is now, like one that runs after a restart.
    const copy = JSON.stringify(saved);
    await this.store.set(key, saved);
    this.wait(key, JSON.parse(copy));
  }

  /** A reload may have brought a missing file back. */
  retryOrphans(): void {
    for (const [key, saved] of this.orphans.splice(0)) this.wait(key, saved);
  }

  private problemWith(scope: unknown, job: string, when: unknown, time: number): string | undefined {
    if (typeof scope !== 'string' || !/^(global|[1-9]\d{16,19})$/.test(scope)) {
      return `The scope must be a server's ID or 'global', not ${inspect(scope, { depth: -1 })}.`;
    }
    if (!this.isHere(scope)) {
      return `Another process has the shard of ${scope}. Use the ID of a server that this one has.`;
    }
    if (!this.jobs.byName.has(job)) return unknown('job', job, [...this.jobs.byName.keys()], `Add src/jobs/${job}.ts.`);
    if (Number.isFinite(time)) return undefined;
    return `The time must be milliseconds from now or a valid Date, not ${inspect(when)}.`;
  }

  private isHere(scope: string): boolean {
    const { ws, options } = this.bot;
    return ws.shards.has(scope === 'global' ? 0 : ShardClientUtil.shardIdForGuildId(scope, options.shardCount ?? 1));
  }

  private async restore(): Promise<void> {
    const entries = await this.store.list<Saved>();
    const known = entries.filter(({ value }) => isSaved(value));
    if (known.length < entries.length) {
      this.warn('Some waiting jobs are damaged, or from a newer version of this bot. They are kept, and do not run.');
    }
    for (const { key, value } of known.sort((a, b) => a.value.time - b.value.time)) {
      if (!key.startsWith(this.id) && this.isHere(value.scope)) this.wait(key, value);
    }
  }

  private wait(key: string, saved: Saved, time = saved.time): void {
    this.jobOf(saved);
    this.jobs.alarms.set(time, () => this.jobs.running.add(this.run(key, saved), FILE));
  }

  private async run(key: string, saved: Saved): Promise<void> {
    const job = this.jobOf(saved);
    if (!job) return void this.orphans.push([key, saved]);
    const isDown = !this.bot.readyTimestamp || this.bot.guilds.cache.get(saved.scope)?.available === false;
    if (isDown) return this.wait(key, saved, Date.now() + RETRY);
    const succeeded = await this.jobs.run(job, saved.data);
    // A bot that has logged out has no token. A job that fails then was cut off, and runs again at the next start.
    if (succeeded || this.bot.token) {
      await this.insist('A finished job cannot be removed', () => this.store.delete(key));
    }
  }

  private jobOf({ job }: Saved): Job | undefined {
    if (this.jobs.byName.has(job)) return this.jobs.byName.get(job);
    this.warn(`bot.later has work waiting for the job "${job}". It is kept until src/jobs/${job}.ts is back.`);
    return undefined;
  }

  /** Resolves after the first try, so that nothing waits for a store that is down. */
  private async insist(failure: string, work: () => Promise<unknown>): Promise<void> {
    await work().catch((error) => {
      this.warn(`${failure}: ${reasonOf(error)}\n  The bot keeps trying.`);
      this.jobs.alarms.set(Date.now() + RETRY, () => this.jobs.running.add(this.insist(failure, work), FILE));
    });
  }

  /** Says it once, though it may hold for thousands of jobs. */
  private warn(text: string): void {
    if (!this.warnings.has(text)) this.bot.log(text);
    this.warnings.add(text);
  }
}

function isSaved(value: unknown): boolean {
  const { version, scope, time } = Object(value);
  return version === 1 && /^(global|\d+)$/.test(scope) && Number.isFinite(time);
}
