// Fake timers, which run in real time as Node's do until the virtual clock (clock.ts) pauses them and fires them early.
//
// - A pending timer is in its group's sorted list. Unless the group is paused, one real timer backs it.
// - The real timer is always unref'd, so a fake timer never keeps the process alive. `ref()` and `unref()` only set a flag.
// - Once a group is disposed of, none of its timers fires, not even one that is set later, as after a process has exited.
import { AsyncResource } from 'node:async_hooks';
import { realTimers } from '../../../handler/basics/timers';
import { AsyncContext } from './async-context';
import { now } from './fake-date';

export type OnPromise = (promise: Promise<unknown>) => void;

/** Timers that are paused and cancelled together, such as those of one bot instance. */
export class TimerGroup {
  /** Sorted by due time, latest first, so the last is the next to fire. */
  readonly pending: FakeTimer[] = [];
  /** While true, its timers fire only when the virtual clock calls `fire()`. */
  paused = false;
  private disposed = false;

  /** Runs the callback in a new async context, whose timers join this group. */
  run<Value>(callback: () => Value): Value {
    return new AsyncContext(this).run(callback);
  }

  setPaused(paused: boolean): void {
    this.paused = paused;
    for (const timer of this.pending.toReversed()) timer.arm();
  }

  dispose(): void {
    this.disposed = true;
    for (const timer of this.pending.toReversed()) timer.close();
  }

  /** Returns false, and adds nothing, once the group is disposed of. */
  add(timer: FakeTimer): boolean {
    if (!this.disposed) this.pending.splice(this.indexFor(timer), 0, timer);
    return !this.disposed;
  }

  remove(timer: FakeTimer): void {
    const index = this.indexFor(timer);
    if (this.pending[index] === timer) this.pending.splice(index, 1);
  }

  /** A binary search for where the timer is, or belongs. */
  private indexFor(timer: FakeTimer): number {
    let [low, high] = [0, this.pending.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (timer.isBefore(this.pending[middle])) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** The timers that have been coerced to their numeric ID, which `clearTimeout` also accepts. */
export const timersById = new Map<number, FakeTimer>();
/** The source of IDs and sequence numbers. It starts far above the IDs of Node's own timers. */
let counter = 2 ** 40;

/** What `setTimeout` and `setInterval` return in an async context. It has the methods of Node's Timeout. */
export class FakeTimer {
  dueAt = 0;
  private readonly id = ++counter;
  /** Breaks ties between timers that are due together. */
  private sequence = 0;
  private referenced = true;
  private closed = false;
  private realTimer?: NodeJS.Timeout;
  private readonly resource = new AsyncResource('Timer');

  /** A `sleep` resumes the async context that set it. The other kinds fire in a new one. */
  constructor(
    private readonly context: AsyncContext,
    readonly kind: 'timeout' | 'interval' | 'sleep',
    readonly delay: number,
    private readonly callback: () => unknown,
  ) {
    this.refresh();
  }

  private get group(): TimerGroup {
    return this.context.group as TimerGroup;
  }

  isBefore(other: FakeTimer): boolean {
    return (this.dueAt - other.dueAt || this.sequence - other.sequence) < 0;
  }

  /** `onPromise` gets the callback's result, if that is a promise. */
  fire(onPromise?: OnPromise): void {
    const { context, group } = this;
    if (this.kind === 'interval') this.refresh();
    else this.unschedule();
    const next = this.kind === 'sleep' ? context.wake(this.delay) : new AsyncContext(group);
    this.resource.runInAsyncScope(() => next.run(() => this.invoke(onPromise)));
  }

  /** Sets the real timer that backs this one, or only clears it while the group is paused. */
  arm(): void {
    realTimers.clearTimeout(this.realTimer);
    const remaining = Math.min(this.dueAt - now(), this.delay);
    this.realTimer = this.group.paused
      ? undefined
      : realTimers.setTimeout(() => this.fire(), Math.max(1, remaining)).unref();
  }

  refresh(): this {
    if (this.closed) return this;
    this.group.remove(this);
    this.dueAt = now() + this.delay;
    this.sequence = ++counter;
    if (!this.group.add(this)) return this;
    if (this.kind === 'sleep') this.context.sleeps.add(this);
    this.arm();
    return this;
  }

  close(): this {
    this.closed = true;
    this.unschedule();
    return this;
  }

  ref(): this {
    this.referenced = true;
    return this;
  }

  unref(): this {
    this.referenced = false;
    return this;
  }

  hasRef(): boolean {
    return this.referenced;
  }

  [Symbol.toPrimitive](): number {
    timersById.set(this.id, this);
    return this.id;
  }

  [Symbol.dispose](): void {
    this.close();
  }

  private unschedule(): void {
    realTimers.clearTimeout(this.realTimer);
    this.group.remove(this);
    this.context.sleeps.delete(this);
    timersById.delete(this.id);
  }

  private invoke(onPromise?: OnPromise): void {
    try {
      const result = this.callback();
      if (result instanceof Promise) onPromise?.(result);
    } catch (error) {
      // Rethrown as an uncaught exception, as from a real timer, so that `advance()` itself does not fail.
      process.nextTick(() => {
        throw error;
      });
    }
  }
}
