// The least that any handler must do, on bare discord.js.
import { Client } from 'discord.js';
import { intents, type Load } from './handler';
import { plainCommands } from './plain-commands';

export const load: Load = async (project) => {
  const client = new Client({ intents });
  const commands = new Map(plainCommands(project).map((command) => [command.name, command]));
  client.on('messageCreate', (message) => {
    const { author, content } = message;
    if (author.bot || !content.startsWith('!')) return;
    const words = content.slice(1).split(/\s+/);
    commands.get(words[0])?.callback(words, message);
  });
  return { client, commands: commands.size };
};
