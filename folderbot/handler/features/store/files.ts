import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import { errorMessage } from '../../basics/log';
import { Queue } from '../../basics/queue';
import { tryOrUndefined } from '../../basics/try-or-undefined';
import type { Change, Json } from './backend';
import { scopesIn } from './data-folder';
import { assertWritable, flush, flushFolder, whyNotSaved } from './disk';
import { Contents } from './file-format';
import { type Claim, SharedBackend, TAKEN_OVER } from './holds';
import { isWanted, type Lock, lock, patiently } from './lock';
import type { Snapshot } from './snapshot';

const SAVES_AT_ONCE = 16;
/** In bytes: about 9,000 counters. */
const HEAVY = 250_000;

/** A file as it was last seen. */
interface Copy {
  stamp?: string;
  bytes?: Buffer;
  contents: Contents | Error;
}

/** One file for each scope. */
export class FileBackend extends SharedBackend {
  /** The most recently used come last. */
  private readonly copies = new Map<string, Copy>();
  private readonly lanes = new Queue();
  private saves = 0;

  constructor(
    private readonly folder: string,
    /** Hears once that the files have become heavy. */
    private advise?: (text: string) => void,
    /** At least as many as are saved at once. */
    private readonly filesInMemory = 1000,
  ) {
    super();
  }

  async read(scope: string, key: string): Promise<Json> {
    return this.load(scope).get(key);
  }

  async list(scope: string, prefix: string): Promise<[string, string][]> {
    return this.load(scope).list(prefix);
  }

  async check(): Promise<undefined> {
    assertWritable(this.folder);
  }

  async *snapshots(): AsyncGenerator<Snapshot> {
    for (const scope of scopesIn(this.folder)) {
      const file = `${scope}.json`;
      const bytes = await patiently(() => fs.readFileSync(join(this.folder, file)));
      const contents = parse(join(this.folder, file), bytes);
      if (contents instanceof Contents) yield { scope, entries: contents.list('') };
      else yield { scope, entries: [], damage: { problem: `data/${file} cannot be read.`, file, bytes, keys: [] } };
    }
  }

  /** Deletes the scope's file, even a broken one. A link stays, for the next save. */
  remove(scope: string): Promise<void> {
    return patiently(() => fs.rmSync(followLinks(join(this.folder, `${scope}.json`)), { force: true }));
  }

  protected claim(scope: string): Claim {
    // A rename would replace a link, and cannot cross to another disk. So the lock and the draft go beside the real file.
    const path = followLinks(join(this.folder, `${scope}.json`));
    const lockPath = `${path.replace(/\.json$/, '')}.lock`;
    let locking: Promise<Lock> | undefined;
    let held: Lock | undefined;
    const take = async () => {
      const taken = await lock(lockPath).catch((error) => Promise.reject<Lock>(whyNotSaved(path, error)));
      held = taken;
      // Some file systems keep times too coarsely to stake a write on, so the bytes are compared once.
      delete this.copies.get(scope)?.stamp;
      return taken;
    };
    const locked = () => (locking ??= take());
    return {
      lock: locked,
      isWanted: () => held !== undefined && isWanted(lockPath),
      release: async () => held?.release(),
      save: async (changes) => {
        const { folder } = await locked();
        const save = () => this.replace(scope, changes, path, join(folder, 'draft'));
        await this.lanes.add(save, String(this.saves++ % SAVES_AT_ONCE)).catch((error) => {
          if (this.copies.get(scope)?.contents instanceof Contents) this.copies.delete(scope);
          throw fs.existsSync(folder) ? whyNotSaved(path, error) : new Error(TAKEN_OVER);
        });
      },
    };
  }

  /** The new file takes the old one's place only once it is whole and on the disk. */
  private async replace(scope: string, changes: Change[], path: string, draft: string): Promise<void> {
    const contents = this.load(scope);
    for (const [key, json] of changes) contents.set(key, json);
    const bytes = contents.toBytes();
    await flush(draft, bytes, fs.statSync(path, { throwIfNoEntry: false }));
    const wasEdited = await patiently(() => {
      if (this.load(scope) !== contents) return true;
      fs.renameSync(draft, path);
      this.copies.set(scope, { stamp: stampOf(path), bytes, contents });
    });
    if (wasEdited) {
      fs.rmSync(draft); // It may have been given a mode that forbids writing it again
      return this.replace(scope, changes, path, draft);
    }
    await flushFolder(dirname(path));
    if (bytes.length < HEAVY) return;
    this.advise?.(heavyNotice(scope, bytes.length));
    this.advise = undefined;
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
    if (this.copies.size > this.filesInMemory) this.copies.delete(this.copies.keys().next().value as string);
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
      `${name} cannot be read, so it is left as it is. Repair it, or move it away.\n  ${errorMessage(error)}`,
    );
  }
}

function stampOf(path: string): string {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : '';
}

/** Also where the link's file is not there yet. */
function followLinks(path: string): string {
  if (!tryOrUndefined(() => fs.lstatSync(path, { throwIfNoEntry: false }))?.isSymbolicLink()) return path;
  return tryOrUndefined(() => fs.realpathSync(path)) ?? resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path));
}

function heavyNotice(scope: string, size: number): string {
  const node = isBuiltin('node:sqlite') ? '' : ' It comes with Node 22.13 and later, so update Node first.';
  return `data/${scope}.json has grown to ${Math.round(size / 1000)} kB, and each save writes all of it, which is slow and wears the disk.
  SQLite writes only what changed, and needs no server.${node} To move there, stop the bot, and:
  1. Add this line to .env: STORE_URL=sqlite:data/bot.db
  2. Run: npm run import-data`;
}
