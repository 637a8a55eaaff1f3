// The least that any handler must do, on bare discord.js.
import { Client } from 'discord.js';
import { intents, type Load } from './handler';
import { plainCommands } from './plain-commands';

export const load: Load = async (project) => {
  const client = new Client({ intents });
  const commands = new Map(plainCommands(project).map((command) => [command.name, command]));
  client.on('messageCreate', ({ author, content }) => {
    if (author.bot || !content.startsWith('!')) return;
    const words = content.slice(1).split(/\s+/);
    commands.get(words[0])?.callback(Number(words[1]), Number(words[2]));
  });
  return { client, commands: commands.size };
};
