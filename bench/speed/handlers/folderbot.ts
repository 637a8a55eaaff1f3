import { join } from 'node:path';
import type { Load } from './handler';

export const load: Load = async (root) => {
  // From the project's own copy, so that these files are compiled just as `npm start` compiles them.
  const { Bot }: typeof import('../../../src/bot') = require(join(root, 'src/bot'));
  const { DEFAULT_CONFIG }: typeof import('../../../src/settings/config') = require(join(root, 'src/settings/config'));
  const { FileBackend }: typeof import('../../../src/store/files') = require(join(root, 'src/store/files'));
  const client = new Bot({ root, config: DEFAULT_CONFIG, backend: new FileBackend(join(root, 'data')) });
  client.load();
  return { client, commands: client.commands.size };
};
