import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { walk } from '../basics/walk';
import { isHandlerFile, shortPath } from '../loading/load-file';
import type { Bot } from './bot';

const INTERVAL = 200;

/**
 * Reloads the bot whenever a file is saved, added, moved or deleted. It compares listings, because file events differ
 * between systems and editors, and get lost in containers and linked folders.
 */
export function watch(bot: Bot, root: string): void {
  let loaded = snapshot(root);
  let latest = loaded;
  setInterval(() => {
    const previous = latest;
    latest = snapshot(root);
    // Some editors save by deleting a file first. Reloading just then would drop a _defaults file's guards.
    if (changes(previous, latest).length > 0) return;
    const changed = changes(loaded, latest);
    loaded = latest;

    const needRestart = changed.filter((path) => isHandlerFile(path) || path === join(root, 'config.json'));
    for (const path of needRestart) bot.log(`${shortPath(root, path)} changed. Restart the bot to use it.`);
    if (changed.length > needRestart.length && bot.reload()) {
      bot.log(`Reloaded. There are ${bot.commands.size} commands in commands/.`);
    }
  }, INTERVAL).unref();
}

function changes(before: Map<string, string>, after: Map<string, string>): string[] {
  return [...new Set([...before.keys(), ...after.keys()])].filter((path) => before.get(path) !== after.get(path));
}

/** The project's code and JSON, less the stored data. */
function snapshot(root: string): Map<string, string> {
  const skip = (name: string) => name.startsWith('.') || name === 'node_modules';
  const names = readdirSync(root).filter((name) => !skip(name) && name !== 'data');
  const paths = names.flatMap((name) => walk(join(root, name), skip, () => {}));
  return new Map(paths.filter((path) => /\.([cm]?[jt]s|json)$/.test(path)).map((path) => [path, stampOf(path)]));
}

function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return `${stats?.ctimeMs} ${stats?.mtimeMs} ${stats?.size}`;
}
