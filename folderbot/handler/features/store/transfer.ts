// What backup, restore and import-data share.
import { isAbsolute, relative } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { errorMessage } from '../../basics/log';
import { SetupError } from '../../basics/report';
import type { Json } from './backend';
import { createBackend } from './open-backend';
import type { SharedBackend } from './shared-backend';

const PROGRESS_INTERVAL = 2000;

export interface TransferOptions {
  storeUrl: string | undefined;
  log(text: string): void;
}

/** Opens the store, runs the task and closes the store. Any error becomes a SetupError, which prints without a stack. */
export async function withStore(
  root: string,
  { storeUrl, log }: TransferOptions,
  task: (store: SharedBackend) => Promise<void>,
): Promise<void> {
  // The scripts visit one scope at a time, so a larger cache would only cost memory.
  const store = createBackend(root, storeUrl, { cacheSize: 1 });
  try {
    // The task itself fails if the database cannot be reached.
    const warning = storeUrl && (await store.check().catch(() => undefined));
    if (warning) log(warning);
    await task(store);
  } catch (error) {
    throw new SetupError(errorMessage(error));
  } finally {
    await store.close();
  }
}

/** Counts keys, and shows the count every few seconds. */
export class Progress {
  keys = 0;
  private shownAt = Date.now();

  constructor(
    private readonly verb: string,
    private readonly log: (text: string) => void,
    private readonly total?: number,
  ) {}

  add(keys: number): void {
    this.keys += keys;
    if (Date.now() - this.shownAt < PROGRESS_INTERVAL) return;
    this.shownAt = Date.now();
    this.log(`  Keys ${this.verb}: ${this.keys}${this.total ? ` of ${this.total}` : ''}…`);
  }
}

export const isSameJson = (a: Json, b: Json) =>
  a === b || (!!a && !!b && isDeepStrictEqual(JSON.parse(a), JSON.parse(b)));

/** The path as one would type it in the bot's folder. */
export function displayPath(root: string, path: string): string {
  const inside = relative(root, path);
  const shown = inside && !inside.startsWith('..') && !isAbsolute(inside) ? inside : path;
  return /^[\w./\\:-]+$/.test(shown) ? shown : `"${shown}"`;
}
