// The persistent job queue behind `bot.later` and `bot.waiting`. Its invariants:
//
// - Memory is the source of truth. `runs` holds each run of this process's shards that is neither finished nor
//   cancelled. The store is read once, at start-up, and after that only written to.
// - A run is scheduled only after it is saved, and is deleted only after it has finished, been given up or been
//   cancelled. So delivery is at least once: a crash in between repeats it.
// - Once scheduled, a run is in exactly one state: it has an alarm, it is in `held`, or its job is running.
// - Being held is not a failure. It uses up no retry, and held runs start in the order of their times.
// - A write stores the run's state at the time of that write, so a retried one never revives a finished run.
// - A failed write may have been applied anyway. So a rejected `add` deletes its run, and a failed change is retried
//   until it succeeds, and once more at shutdown. notes/jobs.md has the one case that this leaves open.
// - A stored value that is damaged or from a newer version is never run, changed or deleted.

import { randomUUID } from 'node:crypto';
import { inspect } from 'node:util';
import { Events, ShardClientUtil, Status, type WebSocketShard } from 'discord.js';
import { linter } from '../../basics/diagnostics';
import { errorMessage } from '../../basics/log';
import { unknownName } from '../../basics/report';
import { tryOrUndefined } from '../../basics/try-or-undefined';
import type { Bot, WaitingRun } from '../../basics/types/bot';
import { isPublicScope } from '../store/backend';
import type { ScopedStore } from '../store/store';
import type { DueTime } from './alarms';
import type { Job, Jobs } from './jobs';
import { isSavedRun, retryDelay, type SavedRun } from './saved-run';

interface Run {
  key: string;
  saved: SavedRun;
  cancelAlarm?(): void;
  /** Whether this process has logged a failure of this run. */
  isLogged?: boolean;
}

const FILE = 'folderbot/handler/features/jobs/job-queue.ts';
const STORE_RETRY_DELAY = 10_000;
/** So that an outage of thousands of servers does not flood the log. */
const MAX_LOGGED_OUTAGES = 5;
/** After each of these, a run that was held may be able to start. */
const RECOVERY_EVENTS = [Events.ShardReady, Events.ShardResume, Events.GuildAvailable, Events.GuildDelete] as const;

export class JobQueue {
  /** The prefix of the keys that this instance writes. Those runs are in memory already, so `load` skips them. */
  private readonly instanceId = randomUUID();
  private count = 0;
  private readonly runs = new Set<Run>();
  /** Runs that are due, but whose job file is missing, shard is disconnected or server is unavailable. */
  private readonly held: Run[] = [];
  /** Runs whose last write failed, so that the store may not match this process. */
  private readonly dirty = new Set<Run>();
  /** The unavailable servers that have been named in the log. */
  private readonly loggedOutages = new Set<string>();
  private loading?: Promise<void>;
  private readonly warnings = new Set<string>();

  constructor(
    private readonly bot: Bot,
    private readonly jobs: Jobs,
    private readonly store: ReturnType<ScopedStore['hidden']>,
  ) {
    for (const event of RECOVERY_EVENTS) bot.on(event, () => this.releaseHeld());
    for (const event of [Events.GuildAvailable, Events.GuildDelete] as const) {
      bot.on(event, ({ id }) => this.loggedOutages.delete(id));
    }
  }

  /** Once the bot is ready, loads and schedules the runs that were saved before. */
  resume(): void {
    this.jobs.inFlight.add(
      this.withRetry('The waiting jobs cannot be read', () => this.ensureLoaded()),
      FILE,
    );
  }

  async add(scope: string, job: string, when: number | Date, data?: unknown): Promise<void> {
    const time = when instanceof Date ? when.getTime() : typeof when === 'number' ? Date.now() + when : Number.NaN;
    const problem = this.scopeError(scope) ?? this.jobError(job) ?? timeError(when, time);
    if (problem) throw new TypeError(`bot.later(scope, job, when, data): ${problem}`);
    linter()?.onLater(job, when, this.bot);

    const saved: SavedRun = { version: 1, scope, job, time, data };
    const key = `${this.instanceId}:${++this.count}`;
    // A snapshot, so that the job gets the same data as after a restart. `store.set` rejects what is not JSON.
    const run: Run = { key, saved: tryOrUndefined(() => JSON.parse(JSON.stringify(saved))) ?? saved };
    this.runs.add(run);
    await this.store.set(key, saved).catch((error) => {
      this.runs.delete(run);
      // A TypeError is about the data, which was not sent. After any other, the store may have saved the run anyway.
      if (!(error instanceof TypeError)) this.jobs.inFlight.add(this.save(run), FILE);
      throw error;
    });
    this.schedule(run);
  }

