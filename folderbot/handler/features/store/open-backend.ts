import { join } from 'node:path';
import { errorMessage } from '../../basics/log';
import type { Backend } from './backend';
import { FileBackend, type FileOptions } from './files';
import type { SharedBackend } from './shared-backend';
import { hasUnimportedFiles, MOVED_WARNING, unfinishedRestoreWarning, wasMoved } from './status';

const UNIMPORTED_WARNING = `Warning: STORE_URL is set, so the bot does not use the .json files in data/.
  To copy them into the database, stop the bot and run: npm run import-data`;

/** The database of STORE_URL if there is one, and else the data/ folder. It connects on first use. */
export function createBackend(root: string, storeUrl: string | undefined, fileOptions?: FileOptions): SharedBackend {
  if (!storeUrl) return new FileBackend(join(root, 'data'), fileOptions);
  // A bot that uses files never loads the databases.
  const { openDatabase }: typeof import('./open-database') = require('./open-database');
  return openDatabase(root, storeUrl);
}

/** The backend for a live bot. Whatever is wrong with it goes to the log. */
export function openBackend(root: string, storeUrl: string | undefined, log: (text: string) => void): Backend {
  const backend = createBackend(root, storeUrl, { onLargeFile: log });
  const data = join(root, 'data');
  const wrongStore = storeUrl
    ? hasUnimportedFiles(backend, data).then((has) => has && UNIMPORTED_WARNING)
    : wasMoved(data).then((was) => was && MOVED_WARNING);
  const unfinished = unfinishedRestoreWarning(backend).then((text) => text && `Warning: ${text}`);
  const warnings = [backend.check(), wrongStore, unfinished].map(async (found) => {
    const warning = await found;
    if (warning) log(warning);
  });
  Promise.all(warnings).catch((error) =>
    log(`${errorMessage(error)}\n  Commands that use the store fail until it works.`),
  );
  return backend;
}
