/** Stored beside the data. Raise it only together with a way to read the formats before it. */
export const FORMAT_VERSION = 1;

/** Values pass as JSON text, so that nobody holds a reference into stored data. `undefined` is no value. */
export type Json = string | undefined;

/** The scopes that an author may name: an ID, or 'global'. */
export const isPublicScope = (scope: unknown): scope is string =>
  typeof scope === 'string' && /^([1-9]\d{16,19}|global)$/.test(scope);

/** The scopes that hold data: the author's, and the saved runs. */
export const isScope = (name: string) => name === '_jobs' || isPublicScope(name);

export type Change = [key: string, json: Json];

export interface LockRequest {
  /** Whether the change builds on stored values. If not, acquiring the lock can wait until the commit. */
  readsFirst: boolean;
  /** Whether the change goes ahead of waiting processes, because this process cannot release the lock without it. */
  hasPriority?(): boolean;
}

/**
 * Where the values are kept. Writes to one key keep their order, and none overtakes an earlier read or list.
 * What a read or list returns for a key with an uncommitted write does not matter: ScopedStore has that value.
 */
export interface Backend {
  read(scope: string, key: string): Promise<Json>;
  /** In any order. */
  list(scope: string, prefix: string): Promise<[key: string, json: string][]>;
  /** Applies all of the changes or none, and resolves once they are durable. */
  write(scope: string, changes: Change[]): Promise<void>;
  /** Locks the scope against other processes, and returns the release function. Every `write` needs its own call. */
  lock?(scope: string, request: LockRequest): Promise<() => void>;
  close?(): Promise<void>;
}

/** How the JSON of every key with this prefix starts. A trailing lone surrogate is left off: alone, it would be escaped. */
export const escapedPrefix = (prefix: string) => JSON.stringify(prefix.replace(/[\ud800-\udbff]$/, '')).slice(0, -1);
