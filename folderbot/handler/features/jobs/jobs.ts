import { Events } from 'discord.js';
import { inFile } from '../../basics/developing';
import type { Running } from '../../basics/running';
import type { Bot } from '../../basics/types/bot';
import { Alarms } from './alarms';
import { nextRun, type Schedule } from './schedule';

/** A loaded file of src/jobs/. */
export interface Job {
  file: string;
  schedule?: Schedule;
  retry: boolean;
  botPermissions: bigint;
  callback(bot: Bot, data?: unknown): unknown;
}

/** The author's jobs: it runs them, and repeats those that have a schedule. */
export class Jobs {
  readonly alarms = new Alarms();
  /** By their file's name, without its ending. */
  byName = new Map<string, Job>();
  /** How to cancel each schedule that is under way. */
  private readonly repeats = new Map<string, () => void>();
  private readonly busy = new Set<string>();

  constructor(
    private readonly bot: Bot,
    readonly running: Running,
  ) {
    bot.once(Events.ClientReady, () => this.replace(this.byName));
    // A computer that has slept has to connect again.
    for (const event of [Events.ShardResume, Events.ShardReady] as const) bot.on(event, () => this.alarms.checkClock());
  }

  /** A schedule that has not changed keeps its beat, or saving any file would put every job off. */
  replace(jobs: Map<string, Job>): void {
    for (const [name, cancel] of this.repeats) {
      if (JSON.stringify(jobs.get(name)?.schedule) === JSON.stringify(this.byName.get(name)?.schedule)) continue;
      cancel();
      this.repeats.delete(name);
    }
    this.byName = jobs;
    for (const [name, { schedule }] of this.bot.readyTimestamp ? jobs : []) {
      if (schedule && !this.repeats.has(name)) this.repeat(name, schedule, Date.now());
    }
  }

  async run({ file, callback }: Job, data?: unknown): Promise<void> {
    await inFile(file, () => callback(this.bot, data));
  }

  /** `last` is the time of the run before, which does not come twice if the clock is set back over it. */
  private repeat(name: string, schedule: Schedule, since: number, last?: number): void {
    const when = (now: number) => {
      const next = nextRun(schedule, since, now);
      return next === last ? nextRun(schedule, since, next) : next;
    };
    const ring = (time: number) => {
      this.repeat(name, schedule, since, time);
      const job = this.byName.get(name);
      if (!job || this.busy.has(name)) return;
      this.busy.add(name);
      const done = this.run(job).finally(() => this.busy.delete(name));
      this.running.add(done, job.file);
    };
    this.repeats.set(name, this.alarms.set(when, ring));
  }
}
