// A lock between processes, on any file system. It is a folder, and belongs to whoever has the only claim inside it.
// A claim is a folder too, in which its owner writes the next version of the data. Whoever takes a lock from a process
// that only seemed dead removes that folder, so the process can no longer save, and nothing is overwritten.

import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { realTimers, sleep } from '../../basics/timers';
import { tryOrUndefined } from '../../basics/try-or-undefined';

const HEARTBEAT = 500;
const LONGEST_SILENCE = 3000;

export interface Lock {
  folder: string;
  release(): void;
}

/** A process ID means something only on the same machine and in the same container. */
const container = tryOrUndefined(() => fs.readlinkSync('/proc/self/ns/pid'));
export const HERE = createHash('sha256').update(`${hostname()} ${container}`).digest('hex').slice(0, 8);

/** Who has to wait does so holding a second lock, which keeps the first one's owner from taking it again and again. */
export async function lock(path: string): Promise<Lock> {
  const claim = !isWanted(path) && (await patiently(() => tryClaim(path)));
  if (claim) return claim;
  const next = await waitFor(`${path}-next`);
  return waitFor(path).finally(next.release);
}

export const isWanted = (path: string) => fs.existsSync(`${path}-next`);

async function waitFor(path: string): Promise<Lock> {
  const firstSeen = new Map<string, number>();
  for (;;) {
    for (const name of tryOrUndefined(() => fs.readdirSync(path)) ?? []) {
      const heartbeat = `${name} ${tryOrUndefined(() => fs.statSync(join(path, name)).mtimeMs)}`;
      const since = firstSeen.get(heartbeat) ?? performance.now();
      firstSeen.set(heartbeat, since);
      if (hasEnded(name) || performance.now() - since > LONGEST_SILENCE) {
        await patiently(() => fs.rmSync(join(path, name), { recursive: true, force: true }));
      }
    }
    const claim = await patiently(() => tryClaim(path));
    if (claim) return claim;
    await sleep(1 + Math.random() * 8);
  }
}

/** Of two that claim at the same moment, at least one sees the other. */
function tryClaim(path: string): Lock | undefined {
  const folder = join(path, `${HERE}-${process.pid}-${randomUUID().slice(0, 8)}`);
  fs.mkdirSync(folder, { recursive: true });
  const heartbeat = realTimers.setTimeout(() => {
    tryOrUndefined(() => fs.utimesSync(folder, 0, fs.statSync(folder).mtimeMs / 1000 + 2));
    heartbeat.refresh();
  }, HEARTBEAT);
  function release() {
    realTimers.clearTimeout(heartbeat);
    tryOrUndefined(() => fs.rmSync(folder, { recursive: true }));
    tryOrUndefined(() => fs.rmdirSync(path));
  }
  heartbeat.unref();
  if (tryOrUndefined(() => fs.readdirSync(path))?.length === 1 && fs.existsSync(folder)) return { folder, release };
  release();
}

export function hasEnded(name: string): boolean {
  const [place, pid] = name.split('-');
  try {
    return place === HERE && !process.kill(Number(pid), 0);
  } catch (error) {
    return Object(error).code === 'ESRCH';
  }
}

/** Tries for two seconds: Windows refuses while another program has the file open, and a lock's folder comes and goes. */
export async function patiently<Value>(action: () => Value): Promise<Value> {
  for (let tries = 1; ; tries++) {
    try {
      return action();
    } catch (error) {
      if (tries === 20 || !/^(EPERM|EACCES|EBUSY|ENOENT|ENOTEMPTY)$/.test(Object(error).code)) throw error;
      await sleep(tries * 10);
    }
  }
}
