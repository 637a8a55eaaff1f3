import { randomUUID } from 'node:crypto';
import { inspect } from 'node:util';
import { Events, ShardClientUtil, Status, type WebSocketShard } from 'discord.js';
import { note } from '../../basics/developing';
import { reasonOf } from '../../basics/log';
import { quietly } from '../../basics/quietly';
import { unknown } from '../../basics/report';
import type { Bot, WaitingRun } from '../../basics/types/bot';
import type { ScopedStore } from '../store/store';
import type { When } from './alarms';
import type { Job, Jobs } from './jobs';
import { isSavedRun, pauseAfter, type SavedRun } from './saved-run';

interface Run {
  key: string;
  saved: SavedRun;
  cancelAlarm?(): void;
  /** Whether this process has logged a throw of it. */
  isLogged?: boolean;
}

const FILE = 'folderbot/handler/features/jobs/later.ts';
/** How soon it tries again while the store is down. */
const STORE_PAUSE = 10_000;
/** So that an outage of thousands of servers does not flood the log. */
const MAX_LOGGED_OUTAGES = 5;
/** After each of these, a run that was held may be able to start. */
const COMEBACKS = [Events.ShardReady, Events.ShardResume, Events.GuildAvailable, Events.GuildDelete] as const;

/** The runs that `bot.later` asked for. They share one place in the store, which is read once, at start-up. */
export class Later {
  /** Starts the keys that this bot writes. It waits for those already, so reading the store must not add them again. */
  private readonly id = randomUUID();
  private count = 0;
  /** Those of this process that are neither finished nor cancelled. */
  private readonly runs = new Set<Run>();
  /** Those that are due, but have no file to run or no connection to run with. */
  private readonly held: Run[] = [];
  /** Those whose last write failed, so that the store may not match this process. */
  private readonly dirty = new Set<Run>();
  /** The unavailable servers that have been named in the log. */
  private readonly loggedOutages = new Set<string>();
  private reading?: Promise<void>;
  private readonly warnings = new Set<string>();

  constructor(
    private readonly bot: Bot,
    private readonly jobs: Jobs,
    private readonly store: ReturnType<ScopedStore['hidden']>,
  ) {
    for (const event of COMEBACKS) bot.on(event, () => this.releaseHeld());
    for (const event of [Events.GuildAvailable, Events.GuildDelete] as const) {
      bot.on(event, ({ id }) => this.loggedOutages.delete(id));
    }
  }

  /** Once the bot is ready, takes up the runs that were saved before. */
  resume(): void {
    this.jobs.running.add(
      this.insist('The waiting jobs cannot be read', () => this.read()),
      FILE,
    );
  }

  async add(scope: string, job: string, when: number | Date, data?: unknown): Promise<void> {
    const time = when instanceof Date ? when.getTime() : typeof when === 'number' ? Date.now() + when : Number.NaN;
    const problem = this.problemWithScope(scope) ?? this.problemWithJob(job) ?? problemWithTime(when, time);
    if (problem) throw new TypeError(`bot.later(scope, job, when, data): ${problem}`);
    // Nobody means a delay of decades.
    if (typeof when === 'number' && when > Date.now() / 2) note(this.bot, 'timestampForDelay', { about: job, time });

    const saved: SavedRun = { version: 1, scope, job, time, data };
    const key = `${this.id}:${++this.count}`;
    // The job gets its data as it is now, like one that runs after a restart. If there is no copy, the store says why.
    const run: Run = { key, saved: quietly(() => JSON.parse(JSON.stringify(saved))) ?? saved };
    this.runs.add(run);
    await this.store.set(key, saved).catch((error) => {
      this.runs.delete(run);
      // A TypeError is about the data, which was not sent. After any other, the store may have saved the run anyway.
      if (!(error instanceof TypeError)) this.jobs.running.add(this.save(run), FILE);
      throw error;
    });
    this.wait(run);
  }

  async list<Data>(scope: string, job: string): Promise<WaitingRun<Data>[]> {
    const wrongScope = this.problemWithScope(scope);
    if (!wrongScope) await this.read();
    const runs = [...this.runs].filter(({ saved }) => saved.scope === scope && saved.job === job);
    // Runs whose file is gone can still be cancelled.
    const problem = wrongScope ?? (runs.length === 0 && this.problemWithJob(job));
    if (problem) throw new TypeError(`bot.waiting(scope, job): ${problem}`);
    return runs.sort(soonestFirst).map((run) => ({
      time: new Date(run.saved.time),
      data: structuredClone(run.saved.data) as Data,
      cancel: () => this.cancel(run),
    }));
  }

  /** Also for after a reload, which may have brought a missing file back. */
  releaseHeld(): void {
    for (const run of this.held.splice(0).sort(soonestFirst)) this.wait(run);
  }

