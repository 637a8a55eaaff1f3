import type { CommandDefinition } from '../commands/command-base';
import { Bot } from '../src/handler/bot/bot';
import { DEFAULT_CONFIG } from '../src/handler/features/settings/config';
import { buildCommands } from '../src/handler/loading/build-commands';
import { MemoryBackend } from '../src/playground/simulation/memory';
import { connect } from './speed/gateway';

/** The real bot with one command, and the way to hand it the gateway's packets. No simulation adds to its time. */
export function offlineBot(command: CommandDefinition, rest?: object): { bot: Bot; deliver(packet: unknown): void } {
  const bot = new Bot({
    root: __dirname,
    config: DEFAULT_CONFIG,
    backend: new MemoryBackend(),
    client: rest && { rest },
    commands: (report) => buildCommands([[command, { file: 'bench', category: '', above: [] }]], report),
  });
  bot.load();
  return { bot, deliver: connect(bot).packet.deliver };
}
