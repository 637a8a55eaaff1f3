import type { GatewayIntentsString, Partials } from 'discord.js';

/** config.json, with its defaults filled in. */
export interface Config {
  prefix: string[];
  owners: string[];
  mentionPrefix: boolean;
  suggestions: boolean;
  messageContent: boolean;
  intents: GatewayIntentsString[];
  partials: (keyof typeof Partials)[];
  languages: string[];
  testGuild?: string;
  /** Real IDs for the simulation's channels, roles, people and server. They mean nothing on Discord. */
  playgroundIds?: Record<string, string>;
}
