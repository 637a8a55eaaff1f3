// A lock between processes that works on any file system. The lock is a folder. Each contender creates an owner folder
// inside it, named `<host>-<pid>-<random>`, and has the lock if it then finds no other there.
//
// 1. Mutual exclusion: of two contenders at the same moment, at least one sees the other, withdraws and retries.
// 2. Recovery: a waiter removes a stale owner folder, at once if its process is known to be dead, and otherwise after three
//    seconds without a heartbeat. Heartbeats are only compared with each other, so clocks need not agree.
// 3. Fencing: the owner writes its temporary file inside its owner folder. Breaking the lock removes that folder, so a
//    process that was only paused cannot rename the file into place, and overwrites nothing.
// 4. No starvation by the owner: a waiter holds the waiter lock, `<path>-next`, and new contenders must get that first.
import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { errorCode } from '../../basics/log';
import { realTimers, sleep } from '../../basics/timers';
import { tryOrUndefined } from '../../basics/try-or-undefined';
import { withRetry } from './disk';

const HEARTBEAT_INTERVAL = 500;
const STALE_AFTER = 3000;

export interface FileLock {
  ownerFolder: string;
  release(): void;
}

const pidNamespace = tryOrUndefined(() => fs.readlinkSync('/proc/self/ns/pid'));
/** This machine and container. A process ID means something only within them. */
export const HOST_ID = createHash('sha256').update(`${hostname()} ${pidNamespace}`).digest('hex').slice(0, 8);

export async function acquireFileLock(path: string): Promise<FileLock> {
  const lock = !hasWaiter(path) && (await withRetry(() => tryAcquire(path)));
  if (lock) return lock;
  const waiterLock = await pollForLock(`${path}-next`);
  return pollForLock(path).finally(waiterLock.release);
}

export const hasWaiter = (path: string) => fs.existsSync(`${path}-next`);

async function pollForLock(path: string): Promise<FileLock> {
  const firstSeen = new Map<string, number>();
  for (;;) {
    for (const owner of tryOrUndefined(() => fs.readdirSync(path)) ?? []) {
      const heartbeat = `${owner} ${tryOrUndefined(() => fs.statSync(join(path, owner)).mtimeMs)}`;
      const since = firstSeen.get(heartbeat) ?? performance.now();
      firstSeen.set(heartbeat, since);
      if (isKnownDead(owner) || performance.now() - since > STALE_AFTER) {
        await withRetry(() => fs.rmSync(join(path, owner), { recursive: true, force: true }));
      }
    }
    const lock = await withRetry(() => tryAcquire(path));
    if (lock) return lock;
    await sleep(1 + Math.random() * 8);
  }
}

function tryAcquire(path: string): FileLock | undefined {
  const ownerFolder = join(path, `${HOST_ID}-${process.pid}-${randomUUID().slice(0, 8)}`);
  fs.mkdirSync(ownerFolder, { recursive: true });
  const heartbeat = realTimers.setTimeout(() => {
    // Two seconds is the smallest step that every file system records.
    tryOrUndefined(() => fs.utimesSync(ownerFolder, 0, fs.statSync(ownerFolder).mtimeMs / 1000 + 2));
    heartbeat.refresh();
  }, HEARTBEAT_INTERVAL);
  function release() {
    realTimers.clearTimeout(heartbeat);
    tryOrUndefined(() => fs.rmSync(ownerFolder, { recursive: true }));
    tryOrUndefined(() => fs.rmdirSync(path));
  }
  heartbeat.unref();
  const isOnlyOwner = tryOrUndefined(() => fs.readdirSync(path))?.length === 1 && fs.existsSync(ownerFolder);
  if (isOnlyOwner) return { ownerFolder, release };
  release();
}

/** Whether the process that `<host>-<pid>…` names has ended. For another host that cannot be known. */
export function isKnownDead(owner: string): boolean {
  const [host, pid] = owner.split('-');
  try {
    return host === HOST_ID && !process.kill(Number(pid), 0);
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
}
