import { AsyncLocalStorage } from 'node:async_hooks';
import type { Awaitable } from 'discord.js';
import { within } from '../../basics/deadline';
import { Queue } from '../../basics/queue';

const LONGEST_UPDATE = 10_000;
const LONGEST_READ_IN_UPDATE = 1000;

/** Makes the calls on one key take turns, without leaving an update's function to wait for itself. */
export class Turns {
  private readonly lines = new Queue();
  /** For each key whose update function is running, the keys that the function has used. */
  private readonly running = new Map<string, Set<string>>();
  private readonly caller = new AsyncLocalStorage<{ used?: Set<string> }>();

  write<Value>(address: string, job: () => Promise<Value>): Promise<Value> {
    this.caller.getStore()?.used?.add(address);
    return this.lines.add(job, address);
  }

  /**
   * From an update's function, a read skips a line that is headed by a function that uses the store: that may be its
   * own, or one that waits for it. The time limit breaks the longer circles, such as those through another process.
   */
  async read<Value>(address: string, job: () => Promise<Value>): Promise<Value> {
    if (!this.caller.getStore()?.used?.add(address)) return this.lines.add(job, address);
    if (this.running.get(address)?.size) return job();
    return within<Value | Promise<Value>>(LONGEST_READ_IN_UPDATE, this.lines.add(job, address), job);
  }

  /** Whether an update's function may be waiting for this key. */
  isNeeded(address: string): boolean {
    return [...this.running.values()].some((used) => used.has(address));
  }

  async runFunction<Value>(address: string, change: () => Awaitable<Value>): Promise<Value> {
    const used = new Set<string>();
    const context: { used?: Set<string> } = { used };
    this.running.set(address, used);
    try {
      const next = this.caller.run(context, change);
      if (typeof Object(next).then !== 'function') return next;
      return await within<Value>(LONGEST_UPDATE, Promise.resolve(next), () => {
        throw new Error(
          'The function given to store.update() took too long. It must not write to the key that it updates.',
        );
      });
    } finally {
      // What the function leaves behind, such as a timer, is an ordinary caller.
      context.used = undefined;
      this.running.delete(address);
      // While it is on, it slows down every promise in the process.
      if (this.running.size === 0) this.caller.disable();
    }
  }
}
