// An unknown key is only a warning. One that used to be a guard key is an error, or an update could open its command.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tryOrUndefined } from '../basics/try-or-undefined';

const TABLE = /\bconst guards = \{(.*?)\} satisfies/gs;
const ROW = /^[ \t]*(?:async )?['"]?([\w$]+)['"]?[:(,]/gm;

/** The keys that have been rows of `guards`: in an older copy beside command-base.ts, or in git's history of it. */
export function earlierGuardKeys(root: string): Set<string> {
  return new Set([...copiesIn(join(root, 'commands')), historyIn(root)].flatMap(rowsIn));
}

function copiesIn(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => name.startsWith('command-base.') && name !== 'command-base.ts');
  return names.map((name) => tryOrUndefined(() => readFileSync(join(folder, name), 'utf8')) ?? '');
}

/** Every version, whole. It is empty where there is no git. */
function historyIn(root: string): string {
  const flags = ['--full-history', '--patch', '--unified=9999', '--no-color', '--no-ext-diff', '--format='];
  const options = { cwd: root, encoding: 'utf8', maxBuffer: 2 ** 26, timeout: 5000 } as const;
  const { stdout } = spawnSync('git', ['log', ...flags, '--', 'commands/command-base.ts'], options);
  return (stdout ?? '').replace(/^[ +-]/gm, '');
}

function rowsIn(source: string): string[] {
  return [...source.matchAll(TABLE)].flatMap(([, table]) => [...table.matchAll(ROW)].map(([, key]) => key));
}
