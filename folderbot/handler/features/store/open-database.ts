import { SetupError } from '../../basics/report';
import { DatabaseBackend } from './database';
import { mongo } from './drivers/mongo';
import { postgres } from './drivers/postgres';
import { redis } from './drivers/redis';
import type { SharedBackend } from './shared-backend';
import { SqliteBackend } from './sqlite';

const DRIVERS = new Map(
  Object.entries({ redis, rediss: redis, postgres, postgresql: postgres, mongodb: mongo, 'mongodb+srv': mongo }),
);

/** Throws unless the URL's scheme is known and its driver is installed. The backend connects on first use. */
export function openDatabase(root: string, url: string): SharedBackend {
  if (url.startsWith('sqlite:')) return new SqliteBackend(root, url);
  const driver = DRIVERS.get(url.split('://')[0]);
  if (driver) return new DatabaseBackend(root, url, driver);
  throw new SetupError(
    'STORE_URL must start with sqlite:, redis://, postgres:// or mongodb://. Leave it out to use data/.',
  );
}
