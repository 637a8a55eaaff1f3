// A restore checks its folder, backs the store up, and then changes what differs between the two. Each step is
// idempotent, so a restore that was killed is completed by running it again.
import { existsSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { errorMessage } from '../../basics/log';
import { tryOrUndefined } from '../../basics/try-or-undefined';
import type { Change, Json } from './backend';
import { datedFolder, UNFINISHED_MARKER, writeBackup } from './backup';
import { namesIn, readScope, scopeOf, scopesIn } from './data-folder';
import { FileBackend } from './files';
import { otherPidFiles } from './pid-file';
import type { SharedBackend } from './shared-backend';
import { SqliteBackend } from './sqlite';
import { markImported, markUpToDate, readStatus, unfinishedRestoreWarning, wasMoved, writeStatus } from './status';
import { displayPath, isSameJson, Progress, type TransferOptions, withStore } from './transfer';

/** `npm run restore`. It throws unless the store then holds just what the folder has. */
export function restore(root: string, folder: string, options: TransferOptions): Promise<void> {
  return withStore(root, options, async (store) => {
    const job = new Restore(root, folder, store, options.log);
    await job.run().catch((error) => {
      const state = job.hasBegun
        ? 'The restore has not finished. Put that right, and run this again.'
        : 'Nothing was restored.';
      throw new Error(`${errorMessage(error)}\n${state}`);
    });
  });
}

class Restore {
  hasBegun = false;
  private readonly data: string;
  /** The folder, as messages show it. */
  private readonly shown: string;
  /** The folder for the backup that is made before anything changes. */
  private readonly undoFolder: string;
  /** By scope, the keys that the store could not read. */
  private damaged = new Map<string, string[]>();

  constructor(
    private readonly root: string,
    private readonly folder: string,
    private readonly store: SharedBackend,
    private readonly log: TransferOptions['log'],
  ) {
    this.data = join(root, 'data');
    this.shown = displayPath(root, folder);
    this.undoFolder = datedFolder(root, '-before-restore');
  }

  async run(): Promise<void> {
    const { data, folder, store, shown, log } = this;
    const keys = await this.checkFolder();
    const isFromData = realpathSync.native(folder) === tryOrUndefined(() => realpathSync.native(data));
    const isToFiles = store instanceof FileBackend;
    // This only clears the `moved` flag. It is allowed with no files too, for someone who abandons a database.
    if (isFromData && isToFiles && (keys > 0 || (await wasMoved(data)))) {
      await writeStatus(store, 'moved', false);
      return log(`The bot uses the files in data/, as they are. Keys: ${keys}.`);
    }
    if (keys === 0) throw new Error(`${shown} has no data. Name the folder that has the backup's .json files.`);
    const [other] = otherPidFiles(data);
    if (other) {
      throw new Error(`The bot is running, or another restore is. Stop it first.
  If you are sure that neither is, delete data/${other}.`);
    }

    const before = await this.backUpStore();
    log(`Restoring ${shown}…`);
    await writeStatus(store, 'restoring', { from: shown, before });
    this.hasBegun = true;
    const progress = new Progress('restored', log, keys);
    const scopes = new Set(scopesIn(folder));
    for (const scope of new Set([...scopesIn(this.undoFolder), ...this.damaged.keys(), ...scopes])) {
      const wanted = scopes.has(scope) ? readScope(folder, scope) : new Map<string, string>();
      await this.restoreScope(scope, wanted, progress);
      if (isFromData) await markImported(store, scope, [...wanted.keys()]);
    }
    await (isToFiles ? writeStatus(store, 'moved', false) : markUpToDate(store, data));
    await writeStatus(store, 'restoring', undefined);
    log(`Keys restored: ${keys}, in ${isToFiles ? 'the files of data/' : 'the database'}.`);
  }

  /** Reads every file, and returns the number of keys. Throws one error that lists every problem. */
  private async checkFolder(): Promise<number> {
    const { folder, shown } = this;
    if (!tryOrUndefined(() => statSync(folder).isDirectory())) throw new Error(`There is no folder ${shown}.`);
    if (existsSync(join(folder, UNFINISHED_MARKER))) throw new Error(`${shown} is a backup that has not finished.`);
    const unfinished = await unfinishedRestoreWarning(new FileBackend(folder));
    if (unfinished) throw new Error(unfinished);

    const progress = new Progress('checked', this.log);
    const scopes = new Set(scopesIn(folder));
    // Skipping a misnamed file would empty its scope.
    const problems = namesIn(folder)
      .filter((name) => scopeOf(name) && !scopes.has(scopeOf(name) ?? ''))
      .map((name) => `${join(folder, name)} is not read. Make it a file named ${name.toLowerCase()}, or move it away.`);
    for (const scope of scopes) {
      try {
        progress.add(readScope(folder, scope).size);
      } catch (error) {
        problems.push(errorMessage(error));
      }
    }
    if (problems.length > 0) throw new Error(problems.join('\n'));
    return progress.keys;
  }

  /** Returns the backup that undoes the restore, if the store had data. After an interruption, that is the first attempt's. */
  private async backUpStore(): Promise<string | undefined> {
    const { store, undoFolder, log } = this;
    const shown = displayPath(this.root, undoFolder);
    if (store instanceof SqliteBackend && (await store.isCorrupt())) {
      await store.moveInto(undoFolder);
      log(`The SQLite file is damaged, and was moved to ${shown}`);
      return undefined;
    }
    const { isEmpty, damaged, problems } = await writeBackup(store, undoFolder, log);
    this.damaged = damaged;
    if (!isEmpty) log([`What the store held is now in ${shown}`, ...problems].join('\n'));
    const unfinished = await readStatus(store, 'restoring');
    if (!unfinished) return isEmpty ? undefined : shown;
    if (unfinished.before)
      log(`An earlier restore was cut off. What the store held before that one is in ${unfinished.before}`);
    return unfinished.before;
  }

  private async restoreScope(scope: string, wanted: Map<string, string>, progress: Progress): Promise<void> {
    const { store, undoFolder } = this;
    const unreadable = this.damaged.get(scope);
    const deletesFile = store instanceof FileBackend && (unreadable || wanted.size === 0);
    if (deletesFile) await store.remove(scope);
    const hasOld = !deletesFile && existsSync(join(undoFolder, `${scope}.json`));
    const old = hasOld ? readScope(undoFolder, scope) : new Map<string, Json>();
    const removed = [...old.keys(), ...(unreadable ?? [])].filter((key) => !wanted.has(key));
    const deletions = removed.map((key): Change => [key, undefined]);
    const changed = [...wanted].filter(([key, json]) => !isSameJson(json, old.get(key)));
    // Deletions go first, to make room in a database that is nearly full.
    await store.writeAll(scope, deletions);
    progress.add(wanted.size - changed.length);
    await store.writeAll(scope, changed, (count) => progress.add(count));
  }
}
