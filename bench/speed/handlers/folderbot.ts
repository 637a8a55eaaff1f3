import { join } from 'node:path';
import type { Load } from './handler';

export const load: Load = async (root) => {
  // From the project's own copy, so that these files are compiled just as `npm start` compiles them.
  const { Bot }: typeof import('../../../src/handler/bot/bot') = require(join(root, 'src/handler/bot/bot'));
  const { DEFAULT_CONFIG }: typeof import('../../../src/handler/features/settings/config') = require(
    join(root, 'src/handler/features/settings/config'),
  );
  const { FileBackend }: typeof import('../../../src/handler/features/store/files') = require(
    join(root, 'src/handler/features/store/files'),
  );
  const client = new Bot({ root, config: DEFAULT_CONFIG, backend: new FileBackend(join(root, 'data')) });
  client.load();
  return { client, commands: client.commands.size };
};
