import { join } from 'node:path';
import { errorMessage } from '../../basics/log';
import { SetupError } from '../../basics/report';
import { type Change, isScope } from './backend';
import { lastChangeIn, readScope, scopesIn } from './data-folder';
import { FileBackend } from './files';
import type { SharedBackend } from './shared-backend';
import { IMPORTED, markImported, markMoved, markUpToDate, unfinishedRestoreWarning } from './status';
import { isSameJson, Progress, type TransferOptions, withStore } from './transfer';

const CHUNK_SIZE = 500;
const MAX_CONFLICTS_SHOWN = 30;

export interface ImportOptions extends TransferOptions {
  /** Whether data/ wins where it differs from the database. */
  overwrite?: boolean;
}

/** How many keys had each outcome. */
interface Tally {
  copied: number;
  same: number;
  replaced: number;
  removed: number;
  /** A line for each key that was left as it is. */
  conflicts: string[];
}

/** Whether the arguments of `npm run import-data` ask to overwrite. */
export function wantsOverwrite(args: string[]): boolean {
  const other = args.find((arg) => arg && arg !== '--overwrite');
  if (other)
    throw new SetupError(`import-data does not know "${other}". Its one option is: npm run import-data -- --overwrite`);
  // PowerShell drops the lone --. Then npm keeps the option for itself, and passes it on like this.
  return args.includes('--overwrite') || process.env.npm_config_overwrite === 'true';
}

/** Copies data/ into the database. It throws unless the database then has just what data/ has. */
export async function importData(root: string, options: ImportOptions): Promise<void> {
  const { storeUrl, overwrite = false, log } = options;
  if (!storeUrl) throw new SetupError('There is no database to copy data/ into. Set STORE_URL in .env first.');
  const data = join(root, 'data');
  const unfinished = await unfinishedRestoreWarning(new FileBackend(data));
  if (unfinished) throw new SetupError(unfinished);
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
    const isSame = isSameJson(wanted, stored);
    if (isSame) {
      if (wanted) tally.same++;
    } else if (stored === undefined && !earlier.has(key)) tally.copied++;
    else if (overwrite) tally[wanted ? 'replaced' : 'removed']++;
    else {
      const how = !wanted ? 'is gone from data/' : !stored ? 'was deleted in the database' : 'has another value there';
      tally.conflicts.push(`data/${scope}.json: ${JSON.stringify(key)} ${how}`);
      return [];
    }
    imported[wanted ? 'add' : 'delete'](key);
    return isSame ? [] : [[key, wanted]];
  }

  for (let start = 0; start < keys.length; start += CHUNK_SIZE) {
    const chunk = keys.slice(start, start + CHUNK_SIZE);
    await writeUnderLock(database, scope, async () => (await Promise.all(chunk.map(changeFor))).flat());
    progress.add(chunk.length);
  }
  await markImported(database, scope, [...imported]);
}

/** Computes changes and writes them under the scope's lock, so that a running bot cannot write in between. */
async function writeUnderLock(
  database: SharedBackend,
  scope: string,
  computeChanges: () => Promise<Change[]>,
): Promise<void> {
  const release = await database.lock(scope, { readsFirst: true });
  await computeChanges()
    .then((changes) => database.write(scope, changes))
    .finally(release);
}

function summaryOf({ copied, same, replaced, removed }: Tally): string {
  const others = Object.entries({ 'there already': same, replaced, removed }).filter(([, count]) => count > 0);
  return `Keys copied: ${copied}${others.map(([what, count]) => `, ${what}: ${count}`).join('')}. The files in data/ are unchanged.`;
}

function adviceOn(conflicts: string[]): string {
  const more = conflicts.length > MAX_CONFLICTS_SHOWN ? [`and ${conflicts.length - MAX_CONFLICTS_SHOWN} more`] : [];
  return `These keys differ between data/ and the database, and were left as they are:
  ${[...conflicts.slice(0, MAX_CONFLICTS_SHOWN), ...more].join('\n  ')}
The database's may be newer, if the bot has run with STORE_URL. To keep them, move the .json files out of data/.
If data/ is right, as after a rehearsal, stop the bot and run: node . restore data
(npm run import-data -- --overwrite would replace only these keys, and keep what the rehearsal added.)`;
}
