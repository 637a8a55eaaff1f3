import { Events } from 'discord.js';
import { withCurrentFile } from '../../basics/dev-mode';
import type { InFlight } from '../../basics/in-flight';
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

/** The author's jobs: it runs them on request, and on their schedules. */
export class Jobs {
  readonly alarms = new Alarms();
  /** By their file's name, without its ending. */
  byName = new Map<string, Job>();
  /** For each repeating job, the function that cancels its next run. */
  private readonly cancelByName = new Map<string, () => void>();
  /** The repeating jobs that are running now. A run that would overlap is skipped. */
  private readonly inProgress = new Set<string>();

  constructor(
    private readonly bot: Bot,
    readonly inFlight: InFlight,
  ) {
    bot.once(Events.ClientReady, () => this.replace(this.byName));
    // A reconnection is the first sign that the computer was suspended, and that its clock has jumped.
    for (const event of [Events.ShardResume, Events.ShardReady] as const) bot.on(event, () => this.alarms.checkClock());
  }

  /** Swaps in reloaded jobs. An unchanged schedule keeps its timer, or each reload would postpone every job. */
  replace(jobs: Map<string, Job>): void {
    for (const [name, cancel] of this.cancelByName) {
      if (JSON.stringify(jobs.get(name)?.schedule) === JSON.stringify(this.byName.get(name)?.schedule)) continue;
      cancel();
      this.cancelByName.delete(name);
    }
    this.byName = jobs;
    for (const [name, { schedule }] of this.bot.readyTimestamp ? jobs : []) {
      if (schedule && !this.cancelByName.has(name)) this.scheduleNext(name, schedule, Date.now());
    }
  }

  async run({ file, callback }: Job, data?: unknown): Promise<void> {
    await withCurrentFile(file, () => callback(this.bot, data));
  }

  /** `lastRun` is the time of the previous run, which is skipped if the clock is set back over it. */
  private scheduleNext(name: string, schedule: Schedule, anchor: number, lastRun?: number): void {
    const dueTime = (now: number) => {
      const next = nextRun(schedule, anchor, now);
      return next === lastRun ? nextRun(schedule, anchor, next) : next;
    };
    const fire = (time: number) => {
      this.scheduleNext(name, schedule, anchor, time);
      const job = this.byName.get(name);
      if (!job || this.inProgress.has(name)) return;
      this.inProgress.add(name);
      const done = this.run(job).finally(() => this.inProgress.delete(name));
      this.inFlight.add(done, job.file);
    };
    this.cancelByName.set(name, this.alarms.set(dueTime, fire));
  }
}
