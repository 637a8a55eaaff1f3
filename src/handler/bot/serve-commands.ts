import { Events } from 'discord.js';
import type { Running } from '../basics/running';
import type { Bot } from '../basics/types/bot';
import { handleEdit, handleMessage } from '../features/chat/dispatch';
import { handleInteraction } from '../features/interactions/route';

/** The handler's own listeners: one for each way to a command, however many commands there are. */
export function serveCommands(bot: Bot, running: Running): void {
  const track = (work: Promise<void> | undefined, subject: object) => work && running.add(work, 'The handler', subject);
  bot.on(Events.MessageCreate, (message) => void track(handleMessage(message, bot), message));
  bot.on(Events.MessageUpdate, (before, message) => {
    if (!before.partial) track(handleEdit(before, message, bot), message);
  });
  bot.on(Events.InteractionCreate, (interaction) => void track(handleInteraction(interaction, bot), interaction));
}
