import { join } from 'node:path';
import type { Load } from './handler';

export const load: Load = async (root) => {
  // From the project's own copy, so that these files are compiled just as `npm start` compiles them.
  const { Bot }: typeof import('../../../handler/bot/bot') = require(join(root, 'folderbot/handler/bot/bot'));
  const { DEFAULT_CONFIG }: typeof import('../../../handler/features/settings/config') = require(
    join(root, 'folderbot/handler/features/settings/config'),
  );
  const { FileBackend }: typeof import('../../../handler/features/store/files') = require(
    join(root, 'folderbot/handler/features/store/files'),
  );
  const { guards } = require(join(root, 'commands/command-base'));
  const { loadCommands } = require(join(root, 'src/load-commands'));
  const client = new Bot({
    starter: { root, loadCommands, guards },
    config: DEFAULT_CONFIG,
    backend: new FileBackend(join(root, 'data')),
  });
  client.load();
  return { client, commands: client.commands.size };
};
