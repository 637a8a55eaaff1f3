import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { intents, type Load } from './handler';

// Its typings are found only by way of require.
import gcommands = require('gcommands');

const { Commands, GClient, Logger, registerDirectory } = gcommands;

export const load: Load = async (project) => {
  // Any lower, and it prints a line for every command that runs.
  Logger.setLevel(Logger.WARN);
  const client = new GClient({ intents, messageSupport: true, messagePrefix: '!' });
  await registerDirectory(join(project, 'commands'));
  // It attaches its listeners a turn after the client is made.
  await setImmediate();
  return { client, commands: Commands.size };
};
