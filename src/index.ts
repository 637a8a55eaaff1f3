// The bootstrap: it hands this bot's parts to the machinery, which reads config.json and .env, and loads the commands.
import { join } from 'node:path';
import { guards } from '#command-base';
import { start } from '#folderbot';
import { loadCommands } from './load-commands';
import { messages } from './messages';

start({
  root: join(__dirname, '..'),
  loadCommands,
  guards,
  messages,
  // `bot` is the discord.js Client. With no DISCORD_TOKEN, this logs in to the playground instead of Discord.
  async logIn(bot, token) {
    await bot.login(token);
  },
});
