// What each npm script does: read the settings, load the commands, then connect or open the playground.

import { once } from 'node:events';
import { join } from 'node:path';
import { currentFile, enableDevMode } from './handler/basics/dev-mode';
import { formatLogEntry } from './handler/basics/log';
import { Report, SetupError, unknownName } from './handler/basics/report';
import { realTimers, sleep } from './handler/basics/timers';
import { Bot } from './handler/bot/bot';
import { onStopSignal, stayConnected } from './handler/bot/connect';
import { readConfig } from './handler/features/settings/config';
import { readEnvironment } from './handler/features/settings/environment';
import { warnOfOwnFiles } from './handler/features/store/data-folder';
import { createBackend, openBackend } from './handler/features/store/open-backend';
import { keepPidFile } from './handler/features/store/pid-file';
import type { Starter } from './handler/loading/starter';

// A live bot needs none of these, so each is required by the mode that does.
type DataScripts = typeof import('./handler/features/store/scripts');
type Playground = typeof import('./playground/terminal/terminal');
type WebPlayground = typeof import('./playground/web/open');
type PlaygroundIds = typeof import('./playground/simulation/playground-ids');
type Watcher = typeof import('./handler/bot/watch');

const DATA_MODES = ['backup', 'restore', 'import-data'];
/** Each is an npm script, and the word after `node .`. */
const MODES = ['start', 'dev', 'playground', 'web', 'check', ...DATA_MODES];

/**
 * Starts the bot in the way that the npm script asks for: live, in the playground, or only to check its files.
 * @example start({ root, loadCommands, guards, messages });
 */
export function start(starter: Starter): void {
  // A command may leave a promise or a timer behind that fails later. That must not stop the bot.
  const logUncaught = (text: string) => (error: unknown) =>
    console.error(formatLogEntry([currentFile(), text].filter(Boolean).join(': '), error));
  process.on('unhandledRejection', logUncaught('A promise failed, and nothing awaited it.'));
  process.on('uncaughtException', logUncaught('An error was not caught.'));
  // Ignore EPIPE and the like: once the output is closed, there is nowhere to report it.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

  main(starter, process.argv[2])
    .catch((error) => {
      console.error(
        error instanceof SetupError ? formatLogEntry(error.message) : formatLogEntry('The bot could not start.', error),
      );
      process.exitCode = 1;
      if ((process.argv[2] ?? 'start') === 'start') return delayExit();
    })
    // Replies that nobody awaited get a moment to go out, but a command's own timers do not keep the process alive.
    .finally(() => realTimers.setTimeout(() => process.exit(), 1000).unref());
}

async function main(starter: Starter, mode = 'start'): Promise<void> {
  const { root } = starter;
  if (!MODES.includes(mode)) throw new SetupError(`node . ${mode}\n  ${unknownName('mode', mode, MODES)}`);
  const report = new Report();
  const config = readConfig(root, report.in('config.json'));
  const { token, storeUrl, client } = readEnvironment(root, report.in('.env'));

  if (DATA_MODES.includes(mode)) {
    const warnings = report.throwIfErrors();
    if (warnings) console.log(formatLogEntry(warnings));
    const { runScript }: DataScripts = require('./handler/features/store/scripts');
    return runScript(root, mode, process.argv.slice(3), { storeUrl, log: (text) => console.log(formatLogEntry(text)) });
  }

  const isOffline = ['check', 'web', 'playground'].includes(mode) || (!token && (await isInteractive()));
  if (isOffline) {
    enableDevMode();
    warnOfOwnFiles(root, storeUrl, report);
  }

  if (mode === 'check') {
    const bot = new Bot({ starter, config, backend: createBackend(root, undefined) });
    if (config.playgroundIds) {
      const { checkPlaygroundIds }: PlaygroundIds = require('./playground/simulation/playground-ids');
      checkPlaygroundIds(config, report);
    }
    bot.load(report);
    createBackend(root, storeUrl); // Throws if a database's packages are missing
    return bot.log(`The settings and ${bot.commands.size > 1 ? `all ${bot.commands.size}` : 'the'} commands are fine.`);
  }

  if (mode === 'web') return (require('./playground/web/open') as WebPlayground).openWeb(starter, config, report);
  if (isOffline)
    return (require('./playground/terminal/terminal') as Playground).openPlayground(starter, config, report);

  if (!token) {
    report.in('.env').error(`DISCORD_TOKEN is not set. Put it in .env, or among your host's environment variables.
  With NODE_ENV=production, or with no terminal and no input, the playground does not open instead.`);
  }
  if (mode === 'dev') enableDevMode();
  const backend = openBackend(root, storeUrl, (text) => bot.log(text));
  const bot: Bot = new Bot({ starter, config, client, backend });
  bot.load(report);
  keepPidFile(join(root, 'data'));
  if (mode === 'dev') (require('./handler/bot/watch') as Watcher).watch(() => bot, root);
  await stayConnected(bot, token ?? '').finally(() => bot.stop());
}

/** Discord resets a token that logs in 1,000 times in a day, and many hosts restart a failed bot at once. */
async function delayExit(): Promise<void> {
  const seconds = Number(process.env.RESTART_WAIT);
  if (!(seconds > 0)) return;
  console.error(`The bot exits in ${seconds} seconds, as RESTART_WAIT asks.`);
  onStopSignal(() => process.exit());
  await sleep(seconds * 1000);
}

/** Whether a person seems to be at the console. On a host, opening the playground would hide a forgotten token. */
async function isInteractive(): Promise<boolean> {
  const { env, stdin } = process;
  if (env.NODE_ENV === 'production') return false;
  if (stdin.isTTY) return true;
  // Input that stays open and silent can be a person too: the consoles of Git Bash and of some editors are pipes.
  return once(stdin, 'readable', { signal: AbortSignal.timeout(1000) }).then(
    () => stdin.readableLength > 0,
    (error) => error.name === 'AbortError',
  );
}
