import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import { errorMessage } from '../../basics/log';
import { Queue } from '../../basics/queue';
import { tryOrUndefined } from '../../basics/try-or-undefined';
import type { Change, Json } from './backend';
import { scopesIn } from './data-folder';
import { assertWritable, explainWriteError, flush, flushFolder, withRetry } from './disk';
import { DataFile } from './file-format';
import { acquireFileLock, type FileLock, hasWaiter } from './file-lock';
import { LOCK_LOST, type LockHandle, SharedBackend } from './shared-backend';
import type { Snapshot } from './snapshot';

const MAX_CONCURRENT_WRITES = 16;
/** In bytes: about 9,000 counters. */
const LARGE_FILE_SIZE = 250_000;

export interface FileOptions {
  /** Called once, with advice, when a file has become large. */
  onLargeFile?: (advice: string) => void;
  /** How many files stay in memory. At least as many as are written at once. */
  cacheSize?: number;
}

/** A file as it was last seen. */
interface CacheEntry {
  /** From the file's stats. While it is unchanged, the file is not read again. */
  stamp?: string;
  bytes?: Buffer;
  contents: DataFile | Error;
}

/** The default backend: one JSON file for each scope, which each commit replaces atomically. */
export class FileBackend extends SharedBackend {
  /** An LRU cache: the most recently used come last. */
  private readonly cache = new Map<string, CacheEntry>();
  /** One queue for each pool slot, which limits the open files. Writes are dealt to the slots round-robin. */
  private readonly writePool = new Queue();
  private writeCount = 0;
  private readonly cacheSize: number;
  private onLargeFile: FileOptions['onLargeFile'];

  constructor(
    private readonly folder: string,
    { onLargeFile, cacheSize = 1000 }: FileOptions = {},
  ) {
    super();
    this.onLargeFile = onLargeFile;
    this.cacheSize = cacheSize;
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
      const bytes = await withRetry(() => fs.readFileSync(join(this.folder, file)));
      try {
        yield { scope, entries: new DataFile(bytes).list('') };
      } catch (error) {
        const problem = `data/${file} cannot be read. ${errorMessage(error)}`;
        yield { scope, entries: [], damage: { problem, file, bytes, keys: [] } };
      }
    }
  }

  /** Deletes the scope's file, even a broken one. A symlink stays, for the next write. */
  remove(scope: string): Promise<void> {
    return withRetry(() => fs.rmSync(followLinks(join(this.folder, `${scope}.json`)), { force: true }));
  }

  protected createLockHandle(scope: string): LockHandle {
    // A rename would replace a symlink, and cannot cross disks. So the lock and the temporary file go beside the real file.
    const path = followLinks(join(this.folder, `${scope}.json`));
    const lockPath = `${path.replace(/\.json$/, '')}.lock`;
    let acquiring: Promise<FileLock> | undefined;
    let held: FileLock | undefined;
    const acquire = async () => {
      held = await acquireFileLock(lockPath).catch((error) => Promise.reject<FileLock>(explainWriteError(path, error)));
      // Some file systems' timestamps are too coarse to base a write on, so the next load compares the bytes.
      delete this.cache.get(scope)?.stamp;
      return held;
    };
    const acquireOnce = () => (acquiring ??= acquire());
    return {
      acquire: acquireOnce,
      isContended: () => held !== undefined && hasWaiter(lockPath),
      release: async () => held?.release(),
      commit: async (changes) => {
        const { ownerFolder } = await acquireOnce();
        const write = () => this.replace(scope, changes, path, join(ownerFolder, 'temp'));
        await this.writePool.add(write, String(this.writeCount++ % MAX_CONCURRENT_WRITES)).catch((error) => {
          // The cached contents have the changes that failed.
          if (this.cache.get(scope)?.contents instanceof DataFile) this.cache.delete(scope);
          throw fs.existsSync(ownerFolder) ? explainWriteError(path, error) : new Error(LOCK_LOST);
        });
      },
    };
  }

  /** Writes a temporary file, flushes it and renames it into place. It starts over if the file was edited meanwhile. */
  private async replace(scope: string, changes: Change[], path: string, tempPath: string): Promise<void> {
    const contents = this.load(scope);
    for (const [key, json] of changes) contents.set(key, json);
    const bytes = contents.toBytes();
    await flush(tempPath, bytes, fs.statSync(path, { throwIfNoEntry: false }));
    const wasEdited = await withRetry(() => {
      if (this.load(scope) !== contents) return true;
      fs.renameSync(tempPath, path);
      this.cache.set(scope, { stamp: stampOf(path), bytes, contents });
    });
    if (wasEdited) {
      fs.rmSync(tempPath); // It may have been given a mode that forbids writing it again
      return this.replace(scope, changes, path, tempPath);
    }
    await flushFolder(dirname(path));
    if (bytes.length < LARGE_FILE_SIZE) return;
    this.onLargeFile?.(largeFileAdvice(scope, bytes.length));
    this.onLargeFile = undefined;
  }

  /** Stats the file every time, so that an edit or another process's write counts at once. */
  private load(scope: string): DataFile {
    const path = join(this.folder, `${scope}.json`);
    const stamp = stampOf(path);
    let cached = this.cache.get(scope);
    if (!cached || cached.stamp !== stamp) {
      const bytes = stamp ? fs.readFileSync(path) : undefined;
      const isSame = bytes && cached?.bytes ? bytes.equals(cached.bytes) : bytes === cached?.bytes;
      cached = { stamp, bytes, contents: cached && isSame ? cached.contents : parse(path, bytes) };
    }
    this.cache.delete(scope);
    this.cache.set(scope, cached);
    if (this.cache.size > this.cacheSize) this.cache.delete(this.cache.keys().next().value as string);
    if (cached.contents instanceof Error) throw cached.contents;
    return cached.contents;
  }
}

function parse(path: string, bytes?: Buffer): DataFile | Error {
  try {
    return new DataFile(bytes);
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

/** Resolves a symlink, even one whose target does not exist yet. */
function followLinks(path: string): string {
  if (!tryOrUndefined(() => fs.lstatSync(path, { throwIfNoEntry: false }))?.isSymbolicLink()) return path;
  return tryOrUndefined(() => fs.realpathSync(path)) ?? resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path));
}

function largeFileAdvice(scope: string, size: number): string {
  const node = isBuiltin('node:sqlite') ? '' : ' It comes with Node 22.13 and later, so update Node first.';
  return `data/${scope}.json has grown to ${Math.round(size / 1000)} kB, and each save writes all of it, which is slow and wears the disk.
  SQLite writes only what changed, and needs no server.${node} To move there, stop the bot, and:
  1. Add this line to .env: STORE_URL=sqlite:data/bot.db
  2. Run: npm run import-data`;
}
