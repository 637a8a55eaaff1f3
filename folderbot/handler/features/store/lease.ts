// A lock that is kept in the database, and runs out unless it is renewed. Each write checks it in the same step, so
// a process that only seemed dead overwrites nothing.
import { randomUUID } from 'node:crypto';
import { Queue } from '../../basics/queue';
import { realTimers, sleep } from '../../basics/timers';
import type { Change } from './backend';
import { type Claim, TAKEN_OVER } from './holds';

export const LONGEST_LEASE = 5000;
const HEARTBEAT = 1000;
/** Handing a lock over takes a few requests, so a busy process keeps it for this many tries of another. */
const TRIES_BEFORE_QUEUING = 5;

/**
 * All that a database must do, in one step: it takes, renews or ends a lock, and makes the changes if it could.
 * It can if the lock's last owner is `owner`. Unless `isOwner`, it also can if the lock is free, and nobody else has `next`.
 */
export interface Commit {
  lock: string;
  /** The lock of the process whose turn is next. */
  next: string;
  owner: string;
  isOwner: boolean;
  /** How long the lock lasts from now, in milliseconds. 0 ends it. */
  time: number;
  changes: Change[];
}

/** 'wanted' is 'done', and says that somebody else has `next`. */
export type Outcome = 'done' | 'wanted' | 'refused';

export class Lease implements Claim {
  private readonly owner = randomUUID();
  private readonly steps = new Queue();
  private locked?: Promise<void>;
  /** Set while it has the lock. */
  private heartbeat?: NodeJS.Timeout;
  /** A request that failed may have taken the lock all the same. */
  private mayOwn = false;
  private outcome?: Outcome;

  constructor(
    private readonly scope: string,
    private readonly commit: (commit: Commit) => Promise<Outcome>,
  ) {}

  lock(): Promise<void> {
    this.locked ??= this.steps.add(() => this.insist([], LONGEST_LEASE));
    return this.locked;
  }

  save(changes: Change[], isLast: boolean): Promise<void> {
    return this.steps.add(() => this.insist(changes, isLast ? 0 : LONGEST_LEASE));
  }

  isWanted(): boolean {
    return this.outcome === 'wanted';
  }

  release(): Promise<void> {
    return this.steps.add(async () => {
      this.renewLater(false);
      if (this.mayOwn) await this.send(this.scope, true, 0).catch(() => {});
    });
  }

  private async insist(changes: Change[], time: number): Promise<void> {
    const [isOwner, next] = [this.heartbeat !== undefined, `${this.scope}-next`];
    let tries = 0;
    this.mayOwn = true;
    for (; ; tries++) {
      this.outcome = await this.send(this.scope, isOwner, time, changes);
      if (this.outcome !== 'refused') break;
      if (isOwner) throw new Error(TAKEN_OVER);
      if (tries >= TRIES_BEFORE_QUEUING) await this.send(next, false, HEARTBEAT);
      await sleep(1 + Math.random() * Math.min(tries, 50));
    }
    this.mayOwn = time > 0;
    this.renewLater(time > 0);
    if (tries > TRIES_BEFORE_QUEUING) await this.send(next, true, 0).catch(() => {});
  }

  private renewLater(isKept: boolean): void {
    realTimers.clearTimeout(this.heartbeat);
    // If the lock is lost, the next save says so.
    const renew = async () => this.heartbeat && this.insist([], LONGEST_LEASE).catch(() => this.renewLater(true));
    this.heartbeat = isKept ? realTimers.setTimeout(() => this.steps.add(renew), HEARTBEAT).unref() : undefined;
  }

  private send(lock: string, isOwner: boolean, time: number, changes: Change[] = []): Promise<Outcome> {
    return this.commit({ lock, next: `${lock}-next`, owner: this.owner, isOwner, time, changes });
  }
}
