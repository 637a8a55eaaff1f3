// Orders the store's calls within one process, with a FIFO queue for each key.
//
// An "updater" is the function given to store.update(). A "nested call" is a store call made while an updater runs, and
// that update is its parent. AsyncLocalStorage tells which calls are nested. The guarantees:
//
// 1. An entry joins the queues of all its keys in one step, and runs once it heads them all. So calls on a key run one at
//    a time and in order, and updates of several keys cannot deadlock. Only nested calls bend this, by 2 and 3.
// 2. A nested call goes ahead of the entries that are blocked by its own ancestors, which would otherwise deadlock.
// 3. A nested read queues for a second at most, and then bypasses the queue and sees the value from before the update there.
// 4. A nested write to a key that a running ancestor is updating is rejected at once.
// 5. An updater runs at most once, and times out after ten seconds. That ends any deadlock that is left.
// 6. Once an updater has thrown or timed out, its nested writes are aborted, unless they have reached the backend.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { Awaitable } from 'discord.js';
import { fieldsOf } from '../../basics/rules';
import { nextImmediate, sleep, withTimeout } from '../../basics/timers';

const UPDATER_TIMEOUT = 10_000;
/** How long an updater that has timed out may still take to return, once its last nested write is committed. */
const GRACE_PERIOD = 1000;
const NESTED_READ_TIMEOUT = 1000;

const TIMED_OUT = `The function given to store.update() took too long. Do slow work before or after the update.
  To change two keys together, give both to one update: store.update(scope, [from, to], ([a, b]) => …)`;
const OWN_KEY = `The function given to store.update() must not write to a key that it is updating. Return the new value instead.`;
const ABORTED =
  'Nothing was written, because the function of store.update() that asked for it failed or took too long.';

/** One store call, in the queue of each of its keys. */
interface QueueEntry {
  /** Its keys, each joined with the scope. */
  queueIds: string[];
  /** Set while the entry waits. */
  start?: () => void;
  /** The update whose updater made this call. */
  parent?: QueueEntry;
  // The remaining fields describe this entry's own updater.
  isUpdating?: boolean;
  hasNestedCalls?: boolean;
  abortsNestedWrites?: boolean;
  /** Settles when its nested writes that have reached the backend have settled. */
  nestedWrites?: Promise<unknown>;
}

export class KeyQueues {
  private readonly queues = new Map<string, QueueEntry[]>();
  private readonly currentUpdate = new AsyncLocalStorage<QueueEntry>();
  private runningUpdaters = 0;
  private queuedNestedCalls = 0;

  /** Runs the task once it heads the queue of every one of its keys. */
  async write<Value>(queueIds: string[], task: (entry: QueueEntry) => Promise<Value>): Promise<Value> {
    const entry = { queueIds, parent: this.registerWithParent() };
    const updatesSameKey = (other: QueueEntry) =>
      other.isUpdating && other.queueIds.some((id) => queueIds.includes(id));
    if (ancestorsOf(entry).some(updatesSameKey)) throw new Error(OWN_KEY);
    // The updater may throw right after this call, and its rejection takes a few microtasks to arrive.
    return this.enqueue(entry, entry.parent ? () => nextImmediate().then(() => task(entry)) : task);
  }

  /**
   * A nested read bypasses at once a queue that is headed by an updater with nested calls: that may be its own parent,
   * or be waiting for its parent. The timeout breaks longer cycles. It does not cover the caller's wait for a commit.
   */
  async read<Value>(queueId: string, task: () => Promise<Value>): Promise<Value> {
    const entry = { queueIds: [queueId], parent: this.registerWithParent() };
    if (!entry.parent) return this.enqueue(entry, task);
    const head = this.queues.get(queueId)?.[0];
    if (head?.isUpdating && head.hasNestedCalls) return task();
    // After a timeout the entry is still queued, and must not start a second read that nobody awaits.
    let result: Promise<Value> | undefined;
    const runOnce = () => (result ??= task());
    return withTimeout<Value | Promise<Value>>(NESTED_READ_TIMEOUT, this.enqueue(entry, runOnce), runOnce);
  }

  /** Whether a running updater may be waiting for this entry: it is a nested call, or one is queued behind it. */
  blocksUpdater(entry: QueueEntry): boolean {
    return this.queuedNestedCalls > 0 && [...this.blockedBy([entry])].some(({ parent }) => parent?.isUpdating);
  }

