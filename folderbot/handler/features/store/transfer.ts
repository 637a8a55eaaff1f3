// What backup, restore and import-data share.
import { isAbsolute, join, relative } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { errorMessage } from '../../basics/log';
import { SetupError } from '../../basics/report';
import type { Json } from './backend';
import { FileBackend } from './files';
import type { SharedBackend } from './holds';
import { openDatabase } from './open-database';

const PROGRESS_INTERVAL = 2000;

export interface TransferOptions {
  storeUrl: string | undefined;
  log(text: string): void;
}

/** Opens the store for this work alone. Whatever goes wrong is shown without a stack. */
export async function withStore(
  root: string,
  { storeUrl, log }: TransferOptions,
  work: (store: SharedBackend) => Promise<void>,
): Promise<void> {
  const store = storeUrl ? openDatabase(root, storeUrl) : new FileBackend(join(root, 'data'), undefined, 1);
  try {
    // The work itself fails if the database cannot be reached.
    const warning = storeUrl && (await store.check().catch(() => undefined));
    if (warning) log(warning);
    await work(store);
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

export const isSame = (a: Json, b: Json) => a === b || (!!a && !!b && isDeepStrictEqual(JSON.parse(a), JSON.parse(b)));

/** The path as one would type it in the bot's folder. */
export function typed(root: string, path: string): string {
  const inside = relative(root, path);
  const shown = inside && !inside.startsWith('..') && !isAbsolute(inside) ? inside : path;
  return /^[\w./\\:-]+$/.test(shown) ? shown : `"${shown}"`;
}
