import { EventEmitter } from 'node:events';
import { join } from 'node:path';
import { AkairoClient, CommandHandler } from 'discord-akairo';
import type { Load } from './handler';

export const load: Load = async (project) => {
  const client = new AkairoClient();
  const handler = new CommandHandler(client, { directory: join(project, 'commands'), prefix: '!' });
  handler.loadAll();
  // It starts to listen only when the client is ready.
  EventEmitter.prototype.emit.call(client, 'ready', client);
  return { client, commands: handler.modules.size };
};
