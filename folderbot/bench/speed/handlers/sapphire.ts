import { SapphireClient } from '@sapphire/framework';
import { intents, type Load } from './handler';

export const load: Load = async (project) => {
  const client = new SapphireClient({ intents, defaultPrefix: '!', loadMessageCommandListeners: true });
  // Sapphire loads its pieces as the first step of logging in.
  client.stores.registerPath(project);
  await Promise.all(client.stores.map((store) => store.loadAll()));
  return { client, commands: client.stores.get('commands').size };
};