  async list<Data>(scope: string, job: string): Promise<WaitingRun<Data>[]> {
    const invalidScope = this.scopeError(scope);
    if (!invalidScope) await this.ensureLoaded();
    const runs = [...this.runs].filter(({ saved }) => saved.scope === scope && saved.job === job);
    // Runs whose file is gone can still be cancelled.
    const problem = invalidScope ?? (runs.length === 0 && this.jobError(job));
    if (problem) throw new TypeError(`bot.waiting(scope, job): ${problem}`);
    return runs.sort(soonestFirst).map((run) => ({
      time: new Date(run.saved.time),
      data: structuredClone(run.saved.data) as Data,
      cancel: () => this.cancel(run),
    }));
  }

  /** Reschedules the held runs, after a reconnection or a reload. Any that still cannot start is held again. */
  releaseHeld(): void {
    for (const run of this.held.splice(0).sort(soonestFirst)) this.schedule(run);
  }

  /** For shutdown: a last try at the writes that failed. Never rejects. */
  async flush(): Promise<void> {
    await Promise.allSettled([...this.dirty].map((run) => this.write(run)));
    if (this.dirty.size === 0) return;
    this.bot.log(`${this.dirty.size} change(s) to the waiting jobs could not be saved before the bot stopped.
  A run that finished, was cancelled or was refused during the outage may run after the next start.`);
  }

  /** Takes effect in memory at once. Rejects if the store is down, since a restart could then revive the run. */
  private async cancel(run: Run): Promise<void> {
    this.runs.delete(run);
    run.cancelAlarm?.();
    await this.write(run).catch((error) => {
      this.jobs.inFlight.add(this.save(run), FILE);
      throw error;
    });
  }

  private scopeError(scope: unknown): string | undefined {
    if (!isPublicScope(scope)) {
      return `The scope must be a server's ID or 'global', not ${inspect(scope, { depth: -1 })}.`;
    }
    if (this.shardOf(scope)) return undefined;
    return `Another process has the shard of ${scope}. Use the ID of a server that this one has.`;
  }

  private jobError(job: string): string | undefined {
    const { byName } = this.jobs;
    return byName.has(job) ? undefined : unknownName('job', job, [...byName.keys()], `Add src/jobs/${job}.ts.`);
  }

  /** Undefined if the scope's shard belongs to another process. */
  private shardOf(scope: string): WebSocketShard | undefined {
    const { ws, options } = this.bot;
    return ws.shards.get(scope === 'global' ? 0 : ShardClientUtil.shardIdForGuildId(scope, options.shardCount ?? 1));
  }

  private isConnected(scope: string): boolean {
    return Boolean(this.bot.readyTimestamp) && this.shardOf(scope)?.status === Status.Ready;
  }

  private logOutage(scope: string, { file }: Job): void {
    const logged = this.loggedOutages;
    if (logged.has(scope) || logged.size >= MAX_LOGGED_OUTAGES) return;
    const more = logged.add(scope).size < MAX_LOGGED_OUTAGES ? '' : '\n  Until then, no more servers are named.';
    this.bot.log(`${file} is due, but server ${scope} is unavailable. Its saved runs wait until it is back.${more}`);
  }

  /** Loads the saved runs once. After a failure, the next call tries again. */
  private ensureLoaded(): Promise<void> {
    this.loading ??= this.load().catch((error) => {
      this.loading = undefined;
      throw error;
    });
    return this.loading;
  }

  private async load(): Promise<void> {
    const entries = await this.store.list();
    const known = entries.flatMap(({ key, value }) => (isSavedRun(value) ? { key, saved: value } : []));
    if (known.length < entries.length) {
      this.warnOnce(
        'Some waiting jobs are damaged, or from a newer version of this bot. They are kept, and do not run.',
      );
    }
    for (const run of known.sort(soonestFirst)) {
      if (run.key.startsWith(this.instanceId) || !this.shardOf(run.saved.scope)) continue;
      this.runs.add(run);
      this.schedule(run);
    }
  }

