// A scope's lock in a database, as a lease: a record with a random owner ID and an expiry time.
//
// 1. Mutual exclusion: a lease is granted only if it is free or has expired, by the database's clock.
// 2. Recovery: it lasts five seconds and is renewed every second, so a dead process blocks others for five at most.
// 3. Fencing: each commit checks the owner ID and writes in one atomic step. A paused process whose lease was taken gets
//    LOCK_LOST, and overwrites nothing. If the lease only expired and nobody took it, the process carries on.
// 4. No starvation by the owner: a process that keeps being refused takes the waiter lease, `<scope>-next`. Then nobody
//    else is granted the scope's lease, and the owner learns from its next request that it should release.
import { randomUUID } from 'node:crypto';
import { Queue } from '../../basics/queue';
import { realTimers, sleep } from '../../basics/timers';
import type { Change } from './backend';
import { LOCK_LOST, type LockHandle } from './shared-backend';

export const LEASE_TTL = 5000;
const RENEW_INTERVAL = 1000;
const WAITER_TTL = 1000;
/** A handover costs several requests, so a waiter retries this often before it asks a busy owner for one. */
const RETRIES_BEFORE_WAITER_LEASE = 5;

/**
 * The one atomic operation that a database supplies: acquire, renew or release a lock, and apply the changes.
 * It succeeds if the lock's last owner is `owner`. Unless `mustOwn`, it also succeeds if the lock is free or expired, and
 * nobody else holds `waiterLock`. Otherwise it changes nothing.
 */
export interface CommitRequest {
  lock: string;
  waiterLock: string;
  owner: string;
  mustOwn: boolean;
  /** How long the lock lasts from now, in milliseconds. 0 releases it. */
  ttl: number;
  changes: Change[];
}

/** 'contended' is a success too, and says that somebody else holds `waiterLock`. */
export type CommitResult = 'ok' | 'contended' | 'refused';

export class Lease implements LockHandle {
  private readonly owner = randomUUID();
  /** Runs one operation at a time, so that a renewal cannot overtake a release. */
  private readonly operations = new Queue();
  private acquired?: Promise<void>;
  /** Set while the lease is held. */
  private renewalTimer?: NodeJS.Timeout;
  /** Also true after a failed request, which may have acquired the lease although its reply was lost. */
  private needsRelease = false;
  private lastResult?: CommitResult;

  constructor(
    private readonly scope: string,
    private readonly execute: (request: CommitRequest) => Promise<CommitResult>,
  ) {}

  acquire(): Promise<void> {
    this.acquired ??= this.operations.add(() => this.sendUntilGranted([], LEASE_TTL));
    return this.acquired;
  }

  commit(changes: Change[], isLast: boolean): Promise<void> {
    return this.operations.add(() => this.sendUntilGranted(changes, isLast ? 0 : LEASE_TTL));
  }

  isContended(): boolean {
    return this.lastResult === 'contended';
  }

  release(): Promise<void> {
    return this.operations.add(async () => {
      this.resetRenewal(false);
      if (this.needsRelease) await this.send(this.scope, { mustOwn: true, ttl: 0 }).catch(() => {});
    });
  }

  /**
   * Acquires or renews the lease, and commits any changes in the same request. While another process has the lease, it
   * retries with jittered backoff. A request that fails is not retried.
   */
  private async sendUntilGranted(changes: Change[], ttl: number): Promise<void> {
    const mustOwn = this.renewalTimer !== undefined;
    const waiterLock = waiterLockOf(this.scope);
    let retries = 0;
    this.needsRelease = true;
    for (; ; retries++) {
      this.lastResult = await this.send(this.scope, { mustOwn, ttl }, changes);
      if (this.lastResult !== 'refused') break;
      if (mustOwn) throw new Error(LOCK_LOST);
      if (retries >= RETRIES_BEFORE_WAITER_LEASE) await this.send(waiterLock, { mustOwn: false, ttl: WAITER_TTL });
      await sleep(1 + Math.random() * Math.min(retries, 50));
    }
    this.needsRelease = ttl > 0;
    this.resetRenewal(ttl > 0);
    if (retries > RETRIES_BEFORE_WAITER_LEASE) await this.send(waiterLock, { mustOwn: true, ttl: 0 }).catch(() => {});
  }

  private resetRenewal(isHeld: boolean): void {
    realTimers.clearTimeout(this.renewalTimer);
    // A failed renewal is only scheduled again. If the lease is lost, the next commit reports that.
    const renew = async () =>
      this.renewalTimer && this.sendUntilGranted([], LEASE_TTL).catch(() => this.resetRenewal(true));
    this.renewalTimer = isHeld
      ? realTimers.setTimeout(() => this.operations.add(renew), RENEW_INTERVAL).unref()
      : undefined;
  }

  private send(lock: string, terms: Pick<CommitRequest, 'mustOwn' | 'ttl'>, changes: Change[] = []) {
    return this.execute({ lock, waiterLock: waiterLockOf(lock), owner: this.owner, ...terms, changes });
  }
}

const waiterLockOf = (lock: string) => `${lock}-next`;
