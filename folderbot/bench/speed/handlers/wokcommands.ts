import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { Client } from 'discord.js';
import { intents, type Load } from './handler';

/** The package's own typings do not compile under strict. */
const WOKCommands: {
  new (options: object): { commandHandler: { commands: Map<string, unknown> } };
  DefaultCommands: Record<string, string>;
} = require('wokcommands');

export const load: Load = async (project) => {
  const client = new Client({ intents });
  const handler = new WOKCommands({
    client,
    commandsDir: join(project, 'commands'),
    // Without these two, it would ask Discord for the owner and register slash commands.
    botOwners: ['100000000000000009'],
    disabledDefaultCommands: Object.values(WOKCommands.DefaultCommands),
  });
  await setImmediate();
  return { client, commands: handler.commandHandler.commands.size };
};
