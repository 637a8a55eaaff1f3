// Each process that uses the store keeps a file in data/, by which a restore can tell that it is running.
import fs from 'node:fs';
import { uptime } from 'node:os';
import { join } from 'node:path';
import { realTimers } from '../../basics/timers';
import { tryOrUndefined } from '../../basics/try-or-undefined';
import { namesIn } from './data-folder';
import { HERE, hasEnded } from './lock';

const PREFIX = '.running-';
const OWN = `${PREFIX}${HERE}-${process.pid}`;
const HEARTBEAT = 5000;

/** Lasts until the process exits. A data/ that cannot be written is no failure. */
export function announcePresence(data: string): void {
  const path = join(data, OWN);
  function touch() {
    tryOrUndefined(() => fs.writeFileSync(path, ''));
    realTimers.setTimeout(touch, HEARTBEAT).unref();
  }
  othersPresent(data); // So that the files of crashes do not pile up
  tryOrUndefined(() => fs.mkdirSync(data, { recursive: true }));
  process.on('exit', () => tryOrUndefined(() => fs.rmSync(path)));
  touch();
}

/** The files of the other processes that are running. It removes those that killed ones have left. */
export function othersPresent(data: string): string[] {
  const names = tryOrUndefined(() => namesIn(data).filter((name) => name.startsWith(PREFIX) && name !== OWN)) ?? [];
  return names.filter((name) => {
    const [owner, path] = [name.slice(PREFIX.length), join(data, name)];
    const age = Date.now() - (tryOrUndefined(() => fs.statSync(path).mtimeMs) ?? 0);
    // A process in another container shows only by its heartbeat. One that is here counts even while it is paused,
    // but after a restart of the machine its ID is another's.
    const isRunning = owner.startsWith(HERE) ? !hasEnded(owner) && age < uptime() * 1000 : age < 3 * HEARTBEAT;
    if (!isRunning) tryOrUndefined(() => fs.rmSync(path));
    return isRunning;
  });
}
