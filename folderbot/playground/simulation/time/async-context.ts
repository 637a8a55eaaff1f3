// Attributes timers to the event that led to them, with AsyncLocalStorage.
//
// - Each event of the bot, and each timeout or interval that fires, runs in a new context. A sleep resumes its own.
// - A timer that is set inside a context is a fake timer in that context's group. Outside any context it is Node's own,
//   so a test's timers stay real.
import { AsyncLocalStorage } from 'node:async_hooks';

const storage = new AsyncLocalStorage<AsyncContext>();
let lastId = 0;

/** Everything that follows from one event or one timer, across every await. */
export class AsyncContext {
  /** Rises in the order of creation. */
  readonly id = ++lastId;
  /** The pending timers that it is assumed to be awaiting. */
  readonly sleeps = new Set<{ delay: number; hasRef(): boolean }>();
  /** The milliseconds that it has slept so far. */
  totalSleep = 0;
  /** When it started or last woke, in real time. */
  wokeAt = 0;
  /** `countActiveIo()` at that moment. */
  ioBaseline = 0;

  /** `group` is the TimerGroup that its timers join. */
  constructor(readonly group: object) {
    this.wake();
  }

  static get current(): AsyncContext | undefined {
    return storage.getStore();
  }

  static get lastId(): number {
    return lastId;
  }

  run<Value>(callback: () => Value): Value {
    return storage.run(this, callback);
  }

  wake(slept = 0): this {
    this.totalSleep += slept;
    this.wokeAt = performance.now();
    this.ioBaseline = countActiveIo();
    return this;
  }
}

/** Counts the process's active requests, sockets and child processes. Node leaves out idle connections. */
export function countActiveIo(): number {
  return process.getActiveResourcesInfo().filter((kind) => /Req|Socket|Connect|Process/.test(kind)).length;
}
