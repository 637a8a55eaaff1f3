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

/** Milliseconds between glances at the files that were saved last, which are the likeliest to be saved again. */
const GLANCE = 100;
/** A look at all the files is followed by a rest this many times as long, so a large bot costs no more than a small. */
const REST = 100;
/** Read once, at the start. */
const SETTINGS = ['config.json', '.env', 'package.json', 'tsconfig.json'];

/**
 * Reloads the bot whenever a file is saved, added, moved or deleted, and gives the way to stop. It compares listings,
 * because file events differ between systems and editors, and get lost in containers and linked folders.
 */
export function watch(current: () => Bot, root: string): () => void {
  const settings = SETTINGS.map((name) => join(root, name));
  let applied = look(root, settings);
  let latest = applied;
  let recent: string[] = [];
  let isBroken = false;
  let cost = 1;
  let rest = 0;
  let timer = realTimers.setTimeout(glance, GLANCE).unref();

  function glance(): void {
    timer = realTimers.setTimeout(glance, GLANCE).unref();
    rest -= GLANCE;
    if (rest > 0 && recent.every((path) => stampOf(path) === (latest.stamps.get(path) ?? 0))) return;

    const start = process.uptime();
    const now = look(root, settings);
    // Some editors save by deleting a file first. Reloading just then would drop a _defaults file's guards.
    const isSettled = changes(latest, now).length === 0;
    // An average that rises only slowly: the first look, or one on a busy machine, must not put the next off for seconds.
    cost = 0.8 * cost + 0.2 * Math.min(2 * cost, (process.uptime() - start) * 1000);
    rest = isSettled ? cost * REST : 0;
    if (!isSettled) latest = now;
    else if (latest !== applied) apply(current());
  }

  function apply(bot: Bot): void {
    const saved: string[] = [];
    for (const path of changes(applied, latest)) {
      // A new JSON file matters only if it may be the one that an import has missed.
      const cameOrWent = applied.listed.includes(path) !== latest.listed.includes(path) && (isBroken || !isJson(path));
      if (settings.includes(path) || isHandlerFile(path)) {
        // The playground's :restart reads config.json again, but none of the others.
        const how = path === settings[0] ? 'Restart the bot' : 'Stop the bot with Ctrl-C and restart it';
        bot.log(`${shortPath(root, path)} changed. ${how} to use it.`);
      } else if (cameOrWent || hasChanged(path) || isNewListener(path)) saved.push(path);
    }
    applied = latest;
    if (saved.length === 0) return;
    recent = [...new Set([...saved, ...recent])].slice(0, 5);
    isBroken = !bot.reload();
    if (isBroken) return;
    const count = bot.commands.size === 1 ? 'is 1 command' : `are ${bot.commands.size} commands`;
    const outcome = bot.events.needRestart ? 'Loaded, but a listener needs a restart: see above.' : 'Reloaded.';
    bot.log(`${outcome} There ${count} in commands/.`);
  }

  /** A file of the events/ at the top is left alone until its text is that of a listener. */
  function isNewListener(path: string): boolean {
    return path.startsWith(join(root, 'events', sep)) && !require.cache[path] && isListenerFile(path);
  }

  return () => realTimers.clearTimeout(timer);
}

const isJson = (path: string): boolean => path.endsWith('.json');

type Look = { listed: string[]; stamps: Map<string, number> };

/** The project's code and JSON, less the stored data. What they import is stamped too, wherever it lies. */
function look(root: string, settings: string[]): Look {
  const data = join(root, 'data');
  const skip = (name: string, path: string) => name.startsWith('.') || name === 'node_modules' || path === data;
  const isMisnamed = (path: string) => /^(commands|src)\//.test(shortPath(root, path)) && lacksExtension(path);
  const listed = walk(root, { skip, fail: () => {} }).filter(
    (path) => MEANT_AS_CODE.test(path) || isJson(path) || isMisnamed(path),
  );
  const stamps = new Map([...loadedFiles(), ...settings].map((path) => [path, stampOf(path)]));
  // JSON that nothing imports may be written all the time, and the files would then never seem to settle.
  for (const path of listed) if (!stamps.has(path)) stamps.set(path, isJson(path) ? 1 : stampOf(path));
  return { listed, stamps };
}

function changes({ stamps: before }: Look, { stamps: after }: Look): string[] {
  const gone = [...before.keys()].filter((path) => !after.has(path));
  return [...after.keys()].filter((path) => before.get(path) !== after.get(path)).concat(gone);
}

/** A number that any save changes. */
function stampOf(path: string): number {
  const stats = tryOrUndefined(() => statSync(path, { throwIfNoEntry: false }));
  return stats ? stats.ctimeMs + stats.mtimeMs + stats.size : 0;
}
