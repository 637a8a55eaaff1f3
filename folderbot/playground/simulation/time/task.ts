import { AsyncLocalStorage } from 'node:async_hooks';

const current = new AsyncLocalStorage<Task>();
let turns = 0;

/** All that follows from one event or one timer, through every await. Outside a task, timers are Node's own. */
export class Task {
  /** The timers that it is taken to be waiting for. */
  readonly sleeps = new Set<{ delay: number; hasRef(): boolean }>();
  /** For how many milliseconds it has slept so far. */
  slept = 0;
  readonly turn = ++turns;
  /** When it started or last woke, in real time. */
  awakeSince = 0;
  /** How much input and output the process had going on just then. */
  transfersBefore = 0;

  /** `owner` is the group that its timers join. */
  constructor(readonly owner: object) {
    this.wake();
  }

  static get current(): Task | undefined {
    return current.getStore();
  }

  /** The turn of the newest task. */
  static get turn(): number {
    return turns;
  }

  run<Value>(work: () => Value): Value {
    return current.run(this, work);
  }

  wake(after = 0): this {
    this.slept += after;
    this.awakeSince = performance.now();
    this.transfersBefore = transfers();
    return this;
  }
}

/** How many requests, connections and child processes are in use. Node leaves out a connection that is idle. */
export function transfers(): number {
  return process.getActiveResourcesInfo().filter((kind) => /Req|Socket|Connect|Process/.test(kind)).length;
}
