import { statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { realTimers } from '../basics/timers';
import { tryOrUndefined } from '../basics/try-or-undefined';
import { lacksExtension, MEANT_AS_CODE } from '../loading/file-names';
import { shortPath } from '../loading/load-file';
import { hasChanged, isHandlerFile, loadedFiles } from '../loading/loaded-files';
import { isListenerFile } from '../loading/top-events';
import { walk } from '../loading/walk';
import type { Bot } from './bot';

/** Milliseconds between polls of the most recently saved files, which are the likeliest to be saved again. */
const POLL_INTERVAL = 100;
/** The delay after a full scan, as a multiple of its duration. It caps the CPU that a large project uses. */
const SCAN_DELAY_FACTOR = 100;
/** Files that are read only at start-up. */
const SETTINGS = ['config.json', '.env', 'package.json', 'tsconfig.json'];

/**
 * Reloads the bot whenever a file is saved, added, moved or deleted, and returns a function that stops watching. It
 * polls, because file events differ between systems and editors, and get lost in containers and linked folders. A
 * change is applied only once two scans in a row agree.
 */
export function watch(getBot: () => Bot, root: string): () => void {
  const settings = SETTINGS.map((name) => join(root, name));
  let applied = scan(root, settings);
  let latest = applied;
  let recent: string[] = [];
  let lastReloadFailed = false;
  let scanTime = 1;
  let untilNextScan = 0;
  let timer = realTimers.setTimeout(poll, POLL_INTERVAL).unref();

  function poll(): void {
    timer = realTimers.setTimeout(poll, POLL_INTERVAL).unref();
    untilNextScan -= POLL_INTERVAL;
    if (untilNextScan > 0 && recent.every((path) => fingerprintOf(path) === (latest.fingerprints.get(path) ?? 0)))
      return;

    const start = process.uptime();
    const now = scan(root, settings);
    // Some editors save by deleting a file first. Reloading just then would drop a _defaults file's guards.
    const isStable = changedPaths(latest, now).length === 0;
    // A moving average that rises slowly, so that one slow scan does not put the next off for seconds.
    scanTime = 0.8 * scanTime + 0.2 * Math.min(2 * scanTime, (process.uptime() - start) * 1000);
    untilNextScan = isStable ? scanTime * SCAN_DELAY_FACTOR : 0;
    if (!isStable) latest = now;
    else if (latest !== applied) apply(getBot());
  }

  function apply(bot: Bot): void {
    const saved: string[] = [];
    for (const path of changedPaths(applied, latest)) {
      // A new JSON file matters only if it may be the one that an import has missed.
      const wasAddedOrRemoved =
        applied.listed.includes(path) !== latest.listed.includes(path) && (lastReloadFailed || !isJson(path));
      if (settings.includes(path) || isHandlerFile(path)) {
        // The playground's :restart reads config.json again, but none of the others.
        const how = path === settings[0] ? 'Restart the bot' : 'Stop the bot with Ctrl-C and restart it';
        bot.log(`${shortPath(root, path)} changed. ${how} to use it.`);
      } else if (wasAddedOrRemoved || hasChanged(path) || isNewListener(path)) saved.push(path);
    }
    applied = latest;
    if (saved.length === 0) return;
    recent = [...new Set([...saved, ...recent])].slice(0, 5);
    lastReloadFailed = !bot.reload();
    if (lastReloadFailed) return;
    const count = bot.commands.size === 1 ? 'is 1 command' : `are ${bot.commands.size} commands`;
    const outcome = bot.events.needsRestart ? 'Loaded, but a listener needs a restart: see above.' : 'Reloaded.';
    bot.log(`${outcome} There ${count} in commands/.`);
  }

  /** A file in the top-level events/ is not loaded until its source looks like a listener's. */
  function isNewListener(path: string): boolean {
    return path.startsWith(join(root, 'events', sep)) && !require.cache[path] && isListenerFile(path);
  }

  return () => realTimers.clearTimeout(timer);
}

const isJson = (path: string): boolean => path.endsWith('.json');

type Snapshot = { listed: string[]; fingerprints: Map<string, number> };

/** Fingerprints the project's code and JSON, except data/, and every file that those import, wherever it is. */
function scan(root: string, settings: string[]): Snapshot {
  const data = join(root, 'data');
  const skip = (name: string, path: string) => name.startsWith('.') || name === 'node_modules' || path === data;
  const isMisnamed = (path: string) => /^(commands|src)\//.test(shortPath(root, path)) && lacksExtension(path);
  const listed = walk(root, { skip, onError: () => {} }).filter(
    (path) => MEANT_AS_CODE.test(path) || isJson(path) || isMisnamed(path),
  );
  const fingerprints = new Map([...loadedFiles(), ...settings].map((path) => [path, fingerprintOf(path)]));
  // JSON that nothing imports may be written constantly, and no two scans would then agree.
  for (const path of listed)
    if (!fingerprints.has(path)) fingerprints.set(path, isJson(path) ? 1 : fingerprintOf(path));
  return { listed, fingerprints };
}

function changedPaths({ fingerprints: before }: Snapshot, { fingerprints: after }: Snapshot): string[] {
  const gone = [...before.keys()].filter((path) => !after.has(path));
  return [...after.keys()].filter((path) => before.get(path) !== after.get(path)).concat(gone);
}

/** A number that any save changes. */
function fingerprintOf(path: string): number {
  const stats = tryOrUndefined(() => statSync(path, { throwIfNoEntry: false }));
  return stats ? stats.ctimeMs + stats.mtimeMs + stats.size : 0;
}
