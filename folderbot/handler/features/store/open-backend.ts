import { join } from 'node:path';
import { reasonOf } from '../../basics/log';
import type { Backend } from './backend';
import { FileBackend } from './files';

const LEFT_BEHIND = `Warning: STORE_URL is set, so the bot does not use the .json files in data/.
  To copy them into the database, stop the bot and run: npm run import-data`;

/** The database of STORE_URL if there is one, and else the data/ folder. */
export function openBackend(root: string, storeUrl: string | undefined, log: (text: string) => void): Backend {
  if (!storeUrl) return new FileBackend(join(root, 'data'), log);
  // These are required only here, so a bot that uses files never loads them.
  const { openDatabase }: typeof import('./open-database') = require('./open-database');
  const { isLeftBehind }: typeof import('./import-data') = require('./import-data');
  const database = openDatabase(root, storeUrl);
  Promise.all([database.read('global', ''), isLeftBehind(root, database).then((is) => is && log(LEFT_BEHIND))]).catch(
    (error) => log(`${reasonOf(error)}\n  Commands that use the store fail until it works.`),
  );
  return database;
}
