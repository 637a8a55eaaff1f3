// Timers that run in real time, as Node's do, until they are told to skip ahead.
import { AsyncResource } from 'node:async_hooks';
import { realTimers } from '../../../handler/basics/timers';
import { now } from './date';
import { Task } from './task';

export type OnWork = (work: Promise<unknown>) => void;

/** Timers that end together, as those of a process do. */
export class TimerGroup {
  /** The last one is the next to fire. */
  readonly waiting: Timer[] = [];
  /** Whether its timers fire only when they are told to. */
  held = false;
  private ended = false;

  /** Runs some work as a new task, whose timers join this group. */
  run<Value>(work: () => Value): Value {
    return new Task(this).run(work);
  }

  hold(held: boolean): void {
    this.held = held;
    for (const timer of this.waiting.toReversed()) timer.arm();
  }

  end(): void {
    this.ended = true;
    for (const timer of this.waiting.toReversed()) timer.close();
  }

  /** Tells whether it was taken. */
  add(timer: Timer): boolean {
    if (!this.ended) this.waiting.splice(this.placeOf(timer), 0, timer);
    return !this.ended;
  }

  remove(timer: Timer): void {
    const place = this.placeOf(timer);
    if (this.waiting[place] === timer) this.waiting.splice(place, 1);
  }

  private placeOf(timer: Timer): number {
    let [low, high] = [0, this.waiting.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (timer.isBefore(this.waiting[middle])) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Those that have been turned into a number, which `clearTimeout` also takes. */
export const numbered = new Map<number, Timer>();
/** Far above the numbers that Node gives its own. */
let serial = 2 ** 40;

/** What `setTimeout` and `setInterval` give, with the methods of Node's Timeout. It never keeps the process alive. */
export class Timer {
  due = 0;
  private readonly id = ++serial;
  private order = 0;
  private wanted = true;
  private closed = false;
  private alarm?: NodeJS.Timeout;
  private readonly scope = new AsyncResource('Timer');

  /** A `sleep` continues the task that set it. The other kinds start a new one. */
  constructor(
    private readonly task: Task,
    readonly kind: 'timeout' | 'interval' | 'sleep',
    readonly delay: number,
    private readonly callback: () => unknown,
  ) {
    this.refresh();
  }

  private get group(): TimerGroup {
    return this.task.owner as TimerGroup;
  }

  isBefore(other: Timer): boolean {
    return (this.due - other.due || this.order - other.order) < 0;
  }

  /** `onWork` hears of any async work that the callback starts. */
  fire(onWork?: OnWork): void {
    const { task, group } = this;
    if (this.kind === 'interval') this.refresh();
    else this.leave();
    const next = this.kind === 'sleep' ? task.wake(this.delay) : new Task(group);
    this.scope.runInAsyncScope(() => next.run(() => this.call(onWork)));
  }

  /** Has a real timer stand behind this one, unless its group is held. */
  arm(): void {
    realTimers.clearTimeout(this.alarm);
    const left = Math.min(this.due - now(), this.delay);
    this.alarm = this.group.held ? undefined : realTimers.setTimeout(() => this.fire(), Math.max(1, left)).unref();
  }

  refresh(): this {
    if (this.closed) return this;
    this.group.remove(this);
    this.due = now() + this.delay;
    this.order = ++serial;
    if (!this.group.add(this)) return this;
    if (this.kind === 'sleep') this.task.sleeps.add(this);
    this.arm();
    return this;
  }

  close(): this {
    this.closed = true;
    this.leave();
    return this;
  }

  ref(): this {
    this.wanted = true;
    return this;
  }

  unref(): this {
    this.wanted = false;
    return this;
  }

  hasRef(): boolean {
    return this.wanted;
  }

  [Symbol.toPrimitive](): number {
    numbered.set(this.id, this);
    return this.id;
  }

  [Symbol.dispose](): void {
    this.close();
  }

  private leave(): void {
    realTimers.clearTimeout(this.alarm);
    this.group.remove(this);
    this.task.sleeps.delete(this);
    numbered.delete(this.id);
  }

  private call(onWork?: OnWork): void {
    try {
      const result = this.callback();
      if (result instanceof Promise) onWork?.(result);
    } catch (error) {
      // It is an uncaught exception, as from any timer, and no failure of whoever is skipping time.
      process.nextTick(() => {
        throw error;
      });
    }
  }
}
