// One file for all scopes, through Node's own SQLite. A commit writes only what has changed.
import { copyFileSync, existsSync, mkdirSync, rmSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { errorMessage } from '../../basics/log';
import { SetupError } from '../../basics/report';
import { sleep } from '../../basics/timers';
import { tryOrUndefined } from '../../basics/try-or-undefined';
import { escapedPrefix, FORMAT_VERSION, isScope, type Json } from './backend';
import { assertWritable, explainWriteError } from './disk';
import { type CommitRequest, type CommitResult, LEASE_TTL, Lease } from './lease';
import { type LockHandle, SharedBackend } from './shared-backend';
import { type Snapshot, toSnapshot } from './snapshot';

const BUSY_TIMEOUT = 5000;
const SQLITE_BUSY = 5;
const CORRUPT = /file is not a database|malformed/;

const ENTRIES = `folderbot_v${FORMAT_VERSION}`;
// Keys are kept as JSON too, since SQLite's text cannot hold every string.
const TABLES = `
  CREATE TABLE IF NOT EXISTS ${ENTRIES} (scope TEXT, key TEXT, value TEXT NOT NULL, PRIMARY KEY (scope, key)) WITHOUT ROWID;
  CREATE TABLE IF NOT EXISTS folderbot_locks (name TEXT PRIMARY KEY, owner TEXT, until INTEGER) WITHOUT ROWID`;
const NOW = "unixepoch('subsec') * 1000";
const STATEMENTS = {
  get: `SELECT value FROM ${ENTRIES} WHERE scope = ? AND key = ?`,
  list: `SELECT key, value FROM ${ENTRIES} WHERE scope = ? AND key BETWEEN ? AND ? || CAST(x'ff' AS TEXT)`,
  scopes: `SELECT DISTINCT scope FROM ${ENTRIES}`,
  all: `SELECT key, value FROM ${ENTRIES} WHERE scope = ?`,
  set: `INSERT INTO ${ENTRIES} VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET value = excluded.value`,
  delete: `DELETE FROM ${ENTRIES} WHERE scope = ? AND key = ?`,
  holder: `SELECT owner, until - ${NOW} AS timeLeft FROM folderbot_locks WHERE name = ?`,
  lock: `REPLACE INTO folderbot_locks VALUES (?, ?, ${NOW} + ?)`,
  unlock: 'DELETE FROM folderbot_locks WHERE name = ?',
  begin: 'BEGIN IMMEDIATE',
  commit: 'COMMIT',
};

/** As much of node:sqlite as is used here. Node 20's types do not have it. */
interface Database {
  exec(sql: string): void;
  prepare(sql: string): Statement;
  close(): void;
}
interface Statement {
  run(...values: unknown[]): unknown;
  get(...values: unknown[]): Record<string, string> | undefined;
  all(...values: unknown[]): Record<string, string>[];
}
type Connection = Record<keyof typeof STATEMENTS, Statement> & { database: Database };

export class SqliteBackend extends SharedBackend {
  protected override readonly delaysRelease = true;
  private readonly path: string;
  private readonly Database: new (
    path: string,
  ) => Database;
  private connection?: Connection;

  constructor(root: string, url: string) {
    super();
    const file = url.replace(/^sqlite:(\/\/(\/(?=[a-z]:))?)?/i, '');
    if (/^(:memory:)?$|[\\/]$/.test(file))
      throw new SetupError('STORE_URL must name a file, as in sqlite:data/bot.db.');
    this.path = resolve(root, file);
    this.Database = tryOrUndefined(() => require('node:sqlite').DatabaseSync);
    if (this.Database) return;
    throw new SetupError(`STORE_URL asks for SQLite, which comes with Node 22.13 and later. This is Node ${process.versions.node}.
  Install a current Node from https://nodejs.org, or leave STORE_URL out to use data/.`);
  }

  read(scope: string, key: string): Promise<Json> {
    return this.withConnection(({ get }) => get.get(scope, JSON.stringify(key))?.value);
  }

  async list(scope: string, prefix: string): Promise<[string, string][]> {
    const start = escapedPrefix(prefix);
    const rows = await this.withConnection(({ list }) => list.all(scope, start, start));
    return rows
      .map(({ key, value }): [string, string] => [JSON.parse(key), value])
      .filter(([key]) => key.startsWith(prefix));
  }

  async check(): Promise<undefined> {
    // SQLite would open a file that it may not write to without an error.
    for (const path of [dirname(this.path), this.path]) assertWritable(path);
    await this.read('global', '');
  }

  async *snapshots(): AsyncGenerator<Snapshot> {
    for (const { scope } of await this.withConnection(({ scopes }) => scopes.all())) {
      if (!isScope(scope)) continue;
      const stored = (await this.withConnection(({ all }) => all.all(scope))).map(({ key: name, value: text }) => {
        const key = tryOrUndefined(() => JSON.parse(name));
        const isJson = tryOrUndefined(() => JSON.parse(text)) !== undefined;
        return { name, text, key: typeof key === 'string' ? key : undefined, json: isJson ? text : undefined };
      });
      yield toSnapshot(scope, stored);
    }
  }

  isCorrupt(): Promise<boolean> {
    return this.withConnection(
      ({ database }) => database.prepare('PRAGMA quick_check(1)').get()?.quick_check !== 'ok',
    ).catch((error) => CORRUPT.test(errorMessage(error)) || Promise.reject(error));
  }

  /** Leaves the store empty. The write-ahead log moves too, or SQLite would apply it to the next file of that name. */
  async moveInto(folder: string): Promise<void> {
    await this.close();
    mkdirSync(folder, { recursive: true });
    const paths = ['-wal', '-shm', ''].map((suffix) => this.path + suffix).filter((path) => existsSync(path));
    for (const path of paths) copyFileSync(path, join(folder, basename(path)));
    for (const path of paths) rmSync(path);
  }

  override async close(): Promise<void> {
    await super.close();
    this.connection?.database.close();
    this.connection = undefined;
  }

  protected createLockHandle(scope: string): LockHandle {
    return new Lease(scope, (request) =>
      this.withConnection((connection) => inTransaction(connection, scope, request)),
    );
  }

  /** Retries while another process is writing. SQLite's own busy timeout would block the event loop. */
  private async withConnection<Value>(query: (connection: Connection) => Value): Promise<Value> {
    for (const start = performance.now(); ; await sleep(1 + Math.random() * 4)) {
      try {
        this.connection ??= this.open();
        return query(this.connection);
      } catch (error) {
        const isBusy = error instanceof Error && 'errcode' in error && Number(error.errcode) % 256 === SQLITE_BUSY;
        if (isBusy && performance.now() - start < BUSY_TIMEOUT) continue;
        const advice = isBusy ? '. Is it open in another program, with changes that are not saved?' : '';
        const failure = new Error(`The SQLite file ${this.path} failed: ${errorMessage(error)}${advice}`);
        throw explainWriteError(this.path, failure);
      }
    }
  }

  private open(): Connection {
    mkdirSync(dirname(this.path), { recursive: true });
    const database = new this.Database(this.path);
    try {
      database.exec(`PRAGMA journal_mode = WAL; ${TABLES}`);
      const statements = Object.entries(STATEMENTS).map(([name, sql]) => [name, database.prepare(sql)]);
      return { database, ...Object.fromEntries(statements) };
    } catch (error) {
      database.close();
      throw error;
    }
  }
}

function inTransaction(connection: Connection, scope: string, request: CommitRequest): CommitResult {
  // A lock need not outlast a power cut, so only changes are flushed to the disk.
  connection.database.exec(`PRAGMA synchronous = ${request.changes.length > 0 ? 'FULL' : 'NORMAL'}`);
  connection.begin.run();
  try {
    const result = commit(connection, scope, request);
    connection.commit.run();
    return result;
  } catch (error) {
    tryOrUndefined(() => connection.database.exec('ROLLBACK'));
    throw error;
  }
}

function commit(connection: Connection, scope: string, request: CommitRequest): CommitResult {
  const { lock, waiterLock, owner, mustOwn, ttl, changes } = request;
  const [holder, waiter] = [lock, waiterLock].map((name) => connection.holder.get(name));
  const isContended = isHeld(waiter) && waiter?.owner !== owner;
  if (holder?.owner !== owner && (mustOwn || isContended || isHeld(holder))) return 'refused';
  for (const [key, json] of changes) {
    if (json === undefined) connection.delete.run(scope, JSON.stringify(key));
    else connection.set.run(scope, JSON.stringify(key), json);
  }
  // A lock that has only just been renewed is not worth a second page on the disk.
  const isFresh = holder?.owner === owner && Math.abs(Number(holder.timeLeft) - ttl) < ttl / 10;
  if (ttl === 0) connection.unlock.run(lock);
  else if (!isFresh) connection.lock.run(lock, owner, ttl);
  return isContended ? 'contended' : 'ok';
}

/** A lease with too much time left dates from before the clock was put back, and counts as expired. */
function isHeld(lock: Record<string, string> | undefined): boolean {
  const timeLeft = Number(lock?.timeLeft);
  return timeLeft > 0 && timeLeft < 2 * LEASE_TTL;
}
