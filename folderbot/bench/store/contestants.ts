// Each keeps a count for every member, and acknowledges a change only once it is flushed to the disk.
import { writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import type { Backend } from '../../handler/features/store/backend';
import { FileBackend } from '../../handler/features/store/files';
import { SqliteBackend } from '../../handler/features/store/sqlite';
import { ScopedStore } from '../../handler/features/store/store';

if (!isBuiltin('node:sqlite')) throw new Error('This benchmark needs Node 22.13 or later, for its SQLite.');
const { DatabaseSync } = require('node:sqlite');
const { QuickDB } = require('quick.db');

export interface Counter {
  get(key: string): Promise<number | undefined>;
  add(key: string): Promise<unknown>;
  close(): unknown;
}

export interface Contestant {
  name: string;
  /** Puts these keys into an empty folder, each with a count of 0. */
  fill(folder: string, keys: string[]): unknown;
  open(folder: string): Counter;
}

const SERVER = '100000000000000001';

function counterIn(backend: Backend): Counter {
  const store = new ScopedStore(backend);
  return {
    get: (key) => store.get(SERVER, key),
    add: (key) => store.update<number>(SERVER, key, (old = 0) => old + 1),
    close: () => store.close(),
  };
}

const files: Contestant = {
  name: 'Folderbot, files',
  fill(folder, keys) {
    const values = Object.fromEntries(keys.map((key) => [key, 0]));
    writeFileSync(join(folder, `${SERVER}.json`), JSON.stringify({ version: 1, values }));
  },
  open: (folder) => counterIn(new FileBackend(folder)),
};

const throughSqlite: Contestant = {
  name: 'Folderbot, sqlite:',
  async fill(folder, keys) {
    const store = new ScopedStore(new SqliteBackend(folder, 'sqlite:db'));
    await store.update(SERVER, keys, () => keys.map(() => 0));
    await store.close();
  },
  open: (folder) => counterIn(new SqliteBackend(folder, 'sqlite:db')),
};

function fillTable(file: string, table: string, columns: string, keys: string[]): void {
  const database = new DatabaseSync(file);
  database.exec(`CREATE TABLE ${table} (${columns}); BEGIN`);
  const insert = database.prepare(`INSERT INTO ${table} VALUES (?, '0')`);
  for (const key of keys) insert.run(key);
  database.exec('COMMIT');
  database.close();
}

/** SQLite's fastest way to flush each change: a write-ahead log, and one prepared statement. */
const sqlite: Contestant = {
  name: 'Bare SQLite',
  fill: (folder, keys) => fillTable(join(folder, 'db'), 'counts', 'key TEXT PRIMARY KEY, value INTEGER', keys),
  open(folder) {
    const database = new DatabaseSync(join(folder, 'db'));
    database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
    const select = database.prepare('SELECT value FROM counts WHERE key = ?');
    const add = database.prepare('INSERT INTO counts VALUES (?, 1) ON CONFLICT DO UPDATE SET value = value + 1');
    return {
      get: async (key) => select.get(key)?.value,
      add: async (key) => add.run(key),
      close: () => database.close(),
    };
  },
};

/** As it comes, with the table that it would make. */
const quickDb: Contestant = {
  name: 'quick.db',
  fill: (folder, keys) => fillTable(join(folder, 'db'), 'json', 'ID TEXT PRIMARY KEY, json TEXT', keys),
  open(folder) {
    const database = new QuickDB({ filePath: join(folder, 'db') });
    return {
      get: (key) => database.get(key),
      add: (key) => database.add(key, 1),
      close: () => database.driver.database.close(),
    };
  },
};

export const CONTESTANTS = [files, throughSqlite, sqlite, quickDb];