  private schedule(run: Run, dueTime: DueTime = () => run.saved.time): void {
    if (!this.runs.has(run)) return;
    this.jobOf(run); // Warns of a missing file now, and not only when the run is due
    run.cancelAlarm = this.jobs.alarms.set(dueTime, () => this.jobs.inFlight.add(this.start(run), FILE));
  }

  private async start(run: Run): Promise<void> {
    const job = this.jobOf(run);
    const { scope } = run.saved;
    if (!job || !this.isConnected(scope)) return void this.held.push(run);
    if (this.bot.guilds.cache.get(scope)?.available === false) {
      this.held.push(run);
      return this.logOutage(scope, job);
    }
    try {
      await this.jobs.run(job, structuredClone(run.saved.data));
    } catch (error) {
      return this.fail(run, job, error);
    }
    return this.finish(run);
  }

  private async fail(run: Run, { file, retry }: Job, error: unknown): Promise<void> {
    const { bot } = this;
    // A bot that has logged out has no token. A job that fails then was cut off, and runs again at the next start.
    if (!bot.token || !this.runs.has(run)) return bot.log(`${file} failed.`, error);

    const { saved } = run;
    const now = Date.now();
    // The clock may have been set back since the first failure.
    const failedAt = Math.min(saved.failedAt ?? now, now);
    const delay = retry ? retryDelay(now - failedAt) : undefined;
    if (delay === undefined) {
      const why = retry ? 'after three days of tries' : 'since the job does not have retry: true';
      const data = JSON.stringify(saved.data) ?? 'none';
      bot.log(`${file} failed. This run is given up, ${why}. Its scope: ${saved.scope}. Its data: ${data}`, error);
      return this.finish(run);
    }
    if (!run.isLogged) bot.log(`${file} failed. This run stays saved, and is tried again for up to three days.`, error);
    run.isLogged = true;
    this.schedule(run, (from) => from + delay);
    if (saved.failedAt === failedAt) return;
    saved.failedAt = failedAt;
    return this.save(run);
  }

  private finish(run: Run): Promise<void> {
    this.runs.delete(run);
    return this.save(run);
  }

  private save(run: Run): Promise<void> {
    return this.withRetry('A change to the waiting jobs cannot be saved', () => this.write(run));
  }

  /** Makes the store match memory for this run: saves it if it is live, and deletes it otherwise. */
  private async write(run: Run): Promise<void> {
    this.dirty.delete(run);
    await (this.runs.has(run) ? this.store.set(run.key, run.saved) : this.store.delete(run.key)).catch((error) => {
      this.dirty.add(run);
      throw error;
    });
  }

  private jobOf({ saved: { job } }: Run): Job | undefined {
    if (this.jobs.byName.has(job)) return this.jobs.byName.get(job);
    this.warnOnce(`bot.later has work waiting for the job "${job}". It is kept until src/jobs/${job}.ts is back.`);
    return undefined;
  }

  /** Resolves after the first try, and retries in the background, so that nothing waits for a store that is down. */
  private async withRetry(failure: string, work: () => Promise<unknown>): Promise<void> {
    await work().catch((error) => {
      this.warnOnce(`${failure}: ${errorMessage(error)}\n  The bot keeps trying.`);
      const retry = () => this.jobs.inFlight.add(this.withRetry(failure, work), FILE);
      this.jobs.alarms.set((now) => now + STORE_RETRY_DELAY, retry);
    });
  }

  /** Logs each distinct text once, since one cause can affect thousands of runs. */
  private warnOnce(text: string): void {
    if (!this.warnings.has(text)) this.bot.log(text);
    this.warnings.add(text);
  }
}

const soonestFirst = (a: Run, b: Run): number => a.saved.time - b.saved.time;

function timeError(when: unknown, time: number): string | undefined {
  if (!Number.isNaN(new Date(time).getTime())) return undefined;
  return `The time must be milliseconds from now or a valid Date, not ${inspect(when)}.`;
}
