// Each live bot and each restore keeps a PID file in data/, by which a restore can tell that the store is in use.
import fs from 'node:fs';
import { uptime } from 'node:os';
import { join } from 'node:path';
import { realTimers } from '../../basics/timers';
import { tryOrUndefined } from '../../basics/try-or-undefined';
import { namesIn } from './data-folder';
import { HOST_ID, isKnownDead } from './file-lock';

const PREFIX = '.running-';
const OWN_FILE = `${PREFIX}${HOST_ID}-${process.pid}`;
const HEARTBEAT_INTERVAL = 5000;

/** Keeps this process's PID file fresh until it exits. A data/ that cannot be written is not an error. */
export function keepPidFile(data: string): void {
  const path = join(data, OWN_FILE);
  function touch() {
    tryOrUndefined(() => fs.writeFileSync(path, ''));
    realTimers.setTimeout(touch, HEARTBEAT_INTERVAL).unref();
  }
  otherPidFiles(data); // Removes stale files, which would pile up after crashes
  tryOrUndefined(() => fs.mkdirSync(data, { recursive: true }));
  process.on('exit', () => tryOrUndefined(() => fs.rmSync(path)));
  touch();
}

/** Returns the PID files of the other running processes, and removes the stale ones. */
export function otherPidFiles(data: string): string[] {
  const names =
    tryOrUndefined(() => namesIn(data).filter((name) => name.startsWith(PREFIX) && name !== OWN_FILE)) ?? [];
  return names.filter((name) => {
    const [owner, path] = [name.slice(PREFIX.length), join(data, name)];
    const age = Date.now() - (tryOrUndefined(() => fs.statSync(path).mtimeMs) ?? 0);
    // A process in another container shows only by its heartbeat. A local process counts even while it is paused,
    // unless its file is from before the last boot, since its ID may have been reused.
    const isRunning = owner.startsWith(HOST_ID)
      ? !isKnownDead(owner) && age < uptime() * 1000
      : age < 3 * HEARTBEAT_INTERVAL;
    if (!isRunning) tryOrUndefined(() => fs.rmSync(path));
    return isRunning;
  });
}
