import type { CommandDefinition } from '../../commands/command-base';
import { Bot } from '../handler/bot/bot';
import { DEFAULT_CONFIG } from '../handler/features/settings/config';
import { buildCommands } from '../handler/loading/build-commands';
import { findStarter } from '../handler/loading/starter';
import { MemoryBackend } from '../playground/simulation/memory-backend';
import { connect } from './speed/gateway';

/** The real bot with one command, and the way to hand it the gateway's packets. No simulation adds to its time. */
export function offlineBot(command: CommandDefinition, rest?: object): { bot: Bot; deliver(packet: unknown): void } {
  const starter = { ...findStarter(), root: __dirname };
  const bot = new Bot({
    starter,
    config: DEFAULT_CONFIG,
    backend: new MemoryBackend(),
    client: rest && { rest },
    commands: (report) =>
      buildCommands([[command, { file: 'bench', category: '', above: [] }, starter.build]], starter.guards, report),
  });
  bot.load();
  return { bot, deliver: connect(bot).packet.deliver };
}
