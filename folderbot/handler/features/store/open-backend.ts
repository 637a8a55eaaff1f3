import { join } from 'node:path';
import { reasonOf } from '../../basics/log';
import type { Backend } from './backend';
import { FileBackend } from './files';
import type { SharedBackend } from './holds';
import { cutOffRestore, MOVED, wasMoved } from './status';

export { announcePresence } from './presence';

const LEFT_BEHIND = `Warning: STORE_URL is set, so the bot does not use the .json files in data/.
  To copy them into the database, stop the bot and run: npm run import-data`;

/** The database of STORE_URL if there is one, and else the data/ folder. What is wrong with it goes to the log. */
export function openBackend(root: string, storeUrl: string | undefined, log: (text: string) => void): Backend {
  const data = join(root, 'data');
  let backend: SharedBackend;
  let misplaced: Promise<string | false>;
  if (storeUrl) {
    // These are required only here, so a bot that uses files never loads them.
    const { openDatabase }: typeof import('./open-database') = require('./open-database');
    const { isLeftBehind }: typeof import('./import-data') = require('./import-data');
    backend = openDatabase(root, storeUrl);
    misplaced = isLeftBehind(root, backend).then((is) => is && LEFT_BEHIND);
  } else {
    backend = new FileBackend(data, log);
    misplaced = wasMoved(data).then((was) => was && MOVED);
  }
  const cutOff = cutOffRestore(backend).then((text) => text && `Warning: ${text}`);
  const warnings = [backend.check(), misplaced, cutOff].map(async (found) => {
    const warning = await found;
    if (warning) log(warning);
  });
  Promise.all(warnings).catch((error) => log(`${reasonOf(error)}\n  Commands that use the store fail until it works.`));
  return backend;
}
