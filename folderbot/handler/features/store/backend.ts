/** Stored beside the data. Raise it only together with a way to read the formats before it. */
export const FORMAT_VERSION = 1;

/** Values pass as JSON text, so that nobody holds a reference into stored data. `undefined` is no value. */
export type Json = string | undefined;

/**
 * Where the values are kept. Writes to one key keep their order, and none overtakes an earlier read or list.
 * What those give for a key that is being written does not matter: the store answers for it.
 */
export interface Backend {
  read(scope: string, key: string): Promise<Json>;
  /** In any order. */
  list(scope: string, prefix: string): Promise<[key: string, json: string][]>;
  /** Resolves once the change is safe. */
  write(scope: string, key: string, json: Json): Promise<void>;
  /**
   * Keeps other processes from writing to the scope, and gives the way to let go. Every write happens inside a hold.
   * One that `isUrgent` goes before the processes that wait, because another hold cannot end without it.
   */
  hold?(scope: string, isUrgent: () => boolean): Promise<() => void>;
  close?(): Promise<void>;
}
