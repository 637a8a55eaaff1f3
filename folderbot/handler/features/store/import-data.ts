import { join } from 'node:path';
import { errorMessage } from '../../basics/log';
import { SetupError } from '../../basics/report';
import { type Backend, type Change, isScope } from './backend';
import { lastChangeIn, readScope, scopesIn } from './data-folder';
import type { SharedBackend } from './holds';
import { markMoved } from './status';
import { isSame, Progress, type TransferOptions, withStore } from './transfer';

/** A hidden scope in the database. It holds the keys copied from each file, and `until`: the time of the newest file. */
const IMPORTED = '_imported';
const KEYS_AT_ONCE = 500;
const MOST_NAMED = 30;

export interface ImportOptions extends TransferOptions {
  /** Whether data/ wins where it differs from the database. */
  overwrite?: boolean;
}

/** What became of the keys. */
interface Tally {
  copied: number;
  same: number;
  replaced: number;
  removed: number;
  /** A line for each key that was left as it is. */
  conflicts: string[];
}

/** Whether the words after `npm run import-data` ask to overwrite. */
export function wantsOverwrite(words: string[]): boolean {
  const other = words.find((word) => word !== '--overwrite');
  if (other)
    throw new SetupError(`import-data does not know "${other}". Its one option is: npm run import-data -- --overwrite`);
  // PowerShell drops the lone --. Then npm keeps the option for itself, and passes it on like this.
  return words.length > 0 || process.env.npm_config_overwrite === 'true';
}

/** Copies data/ into the database. It throws unless the database then has just what data/ has. */
export async function importData(root: string, options: ImportOptions): Promise<void> {
  const { storeUrl, overwrite = false, log } = options;
  if (!storeUrl) throw new SetupError('There is no database to copy data/ into. Set STORE_URL in .env first.');
  const data = join(root, 'data');
  const [scopes, lastChange] = [new Set(scopesIn(data)), lastChangeIn(data)];
  const tally: Tally = { copied: 0, same: 0, replaced: 0, removed: 0, conflicts: [] };
  const problems: string[] = [];

  async function copyInto(database: SharedBackend): Promise<void> {
    if (scopes.size === 0) return log('There is nothing in data/ to copy.');
    log('Copying data/ into the database…');
    const progress = new Progress('compared', log);
    const earlier = (await database.list(IMPORTED, '')).map(([scope]) => scope).filter(isScope);
    await markMoved(data);
    for (const scope of new Set([...scopes, ...earlier])) {
      const read = async () => (scopes.has(scope) ? readScope(data, scope) : new Map<string, string>());
      const file = await read().catch((error) => void problems.push(errorMessage(error)));
      if (file) await importScope(database, scope, file, { overwrite, tally, progress });
    }
    if (problems.length + tally.conflicts.length === 0) await markUpToDate(database, data, lastChange);
    log(summaryOf(tally));
  }

  await withStore(root, options, (database) =>
    copyInto(database).catch((error) => void problems.push(errorMessage(error))),
  );
  if (problems.length > 0) problems.push('Not everything was copied. Put that right, and run this again.');
  if (tally.conflicts.length > 0) problems.push(adviceOn(tally.conflicts));
  if (problems.length > 0) throw new SetupError(problems.join('\n'));
}

async function importScope(
  database: SharedBackend,
  scope: string,
  file: Map<string, string>,
  { overwrite, tally, progress }: { overwrite: boolean; tally: Tally; progress: Progress },
) {
  const earlier = new Set<string>(JSON.parse((await database.read(IMPORTED, scope)) ?? '[]'));
  const keys = [...new Set([...file.keys(), ...earlier])];
  const imported = new Set(earlier);

  async function changeFor(key: string): Promise<Change[]> {
    const [wanted, stored] = [file.get(key), await database.read(scope, key)];
    if (isSame(wanted, stored)) {
      if (wanted) tally.same++;
    } else if (stored === undefined && !earlier.has(key)) tally.copied++;
    else if (overwrite) tally[wanted ? 'replaced' : 'removed']++;
    else {
      const how = !wanted ? 'is gone from data/' : !stored ? 'was deleted in the database' : 'has another value there';
      tally.conflicts.push(`data/${scope}.json: ${JSON.stringify(key)} ${how}`);
      return [];
    }
    imported[wanted ? 'add' : 'delete'](key);
    return isSame(wanted, stored) ? [] : [[key, wanted]];
  }

  for (let start = 0; start < keys.length; start += KEYS_AT_ONCE) {
    const some = keys.slice(start, start + KEYS_AT_ONCE);
    await change(database, scope, async () => (await Promise.all(some.map(changeFor))).flat());
    progress.add(some.length);
  }
  await markImported(database, scope, [...imported]);
}

/** Notes the keys that came from a scope's file, so that a later import brings back none that the bot has deleted. */
export function markImported(database: SharedBackend, scope: string, keys: string[]): Promise<void> {
  return database.writeAll(IMPORTED, [[scope, keys.length > 0 ? JSON.stringify(keys) : undefined]]);
}

/** Notes on both sides that the database has taken the place of the files that data/ has now. */
export async function markUpToDate(database: SharedBackend, data: string, until = lastChangeIn(data)): Promise<void> {
  if (until === 0) return;
  await database.writeAll(IMPORTED, [['until', String(until)]]);
  await markMoved(data);
}

/** Works out changes and makes them, while no running bot can write to the scope. */
async function change(database: SharedBackend, scope: string, decide: () => Promise<Change[]>): Promise<void> {
  const release = await database.hold(scope, { reads: true, isUrgent: () => false });
  await decide()
    .then((changes) => database.write(scope, changes))
    .finally(release);
}

function summaryOf({ copied, same, replaced, removed }: Tally): string {
  const others = Object.entries({ 'there already': same, replaced, removed }).filter(([, count]) => count > 0);
  return `Keys copied: ${copied}${others.map(([what, count]) => `, ${what}: ${count}`).join('')}. The files in data/ are unchanged.`;
}

function adviceOn(conflicts: string[]): string {
  const more = conflicts.length > MOST_NAMED ? [`and ${conflicts.length - MOST_NAMED} more`] : [];
  return `These keys differ between data/ and the database, and were left as they are:
  ${[...conflicts.slice(0, MOST_NAMED), ...more].join('\n  ')}
The database's may be newer, if the bot has run with STORE_URL. To keep them, move the .json files out of data/.
If data/ is right, as after a rehearsal, stop the bot and run: node . restore data
(npm run import-data -- --overwrite would replace only these keys, and keep what the rehearsal added.)`;
}

/** Whether data/ has changed since the last import. When the database cannot say, it may have. */
export async function isLeftBehind(root: string, database: Backend): Promise<boolean> {
  const data = join(root, 'data');
  const lastChange = lastChangeIn(data);
  if (lastChange === 0) return false;
  if (lastChange > Number((await database.read(IMPORTED, 'until').catch(() => 0)) ?? 0)) return true;
  await markMoved(data); // An import before 0.3 did not
  return false;
}
