// Each keeps a count for every member, and acknowledges a change only once it is flushed to the disk.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FileBackend } from '../../handler/features/store/files';
import { ScopedStore } from '../../handler/features/store/store';

const Database = require('better-sqlite3');
const { QuickDB } = require('quick.db');

export interface Counter {
  get(key: string): Promise<number | undefined>;
  add(key: string): Promise<unknown>;
  close(): unknown;
}

export interface Contestant {
  name: string;
  /** Puts these keys into an empty folder, each with a count of 0. */
  fill(folder: string, keys: string[]): void;
  open(folder: string): Counter;
}

const SERVER = '100000000000000001';

const folderbot: Contestant = {
  name: 'Folderbot',
  fill(folder, keys) {
    const values = Object.fromEntries(keys.map((key) => [key, 0]));
    writeFileSync(join(folder, `${SERVER}.json`), JSON.stringify({ version: 1, values }));
  },
  open(folder) {
    const store = new ScopedStore(new FileBackend(folder));
    return {
      get: (key) => store.get(SERVER, key),
      add: (key) => store.update<number>(SERVER, key, (old = 0) => old + 1),
      close: () => store.close(),
    };
  },
};

function fillTable(file: string, table: string, columns: string, keys: string[]): void {
  const database = new Database(file).exec(`CREATE TABLE ${table} (${columns})`);
  const insert = database.prepare(`INSERT INTO ${table} VALUES (?, '0')`);
  database.transaction(() => keys.map((key) => insert.run(key)))();
  database.close();
}

/** SQLite's fastest way to flush each change: a write-ahead log, and one prepared statement. */
const sqlite: Contestant = {
  name: 'SQLite',
  fill: (folder, keys) => fillTable(join(folder, 'db'), 'counts', 'key TEXT PRIMARY KEY, value INTEGER', keys),
  open(folder) {
    const database = new Database(join(folder, 'db')).exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
    const select = database.prepare('SELECT value FROM counts WHERE key = ?').pluck();
    const add = database.prepare('INSERT INTO counts VALUES (?, 1) ON CONFLICT DO UPDATE SET value = value + 1');
    return { get: async (key) => select.get(key), add: async (key) => add.run(key), close: () => database.close() };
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

export const CONTESTANTS = [folderbot, sqlite, quickDb];
