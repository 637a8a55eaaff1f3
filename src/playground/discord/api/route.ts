import { PermissionFlagsBits } from 'discord.js';
import type { SimulatedDiscord, Upload } from '../discord';
import { Rejection } from '../rules';
import type { Channel, Server } from '../world';

export interface Request {
  method: string;
  path: string;
  query: URLSearchParams;
  body: unknown;
  files: Upload[];
}

/** Handlers by method and path. Each `*` in the path becomes one more parameter. */
export type Routes = Record<string, (discord: SimulatedDiscord, request: Request, ...ids: string[]) => unknown>;

export function needs(
  { world }: SimulatedDiscord,
  permission: keyof typeof PermissionFlagsBits,
  server?: Server,
  channel?: Channel,
): void {
  if (server && !(world.permissions(server, world.bot, channel) & PermissionFlagsBits[permission])) {
    throw new Rejection(403, 50013, `Missing Permissions: the bot needs ${permission}.`);
  }
}
