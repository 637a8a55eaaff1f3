import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Message } from 'discord.js';

export interface PlainCommand {
  name: string;
  callback(words: string[], message: Message): void;
}

export function plainCommands(project: string): PlainCommand[] {
  const folder = join(project, 'commands');
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.js'));
  return files.map((file) => require(join(folder, file)));
}