  /** For shutdown: a last try at the writes that failed. Never rejects. */
  async flush(): Promise<void> {
    await Promise.allSettled([...this.dirty].map((run) => this.write(run)));
    if (this.dirty.size === 0) return;
    this.bot.log(`${this.dirty.size} change(s) to the waiting jobs could not be saved before the bot stopped.
  A run that finished, was cancelled or was refused during the outage may run after the next start.`);
  }

  /** It does not run, even if the store is down. Then this rejects, since a restart could still bring it back. */
  private async cancel(run: Run): Promise<void> {
    this.runs.delete(run);
    run.cancelAlarm?.();
    await this.write(run).catch((error) => {
      this.jobs.running.add(this.save(run), FILE);
      throw error;
    });
  }

  private problemWithScope(scope: unknown): string | undefined {
    if (typeof scope !== 'string' || !/^(global|[1-9]\d{16,19})$/.test(scope)) {
      return `The scope must be a server's ID or 'global', not ${inspect(scope, { depth: -1 })}.`;
    }
    if (this.shardOf(scope)) return undefined;
    return `Another process has the shard of ${scope}. Use the ID of a server that this one has.`;
  }

  private problemWithJob(job: string): string | undefined {
    const { byName } = this.jobs;
    return byName.has(job) ? undefined : unknown('job', job, [...byName.keys()], `Add src/jobs/${job}.ts.`);
  }

  /** Undefined if another process has it. */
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

  /** Reads the store, unless that has worked before. */
  private read(): Promise<void> {
    this.reading ??= this.restore().catch((error) => {
      this.reading = undefined;
      throw error;
    });
    return this.reading;
  }

  private async restore(): Promise<void> {
    const entries = await this.store.list();
    const known = entries.flatMap(({ key, value }) => (isSavedRun(value) ? { key, saved: value } : []));
    if (known.length < entries.length) {
      this.warn('Some waiting jobs are damaged, or from a newer version of this bot. They are kept, and do not run.');
    }
    for (const run of known.sort(soonestFirst)) {
      if (run.key.startsWith(this.id) || !this.shardOf(run.saved.scope)) continue;
      this.runs.add(run);
      this.wait(run);
    }
  }

  private wait(run: Run, when: When = () => run.saved.time): void {
    if (!this.runs.has(run)) return;
    this.jobOf(run);
    run.cancelAlarm = this.jobs.alarms.set(when, () => this.jobs.running.add(this.start(run), FILE));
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
    const pause = retry ? pauseAfter(now - failedAt) : undefined;
    if (pause === undefined) {
      const why = retry ? 'after three days of tries' : 'since the job does not have retry: true';
      const data = JSON.stringify(saved.data) ?? 'none';
      bot.log(`${file} failed. This run is given up, ${why}. Its scope: ${saved.scope}. Its data: ${data}`, error);
      return this.finish(run);
    }
    if (!run.isLogged) bot.log(`${file} failed. This run stays saved, and is tried again for up to three days.`, error);
    run.isLogged = true;
    this.wait(run, (from) => from + pause);
    if (saved.failedAt === failedAt) return;
    saved.failedAt = failedAt;
    return this.save(run);
  }

  private finish(run: Run): Promise<void> {
    this.runs.delete(run);
    return this.save(run);
  }

  private save(run: Run): Promise<void> {
    return this.insist('A change to the waiting jobs cannot be saved', () => this.write(run));
  }

  /** Stores how the run stands. That is looked up at each try, so that a late one brings no finished run back. */
  private async write(run: Run): Promise<void> {
    this.dirty.delete(run);
    await (this.runs.has(run) ? this.store.set(run.key, run.saved) : this.store.delete(run.key)).catch((error) => {
      this.dirty.add(run);
      throw error;
    });
  }

  private jobOf({ saved: { job } }: Run): Job | undefined {
    if (this.jobs.byName.has(job)) return this.jobs.byName.get(job);
    this.warn(`bot.later has work waiting for the job "${job}". It is kept until src/jobs/${job}.ts is back.`);
    return undefined;
  }

  /** Resolves after the first try, so that nothing waits for a store that is down. */
  private async insist(failure: string, work: () => Promise<unknown>): Promise<void> {
    await work().catch((error) => {
      this.warn(`${failure}: ${reasonOf(error)}\n  The bot keeps trying.`);
      const again = () => this.jobs.running.add(this.insist(failure, work), FILE);
      this.jobs.alarms.set((now) => now + STORE_PAUSE, again);
    });
  }

  /** Says it once, though it may hold for thousands of jobs. */
  private warn(text: string): void {
    if (!this.warnings.has(text)) this.bot.log(text);
    this.warnings.add(text);
  }
}

const soonestFirst = (a: Run, b: Run): number => a.saved.time - b.saved.time;

function problemWithTime(when: unknown, time: number): string | undefined {
  if (!Number.isNaN(new Date(time).getTime())) return undefined;
  return `The time must be milliseconds from now or a valid Date, not ${inspect(when)}.`;
}
