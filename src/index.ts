// The bootstrap: read the settings, load the commands, then connect or open the playground.
import { join } from 'node:path';
import { currentFile, startDeveloping } from './handler/basics/developing';
import { logEntry } from './handler/basics/log';
import { Report, SetupError } from './handler/basics/report';
import { Bot } from './handler/bot/bot';
import { stayConnected } from './handler/bot/connect';
import { watch } from './handler/bot/watch';
import { readConfig } from './handler/features/settings/config';
import { readEnvironment } from './handler/features/settings/environment';
import { openBackend } from './handler/features/store/open-backend';

const root = join(__dirname, '..');

/** The mode is the npm script: start, dev, playground or check. */
async function main(mode = 'start'): Promise<void> {
  if (mode === 'dev') startDeveloping();
  const report = new Report();
  const config = readConfig(root, report.in('config.json'));
  const { token, storeUrl, client } = readEnvironment(root, report.in('.env'));

  if (mode === 'check') {
    const bot = new Bot({ root, config, backend: openBackend(root, undefined, console.log) });
    bot.load(report);
    return bot.log(`The settings and all ${bot.commands.size} commands are fine.`);
  }

  if (mode === 'playground' || (!token && process.env.NODE_ENV !== 'production')) {
    const {
      openPlayground,
    }: typeof import('./playground/terminal/terminal') = require('./playground/terminal/terminal');
    startDeveloping();
    return openPlayground(root, config, report);
  }

  if (!token) {
    report.in('.env').error('DISCORD_TOKEN is not set, and with NODE_ENV=production there is no playground. Set it.');
  }
  const backend = openBackend(root, storeUrl, (text) => bot.log(text));
  const bot: Bot = new Bot({ root, config, client, backend });
  bot.load(report);
  if (mode === 'dev') watch(bot, root);
  await stayConnected(bot, token ?? '').finally(() => bot.stop());
}

// A command may leave a promise or a timer behind that fails later. That must not stop the bot.
process.on('unhandledRejection', (error) =>
  console.error(logEntry(`${currentFile() ?? 'Somewhere'}: a promise failed, and nothing awaited it.`, error)),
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
