import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Bot } from './bot';
import { isHandlerFile, shortPath } from './load-file';
import { walk } from './walk';

const INTERVAL = 300;

/**
 * Reloads the bot whenever a file is saved, added, moved or deleted. It compares listings, because file events differ
 * between systems and editors, and get lost in containers and linked folders.
 */
export function watch(bot: Bot, root: string): void {
  let before = snapshot(root);
  setInterval(() => {
    const now = snapshot(root);
    const changed = [...new Set([...before.keys(), ...now.keys()])].filter(
      (path) => before.get(path) !== now.get(path),
    );
    before = now;

    const needRestart = changed.filter((path) => isHandlerFile(path) || path === join(root, 'config.json'));
    for (const path of needRestart) bot.log(`${shortPath(root, path)} changed. Restart the bot to use it.`);
    if (changed.length > needRestart.length && bot.reload())
      bot.log(`Reloaded. There are ${bot.commands.size} commands in commands/.`);
  }, INTERVAL).unref();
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
