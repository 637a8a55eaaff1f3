import type { EventEmitter } from 'node:events';
import type { ClientOptions } from 'discord.js';

/** Loads a project's commands/ folder, and returns the client that listens for them. Nothing logs in. */
export type Load = (project: string) => Promise<{ client: EventEmitter; commands: number }>;

export const intents: ClientOptions['intents'] = ['Guilds', 'GuildMessages', 'DirectMessages', 'MessageContent'];
