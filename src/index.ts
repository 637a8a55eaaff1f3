// The bootstrap: read the settings, load the commands, then connect or open the playground.
import { join } from 'node:path';
import { Bot } from './bot';
import { stayConnected } from './connect';
import { logEntry, reasonOf } from './log';
import { Report, SetupError } from './report';
import { readConfig } from './settings/config';
import { readEnvironment } from './settings/environment';
import { DatabaseBackend } from './store/database';
import { FileBackend } from './store/files';
import { watch } from './watch';

const root = join(__dirname, '..');

/** The mode is the npm script: start, dev, playground or check. */
async function main(mode = 'start'): Promise<void> {
  const report = new Report();
  const config = readConfig(root, report.in('config.json'));
  const { token, storeUrl, client } = readEnvironment(root, report.in('.env'));

  if (mode === 'check') {
    const bot = new Bot({ root, config, backend: new FileBackend(join(root, 'data')) });
    bot.load(report);
    return bot.log(`The settings and all ${bot.commands.size} commands are fine.`);
  }

  if (mode === 'playground' || (!token && process.env.NODE_ENV !== 'production')) {
    const { openPlayground }: typeof import('./playground/terminal') = require('./playground/terminal');
    return openPlayground(root, config, report);
  }

  if (!token) {
    report.in('.env').error('DISCORD_TOKEN is not set, and with NODE_ENV=production there is no playground. Set it.');
  }
  const database = storeUrl ? new DatabaseBackend(storeUrl) : undefined;
  const bot = new Bot({ root, config, client, backend: database ?? new FileBackend(join(root, 'data')) });
  bot.load(report);
  database?.check().catch((error) => bot.log(`${reasonOf(error)}\n  Commands that use the store fail until it works.`));
  if (mode === 'dev') watch(bot, root);
  await stayConnected(bot, token ?? '').finally(() => bot.stop());
}

// A command may leave a promise or a timer behind that fails later. That must not stop the bot.
process.on('unhandledRejection', (error) =>
  console.error(logEntry('A promise failed, and nothing awaited it.', error)),
);
process.on('uncaughtException', (error) => console.error(logEntry('An error was not caught.', error)));
// With nobody reading the output, there is nowhere to report that nobody is.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

main(process.argv[2])
  .catch((error) => {
    console.error(error instanceof SetupError ? logEntry(error.message) : logEntry('The bot could not start.', error));
    process.exitCode = 1;
  })
  // Replies that nobody awaited get a moment to go out, but a command's own timers do not keep the process alive.
  .finally(() => setTimeout(() => process.exit(), 1000).unref());
