// What each npm script does: read the settings, load the commands, then connect or open the playground.
import { once } from 'node:events';
import { join } from 'node:path';
import { pause, realTime } from './handler/basics/deadline';
import { currentFile, startDeveloping } from './handler/basics/developing';
import { lazy } from './handler/basics/lazy';
import { logEntry } from './handler/basics/log';
import { Report, SetupError, unknown } from './handler/basics/report';
import { Bot } from './handler/bot/bot';
import { onStopSignal, stayConnected } from './handler/bot/connect';
import { readConfig } from './handler/features/settings/config';
import { readEnvironment } from './handler/features/settings/environment';
import type { Starter } from './handler/loading/starter';

const web = lazy<typeof import('./playground/web/open')>(() => require('./playground/web/open'));
const terminal = lazy<typeof import('./playground/terminal/terminal')>(() => require('./playground/terminal/terminal'));
const databases = lazy<typeof import('./handler/features/store/open-database')>(() =>
  require('./handler/features/store/open-database'),
);
const watcher = lazy<typeof import('./handler/bot/watch')>(() => require('./handler/bot/watch'));
const backends = lazy<typeof import('./handler/features/store/open-backend')>(() =>
  require('./handler/features/store/open-backend'),
);

const DATA_MODES = ['backup', 'restore', 'import-data'];
/** Each is an npm script, and the word after `node .`. */
const MODES = ['start', 'dev', 'playground', 'web', 'check', ...DATA_MODES];

/**
 * Starts the bot in the way that the npm script asks for: live, in the playground, or only to check its files.
 * @example start({ root, loadCommands, guards, messages });
 */
export function start(starter: Starter): void {
  // A command may leave a promise or a timer behind that fails later. That must not stop the bot.
  const logStray = (text: string) => (error: unknown) =>
    console.error(logEntry([currentFile(), text].filter(Boolean).join(': '), error));
  process.on('unhandledRejection', logStray('A promise failed, and nothing awaited it.'));
  process.on('uncaughtException', logStray('An error was not caught.'));
  // With nobody reading the output, there is nowhere to report that nobody is.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

  main(starter, process.argv[2])
    .catch((error) => {
      console.error(
        error instanceof SetupError ? logEntry(error.message) : logEntry('The bot could not start.', error),
      );
      process.exitCode = 1;
      if ((process.argv[2] ?? 'start') === 'start') return holdBackRestart();
    })
    // Replies that nobody awaited get a moment to go out, but a command's own timers do not keep the process alive.
    .finally(() => realTime.setTimeout(() => process.exit(), 1000).unref());
}

async function main(starter: Starter, mode = 'start'): Promise<void> {
  const { root } = starter;
  if (!MODES.includes(mode)) throw new SetupError(`node . ${mode}\n  ${unknown('mode', mode, MODES)}`);
  const report = new Report();
  const config = readConfig(root, report.in('config.json'));
  const { token, storeUrl, client } = readEnvironment(root, report.in('.env'));

  if (DATA_MODES.includes(mode)) {
    const warnings = report.conclude();
    if (warnings) console.log(logEntry(warnings));
    const {
      runScript,
    }: typeof import('./handler/features/store/scripts') = require('./handler/features/store/scripts');
    return runScript(root, mode, process.argv.slice(3), { storeUrl, log: (text) => console.log(logEntry(text)) });
  }

  const isOffline = ['check', 'web', 'playground'].includes(mode) || (!token && (await someoneIsThere()));
  if (isOffline) {
    startDeveloping();
    const folder: typeof import('./handler/features/store/data-folder') = require('./handler/features/store/data-folder');
    folder.warnOfOwnFiles(root, storeUrl, report);
  }

  if (mode === 'check') {
    const bot = new Bot({ starter, config, backend: () => backends().openBackend(root, undefined, () => {}) });
    if (config.playgroundIds) {
      const ids: typeof import('./playground/simulation/playground-ids') = require('./playground/simulation/playground-ids');
      ids.checkPlaygroundIds(config, report);
    }
    bot.load(report);
    if (storeUrl) databases().openDatabase(root, storeUrl); // Throws if its packages are missing
    return bot.log(`The settings and ${bot.commands.size > 1 ? `all ${bot.commands.size}` : 'the'} commands are fine.`);
  }

  if (mode === 'web') return web().openWeb(starter, config, report);
  if (isOffline) return terminal().openPlayground(starter, config, report);

  if (!token) {
    report.in('.env').error(`DISCORD_TOKEN is not set. Put it in .env, or among your host's environment variables.
  With NODE_ENV=production, or with no terminal and no input, the playground does not open instead.`);
  }
  if (mode === 'dev') startDeveloping();
  const backend = lazy(() => {
    const opened = backends().openBackend(root, storeUrl, (text) => bot.log(text));
    backends().announcePresence(join(root, 'data'));
    return opened;
  });
  if (storeUrl) backend(); // What is wrong with a database is said at the start
  const bot: Bot = new Bot({ starter, config, client, backend });
  bot.load(report);
  if (mode === 'dev') watcher().watch(() => bot, root);
  await stayConnected(bot, token ?? '').finally(() => bot.stop());
}

/** Discord resets a token that logs in 1,000 times in a day, and many hosts restart a failed bot at once. */
async function holdBackRestart(): Promise<void> {
  const seconds = Number(process.env.RESTART_WAIT);
  if (!(seconds > 0)) return;
  console.error(`The bot exits in ${seconds} seconds, as RESTART_WAIT asks.`);
  onStopSignal(() => process.exit());
  await pause(seconds * 1000);
}

/** On a host, the playground would hide a forgotten token. */
async function someoneIsThere(): Promise<boolean> {
  const { env, stdin } = process;
  if (env.NODE_ENV === 'production') return false;
  if (stdin.isTTY) return true;
  // Input that stays open and silent can be a person too: the consoles of Git Bash and of some editors are pipes.
  return once(stdin, 'readable', { signal: AbortSignal.timeout(1000) }).then(
    () => stdin.readableLength > 0,
    (error) => error.name === 'AbortError',
  );
}
