import { join } from 'node:path';
import { reasonOf } from '../../basics/log';
import { DatabaseBackend } from './database';
import { FileBackend } from './files';
import type { Backend } from './store';

/** The database of STORE_URL if there is one, and else the data/ folder. */
export function openBackend(root: string, storeUrl: string | undefined, log: (text: string) => void): Backend {
  if (!storeUrl) return new FileBackend(join(root, 'data'));
  const database = new DatabaseBackend(storeUrl);
  database.check().catch((error) => log(`${reasonOf(error)}\n  Commands that use the store fail until it works.`));
  return database;
}
