import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { reasonOf } from '../../basics/log';
import { SetupError } from '../../basics/report';
import type { Backend } from './backend';
import { DatabaseBackend } from './database';
import { FileBackend } from './files';

/** A hidden scope in the database. It holds the keys copied from each file, and `until`: the time of the newest file. */
const IMPORTED = '_imported';

/** Copies data/ into the database, apart from the keys that the database has, or had and has deleted. */
export async function importData(root: string, storeUrl: string | undefined, log: (text: string) => void) {
  if (!storeUrl) throw new SetupError('There is no database to copy data/ into. Set STORE_URL in .env first.');
  const [files, database] = [new FileBackend(join(root, 'data')), new DatabaseBackend(storeUrl)];
  const { scopes, newest } = dataFiles(root);
  if (scopes.length === 0) return log('There is nothing in data/ to copy.');
  log('Copying data/ into the database…');
  const problems: string[] = [];
  let [copied, total] = [0, 0];
  try {
    for (const scope of scopes) {
      const entries = await files.list(scope, '').catch((error) => void problems.push(reasonOf(error)));
      const earlier = new Set<string>(JSON.parse((await database.read(IMPORTED, scope)) ?? '[]'));
      const fresh = entries?.filter(([key]) => !earlier.has(key)) ?? [];
      const copies = fresh.map(async ([key, json]) => {
        if ((await database.read(scope, key)) === undefined) {
          await database.write(scope, [[key, json]]).then(() => copied++);
        }
      });
      await Promise.all(copies);
      await database.write(IMPORTED, [[scope, JSON.stringify([...earlier, ...fresh.map(([key]) => key)])]]);
      total += entries?.length ?? 0;
    }
    if (problems.length === 0) await database.write(IMPORTED, [['until', String(newest)]]);
  } catch (error) {
    problems.push(reasonOf(error));
  }
  await database.close();
  if (problems.length > 0) throw new SetupError(`${problems.join('\n')}\nNot everything was copied. Run this again.`);
  const kept = copied < total ? ' The database has the others, or has deleted them.' : '';
  log(`Copied ${copied} of ${total} keys.${kept} data/ is unchanged.`);
}

/** Whether data/ has changed since the last import. When the database cannot say, it may have. */
export async function isLeftBehind(root: string, database: Backend): Promise<boolean> {
  const { newest } = dataFiles(root);
  return newest > 0 && newest > Number((await database.read(IMPORTED, 'until').catch(() => 0)) ?? 0);
}

function dataFiles(root: string): { scopes: string[]; newest: number } {
  const folder = join(root, 'data');
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => /^(\d+|global|_\w+)\.json$/.test(name)) : [];
  const newest = names.reduce((time, name) => Math.max(time, statSync(join(folder, name)).mtimeMs), 0);
  return { scopes: names.map((name) => name.replace('.json', '')), newest };
}