  async runUpdater<Value>(entry: QueueEntry, updater: () => Awaitable<Value>): Promise<Value> {
    throwIfAborted(entry);
    this.runningUpdaters++;
    entry.isUpdating = true;
    const finish = () => {
      entry.isUpdating = false;
      // An enabled AsyncLocalStorage slows down every promise in the process.
      if (--this.runningUpdaters === 0) this.currentUpdate.disable();
    };
    let returned: Awaitable<Value> | undefined;
    try {
      returned = this.currentUpdate.run(entry, updater);
      if (!isPromise(returned)) return returned;
      // An updater that times out keeps running. It is tracked to its end, so that its later writes can be aborted.
      const result = Promise.resolve(returned).finally(finish);
      return await withTimeout<Value | Promise<Value>>(UPDATER_TIMEOUT, result, () => timeOut(entry));
    } catch (error) {
      entry.abortsNestedWrites = true;
      throw error;
    } finally {
      if (!isPromise(returned)) finish();
    }
  }

  /** Hands an entry's write to the backend, unless an ancestor has failed meanwhile. */
  submit(entry: QueueEntry, write: () => Promise<void>): Promise<void> {
    throwIfAborted(entry);
    const committed = write();
    for (const ancestor of ancestorsOf(entry)) {
      ancestor.nestedWrites = Promise.allSettled([ancestor.nestedWrites, committed]).then(() => {});
    }
    return committed;
  }

  /** Returns the current call's parent, if any. A call from a timer that a finished updater left behind has none. */
  private registerWithParent(): QueueEntry | undefined {
    const parent = this.currentUpdate.getStore();
    if (!parent?.isUpdating) return undefined;
    parent.hasNestedCalls = true;
    return parent;
  }

  private async enqueue<Value>(entry: QueueEntry, task: (entry: QueueEntry) => Promise<Value>): Promise<Value> {
    // Guarantee 2. It only passes entries that have not started, and that could not start before its ancestor has ended.
    const mayOvertake = entry.parent && entry.queueIds.some((id) => this.queues.has(id));
    const blocked = mayOvertake && this.blockedBy(ancestorsOf(entry).filter(({ isUpdating }) => isUpdating));
    for (const id of entry.queueIds) {
      const queue = this.queues.get(id) ?? [];
      const index = blocked ? queue.findIndex((other) => other.start && blocked.has(other)) : -1;
      queue.splice(index < 0 ? queue.length : index, 0, entry);
      this.queues.set(id, queue);
    }
    if (entry.parent) this.queuedNestedCalls++;
    await new Promise<void>((resolve) => {
      entry.start = resolve;
      this.startIfReady(entry);
    });
    try {
      return await task(entry);
    } finally {
      if (entry.parent) this.queuedNestedCalls--;
      for (const id of entry.queueIds) {
        const queue = this.queues.get(id) as QueueEntry[];
        queue.shift();
        if (queue.length === 0) this.queues.delete(id);
        else this.startIfReady(queue[0]);
      }
    }
  }

  private startIfReady(entry: QueueEntry): void {
    if (!entry.queueIds.every((id) => this.queues.get(id)?.[0] === entry)) return;
    entry.start?.();
    entry.start = undefined;
  }

  /** These entries, and every entry that waits behind one of them, directly or through other queues. */
  private blockedBy(entries: QueueEntry[]): Set<QueueEntry> {
    const blocked = new Set(entries);
    /** For each queue, the index from which its entries are in `blocked` already. */
    const visitedFrom = new Map<string, number>();
    for (const entry of blocked) {
      for (const id of entry.queueIds) {
        const queue = this.queues.get(id) ?? [];
        const end = visitedFrom.get(id) ?? queue.length;
        const index = end > 0 ? queue.lastIndexOf(entry, end - 1) : -1;
        if (index < 0) continue;
        for (const behind of queue.slice(index, end)) blocked.add(behind);
        visitedFrom.set(id, index);
      }
    }
    return blocked;
  }
}

export const isPromise = (value: unknown): value is PromiseLike<unknown> => typeof fieldsOf(value).then === 'function';
const ancestorsOf = ({ parent }: QueueEntry): QueueEntry[] => (parent ? [parent, ...ancestorsOf(parent)] : []);

function throwIfAborted(entry: QueueEntry): void {
  if (ancestorsOf(entry).some(({ abortsNestedWrites }) => abortsNestedWrites)) throw new Error(ABORTED);
}

/**
 * When two updaters deadlock on each other's keys, the first to time out unblocks the second's nested write. If that write
 * has reached the backend, the second gets a grace period to finish, or only half of its change would be stored.
 */
async function timeOut(entry: QueueEntry): Promise<never> {
  entry.abortsNestedWrites = true;
  if (entry.nestedWrites) await entry.nestedWrites.then(() => sleep(GRACE_PERIOD));
  throw new Error(TIMED_OUT);
}
