import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { nextTurn, pause } from '../../basics/deadline';
import { reasonOf } from '../../basics/log';
import { Queue } from '../../basics/queue';
import { quietly } from '../../basics/quietly';
import type { Backend, Change, Json, Purpose } from './backend';
import { Contents } from './file-format';
import { type Claim, isWanted, lock, patiently } from './lock';

const FILES_IN_MEMORY = 1000;
const SAVES_AT_ONCE = 16;

/** One spell of having a scope's lock, shared by all the changes that overlap it. */
interface Hold {
  locked: Promise<Claim>;
  isLocked?: boolean;
  users: number;
  /** The changes that the next save will take. */
  batch?: { changes: Map<string, Json>; saved: Promise<void> };
  /** After a failed save, the rest fail too, since they may have built on it. */
  lastSave?: Promise<void>;
  hasFailed?: boolean;
}

/** A file as it was last seen. */
interface Copy {
  stamp?: string;
  bytes?: Buffer;
  contents: Contents | Error;
}

/** One file for each scope. Changes that come together are saved together. */
export class FileBackend implements Backend {
  /** The most recently used come last. */
  private readonly copies = new Map<string, Copy>();
  private readonly holds = new Map<string, Hold>();
  private readonly lanes = new Queue();
  private saves = 0;

  constructor(private readonly folder: string) {}

  async read(scope: string, key: string): Promise<Json> {
    return this.load(scope).get(key);
  }

  async list(scope: string, prefix: string): Promise<[string, string][]> {
    return this.load(scope).list(prefix);
  }

  async hold(scope: string, { isUrgent }: Purpose): Promise<() => void> {
    const path = join(this.folder, `${scope}.lock`);
    const isEnding = (hold?: Hold) => hold?.isLocked && (hold.hasFailed || isWanted(path));
    while (isEnding(this.holds.get(scope)) && !isUrgent()) await pause(10);

    const hold = this.holds.get(scope) ?? { locked: lock(path), users: 0 };
    this.holds.set(scope, hold);
    hold.users++;
    const claim = await hold.locked.catch((error) => {
      if (this.holds.get(scope) === hold) this.holds.delete(scope);
      throw error;
    });
    // Some file systems keep times too coarsely to stake a write on, so the bytes are compared once.
    if (!hold.isLocked) delete this.copies.get(scope)?.stamp;
    hold.isLocked = true;
    return () => {
      if (--hold.users > 0) return;
      this.holds.delete(scope);
      claim.release();
    };
  }

  write(scope: string, written: Change[]): Promise<void> {
    const hold = this.holds.get(scope) as Hold;
    if (!hold.batch) {
      const changes = new Map<string, Json>();
      hold.lastSave = Promise.all([hold.locked, hold.lastSave, nextTurn()]).then(async ([claim]) => {
        hold.batch = undefined;
        try {
          await this.lanes.add(() => this.save(scope, changes, claim), String(this.saves++ % SAVES_AT_ONCE));
        } catch (error) {
          hold.hasFailed = true;
          if (this.copies.get(scope)?.contents instanceof Contents) this.copies.delete(scope);
          if (fs.existsSync(claim.folder)) throw error;
          throw new Error('Nothing was saved: this process stood still so long that another took over its lock.');
        }
      });
      hold.batch = { changes, saved: hold.lastSave };
    }
    for (const [key, json] of written) hold.batch.changes.set(key, json);
    return hold.batch.saved;
  }

  /** The new file takes the old one's place only once it is whole and on the disk. */
  private async save(scope: string, changes: Map<string, Json>, claim: Claim): Promise<void> {
    const [path, draft] = [join(this.folder, `${scope}.json`), join(claim.folder, 'draft')];
    const contents = this.load(scope);
    for (const [key, json] of changes) contents.set(key, json);
    const bytes = contents.toBytes();
    await flush(draft, bytes);
    const wasEdited = await patiently(() => {
      if (this.load(scope) !== contents) return true;
      fs.renameSync(draft, path);
      this.copies.set(scope, { stamp: stampOf(path), bytes, contents });
    });
    if (wasEdited) return this.save(scope, changes, claim);
    // The rename is itself a change to the folder. Windows has no way to flush that.
    if (process.platform !== 'win32') await flush(this.folder);
  }

  /** Looks at the file every time, so that an edit or another process's write counts at once. */
  private load(scope: string): Contents {
    const path = join(this.folder, `${scope}.json`);
    const stamp = stampOf(path);
    let copy = this.copies.get(scope);
    if (!copy || copy.stamp !== stamp) {
      const bytes = stamp ? fs.readFileSync(path) : undefined;
      const isSame = bytes && copy?.bytes ? bytes.equals(copy.bytes) : bytes === copy?.bytes;
      copy = { stamp, bytes, contents: copy && isSame ? copy.contents : parse(path, bytes) };
    }
    this.copies.delete(scope);
    this.copies.set(scope, copy);
    if (this.copies.size > FILES_IN_MEMORY) this.copies.delete(this.copies.keys().next().value as string);
    if (copy.contents instanceof Error) throw copy.contents;
    return copy.contents;
  }
}

function parse(path: string, bytes?: Buffer): Contents | Error {
  try {
    return new Contents(bytes);
  } catch (error) {
    const name = `${basename(dirname(path))}/${basename(path)}`;
    return new Error(
      `${name} cannot be read, so it is left as it is. Repair it, or move it away.\n  ${reasonOf(error)}`,
    );
  }
}

function stampOf(path: string): string {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : '';
}

async function flush(path: string, bytes?: Buffer): Promise<void> {
  const file = fs.openSync(path, bytes ? 'w' : 'r');
  try {
    if (bytes) {
      fs.writeFileSync(file, bytes);
      // The system's clock ticks in milliseconds. A time between its ticks tells this version from the next.
      const time = (fs.fstatSync(file).mtimeMs - Math.random()) / 1000;
      quietly(() => fs.futimesSync(file, time, time));
    }
    await promisify(fs.fsync)(file);
  } finally {
    fs.closeSync(file);
  }
}
