import { LONGEST_TIMER } from '../../basics/deadline';

interface Alarm {
  time: number;
  ring(): void;
  timer?: NodeJS.Timeout;
}

/**
 * Timers for a moment on the calendar, however far off. They keep no process alive, and use whichever `Date` and
 * `setTimeout` are in place, so that the playground's clock moves them.
 */
export class Alarms {
  private readonly waiting = new Set<Alarm>();
  private closed = false;

  /** Gives the way to cancel it. */
  set(time: number, ring: () => void): () => void {
    const alarm: Alarm = { time, ring };
    if (!this.closed) this.wind(alarm);
    return () => this.cancel(alarm);
  }

  /** Timers stand still while a computer sleeps, and the calendar does not. */
  rewind(): void {
    for (const alarm of this.waiting) this.wind(alarm);
  }

  close(): void {
    this.closed = true;
    for (const alarm of this.waiting) this.cancel(alarm);
  }

  private wind(alarm: Alarm): void {
    const check = () => {
      if (Date.now() < alarm.time) return this.wind(alarm);
      this.waiting.delete(alarm);
      alarm.ring();
    };
    clearTimeout(alarm.timer);
    alarm.timer = setTimeout(check, Math.min(Math.max(alarm.time - Date.now(), 0), LONGEST_TIMER)).unref();
    this.waiting.add(alarm);
  }

  private cancel(alarm: Alarm): void {
    clearTimeout(alarm.timer);
    this.waiting.delete(alarm);
  }
}
