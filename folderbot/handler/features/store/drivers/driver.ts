// What differs from one database server to the next. The packages, and so their types, are there only once an author installs them.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { SetupError } from '../../../basics/report';
import type { Commit, Outcome } from '../lease';
import type { ScopeSize } from '../scope-patterns';

export const TIMEOUT = 5000;
/** For the requests of a backup, which go through the whole database. */
export const BULK_TIMEOUT = 120_000;

export type Package = ReturnType<typeof require>;
export type Row = { key: string; value: string | null };

/** Texts under names. */
export interface Connection {
  get(name: string): Promise<string | null | undefined>;
  /** Entries whose name starts as the pattern says, and where the next page begins. */
  find(pattern: string, cursor?: string): Promise<{ rows: Row[]; cursor?: string }>;
  /** Like `find`, but all of them, as they are at one moment. */
  snapshot(pattern: string): Promise<Row[]>;
  /** A page of the scopes. One that comes several times has the sum of its sizes. */
  sizes(cursor?: string): Promise<{ sizes: ScopeSize[]; cursor?: string }>;
  /** What to say if the server is set up in a way that loses data. */
  warning?(): Promise<string | undefined>;
  commit(commit: Commit): Promise<Outcome>;
  close(): Promise<unknown>;
}

export interface Driver {
  package: string;
  /** The major versions that this is tested with, the one to install first. */
  majors: number[];
  /** Earlier releases asked for this package, which brings the driver with it. */
  keyvAdapter: string;
  /** How many requests may be on their way at once. */
  lanes: number;
  /** Then `commit` only makes the changes, and updates are exact only within one process. */
  ignoresLocks?: boolean;
  /** What to do about the failures whose own words do not say. */
  advice?: [reason: RegExp, advice: string][];
  /** `onError` hears of a connection that ends while it is idle. */
  connect(driver: Package, url: string, onError: (error: unknown) => void): Connection;
}

/** The way to load the author's copy of the driver's package. Throws unless there is one in a tested version. */
export function findPackage(root: string, driver: Driver): () => Package {
  const others: string[] = [];
  for (const start of [root, __dirname]) {
    const adapter = folderOf(driver.keyvAdapter, start);
    for (const from of adapter ? [start, adapter] : [start]) {
      const folder = folderOf(driver.package, from);
      if (!folder) continue;
      const { version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
      if (driver.majors.includes(Number.parseInt(version, 10))) return () => requireIn(from)(driver.package);
      others.push(version);
    }
  }
  const found =
    others.length > 0 ? `in version ${driver.majors.join(' or ')}, not ${others[0]}` : 'which is not installed';
  throw new SetupError(`STORE_URL needs the package ${driver.package}, ${found}. Run:
  npm install ${driver.package}@${driver.majors[0]}`);
}

const requireIn = (folder: string) => createRequire(join(folder, 'package.json'));

/** Not every package exports its package.json, so this looks where Node would. */
function folderOf(name: string, from: string): string | undefined {
  const places = requireIn(from).resolve.paths(name) ?? [];
  const folder = places.map((place) => join(place, name)).find((folder) => existsSync(join(folder, 'package.json')));
  return folder && realpathSync(folder);
}
