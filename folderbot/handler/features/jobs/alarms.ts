import { MAX_TIMER_DELAY } from '../../basics/timers';

/** Computes an alarm's timestamp. It is called again if the system clock is set back. */
export type DueTime = (now: number) => number;

interface Alarm {
  dueTime: DueTime;
  fire(time: number): void;
  /** The argument and the result of the last call of `dueTime`. */
  computedAt: number;
  time: number;
  timer?: NodeJS.Timeout;
}

/** How often the bot calls `checkClock`. */
export const CLOCK_CHECK_INTERVAL = 60_000;

/**
 * Timers for a wall-clock time, however far off. They never fire early and keep no process alive. They use the global
 * `Date` and `setTimeout`, so that the playground's fake clock drives them.
 */
export class Alarms {
  private readonly pending = new Set<Alarm>();
  private closed = false;

  /** Returns a function that cancels the alarm. */
  set(dueTime: DueTime, fire: Alarm['fire']): () => void {
    const computedAt = Date.now();
    const alarm: Alarm = { dueTime, fire, computedAt, time: dueTime(computedAt) };
    if (!this.closed) this.schedule(alarm);
    return () => this.cancel(alarm);
  }

  /**
   * `setTimeout` counts elapsed time, and so misses a jump of the wall clock, as after a suspend or a correction. This
   * reschedules the alarms that are due before the next check, and those that the clock was set back over.
   */
  checkClock(): void {
    const now = Date.now();
    const affected = [...this.pending].filter(
      ({ computedAt, time }) => now < computedAt || time < now + CLOCK_CHECK_INTERVAL,
    );
    for (const alarm of affected.sort((a, b) => a.time - b.time)) this.schedule(alarm);
  }

  close(): void {
    this.closed = true;
    for (const alarm of this.pending) this.cancel(alarm);
  }

  private schedule(alarm: Alarm): void {
    const onTimeout = () => {
      if (Date.now() < alarm.time) return this.schedule(alarm);
      this.pending.delete(alarm);
      alarm.fire(alarm.time);
    };
    const now = Date.now();
    if (now < alarm.computedAt) [alarm.computedAt, alarm.time] = [now, alarm.dueTime(now)];
    clearTimeout(alarm.timer);
    alarm.timer = setTimeout(onTimeout, Math.min(Math.max(alarm.time - now, 0), MAX_TIMER_DELAY)).unref();
    this.pending.add(alarm);
  }

  private cancel(alarm: Alarm): void {
    clearTimeout(alarm.timer);
    this.pending.delete(alarm);
  }
}
