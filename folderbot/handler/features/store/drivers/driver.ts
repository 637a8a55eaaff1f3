// The interface that each database server's adapter implements.
// The drivers' packages are untyped here, since they exist only once an author installs them.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { SetupError } from '../../../basics/report';
import type { CommitRequest, CommitResult } from '../lease';
import type { ScopeSize } from '../scope-patterns';

export const TIMEOUT = 5000;
/** For the requests of a backup, which go through the whole database. */
export const BULK_TIMEOUT = 120_000;

export type Package = ReturnType<typeof require>;
export type Row = { key: string; value: string | null };

/** A server, seen as a map from names to strings. */
export interface Connection {
  get(name: string): Promise<string | null | undefined>;
  /** Entries whose name starts as the pattern says, and where the next page begins. */
  find(pattern: string, cursor?: string): Promise<{ rows: Row[]; cursor?: string }>;
  /** Like `find`, but all of them, as they are at one moment. */
  snapshot(pattern: string): Promise<Row[]>;
  /** A page of the scopes' sizes. A scope may come on several pages, and then its sizes add up. */
  sizes(cursor?: string): Promise<{ sizes: ScopeSize[]; cursor?: string }>;
  /** A warning, if the server is set up in a way that loses data. */
  warning?(): Promise<string | undefined>;
  commit(request: CommitRequest): Promise<CommitResult>;
  close(): Promise<unknown>;
}

export interface Driver {
  package: string;
  /** The major versions that this is tested with, the one to install first. */
  majors: number[];
  /** Earlier releases asked for this package, which brings the driver with it. */
  keyvAdapter: string;
  /** How many requests may be in flight at once. */
  poolSize: number;
  /** If set, `commit` only applies the changes, so updates are isolated only within one process. */
  ignoresLocks?: boolean;
  /** Advice for the errors whose own message does not say what to do. */
  advice?: [reason: RegExp, advice: string][];
  /** `onError` is called when a connection ends while it is idle. */
  connect(driver: Package, url: string, onError: (error: unknown) => void): Connection;
}

/** Returns a loader for the author's copy of the driver's package. Throws unless it is installed in a tested version. */
export function findPackage(root: string, driver: Driver): () => Package {
  let untested: string | undefined;
  for (const start of [root, __dirname]) {
    const adapter = folderOf(driver.keyvAdapter, start);
    for (const from of adapter ? [start, adapter] : [start]) {
      const folder = folderOf(driver.package, from);
      if (!folder) continue;
      const { version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
      if (driver.majors.includes(Number.parseInt(version, 10))) return () => requireIn(from)(driver.package);
      untested ??= String(version);
    }
  }
  const found = untested ? `in version ${driver.majors.join(' or ')}, not ${untested}` : 'which is not installed';
  throw new SetupError(`STORE_URL needs the package ${driver.package}, ${found}. Run:
  npm install ${driver.package}@${driver.majors[0]}`);
}

const requireIn = (folder: string) => createRequire(join(folder, 'package.json'));

/** Not every package exports its package.json, so this looks where Node would. */
function folderOf(name: string, from: string): string | undefined {
  const searchPaths = requireIn(from).resolve.paths(name) ?? [];
  const folder = searchPaths.map((path) => join(path, name)).find((folder) => existsSync(join(folder, 'package.json')));
  return folder && realpathSync(folder);
}
