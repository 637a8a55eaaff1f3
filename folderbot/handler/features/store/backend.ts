/** Stored beside the data. Raise it only together with a way to read the formats before it. */
export const FORMAT_VERSION = 1;

/** Values pass as JSON text, so that nobody holds a reference into stored data. `undefined` is no value. */
export type Json = string | undefined;

/** The scopes that hold data: the author's, and the saved runs. */
export const isScope = (name: string) => /^([1-9]\d{16,19}|global|_jobs)$/.test(name);

export type Change = [key: string, json: Json];

export interface Purpose {
  /** Whether the change builds on what is stored. Only then must others be kept out before it is written. */
  reads: boolean;
  /** If so, it goes before the processes that wait, because another hold cannot end without it. */
  isUrgent(): boolean;
}

/**
 * Where the values are kept. Writes to one key keep their order, and none overtakes an earlier read or list.
 * What those give for a key that is being written does not matter: the store answers for it.
 */
export interface Backend {
  read(scope: string, key: string): Promise<Json>;
  /** In any order. */
  list(scope: string, prefix: string): Promise<[key: string, json: string][]>;
  /** Makes all of the changes or none, and resolves once they are safe. */
  write(scope: string, changes: Change[]): Promise<void>;
  /** Keeps other processes from writing to the scope, and gives the way to let go. Each write has a hold of its own. */
  hold?(scope: string, purpose: Purpose): Promise<() => void>;
  close?(): Promise<void>;
}

/** How the JSON of every key with this prefix starts. Half of an emoji is left off: alone, it would be escaped. */
export const escapedStart = (prefix: string) => JSON.stringify(prefix.replace(/[\ud800-\udbff]$/, '')).slice(0, -1);
