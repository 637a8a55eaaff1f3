import { LONGEST_TIMER } from '../../basics/deadline';

/** Gives an alarm's time. It is asked again if the clock is set back. */
export type When = (now: number) => number;

interface Alarm {
  when: When;
  ring(time: number): void;
  /** What `when` was given, and what it gave. */
  asked: number;
  time: number;
  timer?: NodeJS.Timeout;
}

/** How often the bot calls `checkClock`. */
export const CLOCK_CHECK = 60_000;

/**
 * Timers for a moment on the calendar, however far off. They keep no process alive, and use whichever `Date` and
 * `setTimeout` are in place, so that the playground's clock moves them.
 */
export class Alarms {
  private readonly waiting = new Set<Alarm>();
  private closed = false;

  /** Gives the way to cancel it. */
  set(when: When, ring: Alarm['ring']): () => void {
    const asked = Date.now();
    const alarm: Alarm = { when, ring, asked, time: when(asked) };
    if (!this.closed) this.wind(alarm);
    return () => this.cancel(alarm);
  }

  /** Timers know nothing of the calendar, which jumps when a computer wakes up or its clock is corrected. */
  checkClock(): void {
    const now = Date.now();
    const doubtful = [...this.waiting].filter(({ asked, time }) => now < asked || time < now + CLOCK_CHECK);
    for (const alarm of doubtful.sort((a, b) => a.time - b.time)) this.wind(alarm);
  }

  close(): void {
    this.closed = true;
    for (const alarm of this.waiting) this.cancel(alarm);
  }

  private wind(alarm: Alarm): void {
    const check = () => {
      if (Date.now() < alarm.time) return this.wind(alarm);
      this.waiting.delete(alarm);
      alarm.ring(alarm.time);
    };
    const now = Date.now();
    if (now < alarm.asked) [alarm.asked, alarm.time] = [now, alarm.when(now)];
    clearTimeout(alarm.timer);
    alarm.timer = setTimeout(check, Math.min(Math.max(alarm.time - now, 0), LONGEST_TIMER)).unref();
    this.waiting.add(alarm);
  }

  private cancel(alarm: Alarm): void {
    clearTimeout(alarm.timer);
    this.waiting.delete(alarm);
  }
}
