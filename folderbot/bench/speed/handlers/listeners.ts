// The design that tutorials teach: every command has its own listener, and looks at every message.
import { Client } from 'discord.js';
import { intents, type Load } from './handler';
import { plainCommands } from './plain-commands';

export const load: Load = async (project) => {
  const client = new Client({ intents });
  client.setMaxListeners(0);
  for (const { name, callback } of plainCommands(project)) {
    const opening = `!${name}`;
    client.on('messageCreate', (message) => {
      const { author, content } = message;
      if (author.bot || !content.toLowerCase().startsWith(opening)) return;
      const words = content.split(/\s+/);
      if (words[0].length === opening.length) callback(words, message);
    });
  }
  return { client, commands: client.listenerCount('messageCreate') };
};
