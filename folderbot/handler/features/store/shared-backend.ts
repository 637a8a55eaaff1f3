// The base of every backend that processes can share: one lock between processes for each scope, and group commit.
//
// 1. A process has at most one lock for a scope. All its overlapping changes share that lock, which is reference-counted
//    and released with the last of them. Keeping those changes apart is the job of key-queues.ts.
// 2. An update has the lock from before it reads until its write is committed. A set or a delete needs it only to commit.
// 3. Writes are gathered into a batch until its commit starts, which is a turn of the event loop after the previous commit.
//    Batches are committed one at a time and in order, and a write is never split between two.
// 4. After a failed commit, every later commit under the same lock fails too, since it may build on the lost values.
// 5. While another process waits, or after a failure, new changes wait for a fresh lock, so that this one drains and nobody
//    starves. The exception is a change that a running updater waits for: the lock could not drain without it.
import { nextImmediate, withTimeout } from '../../basics/timers';
import type { Backend, Change, Json, LockRequest } from './backend';
import type { Snapshot } from './snapshot';

export const LOCK_LOST = 'Nothing was saved: this process stood still so long that another took over its lock.';
/** How often a change that waits for a fresh lock checks whether it has gained priority. */
const PRIORITY_POLL_INTERVAL = 10;

/** One acquisition of a scope's lock, as a backend implements it. It is not used again after its release. */
export interface LockHandle {
  /** Resolves once no other process can write to the scope. Further calls share the first one's result. */
  acquire(): Promise<unknown>;
  /** Acquires the lock if need be, and rejects if it was lost (fencing). With `isLast`, it may release in the same step. */
  commit(changes: Change[], isLast: boolean): Promise<void>;
  /** Whether this has the lock, and another process is waiting for it. */
  isContended(): boolean;
  /** Never rejects: an abandoned lock expires. */
  release(): Promise<void>;
}

/** A lock handle, with the state of the changes that share it. */
interface ScopeLock {
  handle: LockHandle;
  refCount: number;
  /** The batch that still takes writes. */
  openBatch?: Batch;
  /** The end of the chain of commits. A rejection passes down the chain. */
  lastCommit?: Promise<void>;
  hasFailed?: boolean;
  /** No change may join any more, even with priority. */
  isReleasing?: boolean;
  released: Promise<void>;
  onReleased(): void;
}

interface Batch {
  changes: Map<string, Json>;
  writeCount: number;
  committed: Promise<void>;
}

export abstract class SharedBackend implements Backend {
  private readonly locks = new Map<string, ScopeLock>();
  /** A batch with this many keys takes no more writes. */
  protected readonly maxBatchSize: number = Infinity;
  /** Whether a lock is kept for one more turn of the event loop, so that a loop of awaited changes acquires it once. */
  protected readonly delaysRelease: boolean = false;

  abstract read(scope: string, key: string): Promise<Json>;
  abstract list(scope: string, prefix: string): Promise<[string, string][]>;
  /** Every scope, one at a time. It takes no lock. */
  abstract snapshots(): AsyncIterable<Snapshot>;
  /** Throws if the store cannot be used. Returns a warning if it can, but may lose data. */
  abstract check(): Promise<string | undefined>;
  protected abstract createLockHandle(scope: string): LockHandle;

  async lock(scope: string, { readsFirst, hasPriority }: LockRequest): Promise<() => void> {
    const mustWaitFor = (lock: ScopeLock) =>
      lock.isReleasing || ((lock.hasFailed || lock.handle.isContended()) && !hasPriority?.());
    for (let current = this.locks.get(scope); current && mustWaitFor(current); current = this.locks.get(scope)) {
      await withTimeout(PRIORITY_POLL_INTERVAL, current.released, () => {});
    }
    const lock = this.locks.get(scope) ?? this.createLock(scope);
    lock.refCount++;
    const release = () => void this.release(scope, lock);
    try {
      if (readsFirst) await lock.handle.acquire();
      return release;
    } catch (error) {
      lock.hasFailed = true;
      release();
      throw error;
    }
  }

  write(scope: string, changes: Change[]): Promise<void> {
    const lock = this.locks.get(scope) as ScopeLock;
    if (!lock.openBatch || lock.openBatch.changes.size >= this.maxBatchSize) {
      const commit = () => this.commitBatch(lock, batch);
      lock.lastCommit = Promise.resolve(lock.lastCommit).then(nextImmediate).then(commit);
      const batch: Batch = { changes: new Map(), writeCount: 0, committed: lock.lastCommit };
      lock.openBatch = batch;
    }
    lock.openBatch.writeCount++;
    for (const [key, json] of changes) lock.openBatch.changes.set(key, json);
    return lock.openBatch.committed;
  }

  /** Locks and writes any number of changes, a batch at a time, so not atomically. */
  async writeAll(scope: string, changes: Change[], onCommitted?: (count: number) => void): Promise<void> {
    for (let start = 0; start < changes.length; start += this.maxBatchSize) {
      const release = await this.lock(scope, { readsFirst: false });
      const chunk = changes.slice(start, start + this.maxBatchSize);
      await this.write(scope, chunk).finally(release);
      onCommitted?.(chunk.length);
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.locks.values()].map(({ released }) => released));
  }

  private createLock(scope: string): ScopeLock {
    const lock = { handle: this.createLockHandle(scope), refCount: 0 } as ScopeLock;
    lock.released = new Promise((resolve) => {
      lock.onReleased = resolve;
    });
    this.locks.set(scope, lock);
    return lock;
  }

  private async release(scope: string, lock: ScopeLock): Promise<void> {
    if (this.delaysRelease && lock.refCount === 1) await nextImmediate();
    if (--lock.refCount > 0) return;
    lock.isReleasing = true;
    await lock.handle.release();
    this.locks.delete(scope);
    lock.onReleased();
  }

  private async commitBatch(lock: ScopeLock, batch: Batch): Promise<void> {
    if (lock.openBatch === batch) lock.openBatch = undefined;
    // If the batch has every change that shares the lock, one request can both commit and release.
    lock.isReleasing = lock.refCount === batch.writeCount && !this.delaysRelease;
    try {
      await lock.handle.commit([...batch.changes], lock.isReleasing);
    } catch (error) {
      lock.hasFailed = true;
      throw error;
    }
  }
}
