import { Events } from 'discord.js';
import { linter } from '../basics/diagnostics';
import type { InFlight } from '../basics/in-flight';
import { trackMentions } from '../features/arguments/mentioned';
import { handleMessage } from '../features/chat/dispatch';
import { handleEdit, isEdit } from '../features/chat/edits';
import type { HandlerBot } from '../features/commands/listing';
import { syncClock } from '../features/interactions/age';
import type { Languages } from '../features/languages/languages';
import { handleInteraction } from './route-interaction';

const HANDLER = 'The handler';

/** The handler's own listeners: one for each way to a command, however many commands there are. */
export function serveCommands(bot: HandlerBot, running: InFlight, languages: Languages): void {
  bot.on(Events.MessageCreate, (message) => {
    const work = languages.serve(message, () => handleMessage(message, bot));
    if (work) running.add(work, HANDLER, message);
  });
  bot.on(Events.MessageUpdate, (before, message) => {
    if (before.partial || !isEdit(before, message)) return;
    const earlier = [...running.findBy(message)].filter(({ file }) => file === HANDLER);
    const work = languages.serve(message, () => handleEdit(before, message, bot, earlier));
    running.add(work, HANDLER, message);
  });
  bot.on(Events.InteractionCreate, (interaction) => {
    const work = languages.serve(interaction, () => handleInteraction(interaction, bot));
    if (work) running.add(work, HANDLER, interaction);
  });
  trackMentions(bot);
  syncClock(bot);
  linter()?.onBot(bot);
}
