import { nextImmediate, withTimeout } from '../../basics/timers';
import type { Backend, Change, Json, Purpose } from './backend';
import type { Snapshot } from './snapshot';

export const TAKEN_OVER = 'Nothing was saved: this process stood still so long that another took over its lock.';

/** One spell of having a scope's lock. */
export interface Claim {
  /** Waits until no other process can write to the scope. */
  lock(): Promise<unknown>;
  /** Takes the lock if need be, and fails if that was lost. After the last save, it may let go at once. */
  save(changes: Change[], isLast: boolean): Promise<void>;
  /** Whether it has the lock, and another process is waiting for that. */
  isWanted(): boolean;
  /** Never fails: a lock that is left behind ends by itself. */
  release(): Promise<void>;
}

/** A claim, shared by all the changes that overlap it. */
interface Hold {
  claim: Claim;
  users: number;
  /** What the next save will take. */
  batch?: Batch;
  /** After a failed save, the rest fail too, since they may have built on it. */
  lastSave?: Promise<void>;
  hasFailed?: boolean;
  /** It is letting go, so nobody may join it. */
  isEnding?: boolean;
  ended: Promise<void>;
  end(): void;
}

interface Batch {
  changes: Map<string, Json>;
  users: number;
  saved: Promise<void>;
}

/** A place that processes share. They take turns for each scope, and changes that come together are saved together. */
export abstract class SharedBackend implements Backend {
  private readonly holds = new Map<string, Hold>();
  /** With this many keys, a save takes no more writes. */
  protected readonly fullBatch: number = Infinity;
  /** Whether a lock is kept for one more turn of the event loop, so that a loop that awaits each change takes it once. */
  protected readonly lingers: boolean = false;

  abstract read(scope: string, key: string): Promise<Json>;
  abstract list(scope: string, prefix: string): Promise<[string, string][]>;
  /** Every scope, one at a time. It keeps no process from writing. */
  abstract snapshots(): AsyncIterable<Snapshot>;
  /** Throws if the store cannot be used. Gives a warning if it can, but may lose data. */
  abstract check(): Promise<string | undefined>;
  protected abstract claim(scope: string): Claim;

  async hold(scope: string, { reads, isUrgent }: Purpose): Promise<() => void> {
    const isShut = (hold: Hold) => hold.isEnding || ((hold.hasFailed || hold.claim.isWanted()) && !isUrgent());
    for (let last = this.holds.get(scope); last && isShut(last); last = this.holds.get(scope)) {
      await withTimeout(10, last.ended, () => {});
    }
    const hold = this.holds.get(scope) ?? this.begin(scope);
    hold.users++;
    const release = () => void this.leave(hold);
    try {
      if (reads) await hold.claim.lock();
      return release;
    } catch (error) {
      hold.hasFailed = true;
      release();
      throw error;
    }
  }

  write(scope: string, changes: Change[]): Promise<void> {
    const hold = this.holds.get(scope) as Hold;
    if (!hold.batch || hold.batch.changes.size >= this.fullBatch) {
      const save = () => this.save(hold, batch);
      hold.lastSave = Promise.resolve(hold.lastSave).then(nextImmediate).then(save);
      const batch: Batch = { changes: new Map(), users: 0, saved: hold.lastSave };
      hold.batch = batch;
    }
    hold.batch.users++;
    for (const [key, json] of changes) hold.batch.changes.set(key, json);
    return hold.batch.saved;
  }

  /** For any number of changes that need not be saved together. */
  async writeAll(scope: string, changes: Change[], onSaved?: (count: number) => void): Promise<void> {
    for (let start = 0; start < changes.length; start += this.fullBatch) {
      const release = await this.hold(scope, { reads: false, isUrgent: () => false });
      const some = changes.slice(start, start + this.fullBatch);
      await this.write(scope, some).finally(release);
      onSaved?.(some.length);
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.holds.values()].map(({ ended }) => ended));
  }

  private begin(scope: string): Hold {
    const hold = { claim: this.claim(scope), users: 0 } as Hold;
    hold.ended = new Promise((ended) => {
      hold.end = () => ended(void this.holds.delete(scope));
    });
    this.holds.set(scope, hold);
    return hold;
  }

  private async leave(hold: Hold): Promise<void> {
    if (this.lingers && hold.users === 1) await nextImmediate();
    if (--hold.users > 0) return;
    hold.isEnding = true;
    await hold.claim.release();
    hold.end();
  }

  private async save(hold: Hold, batch: Batch): Promise<void> {
    if (hold.batch === batch) hold.batch = undefined;
    hold.isEnding = hold.users === batch.users && !this.lingers;
    try {
      await hold.claim.save([...batch.changes], hold.isEnding);
    } catch (error) {
      hold.hasFailed = true;
      throw error;
    }
  }
}
