import { Events } from 'discord.js';
import type { Running } from '../basics/running';
import type { Bot } from '../basics/types/bot';
import { warnOfUnreadableText } from '../features/answers/mistakes';
import { followMentions } from '../features/arguments/mentioned';
import { handleMessage } from '../features/chat/dispatch';
import { handleEdit, isEdit } from '../features/chat/edits';
import { learnDiscordTime } from '../features/interactions/age';
import { handleInteraction } from '../features/interactions/route';
import type { Languages } from '../features/languages/languages';

const HANDLER = 'The handler';

/** The handler's own listeners: one for each way to a command, however many commands there are. */
export function serveCommands(bot: Bot, running: Running, languages: Languages): void {
  bot.on(Events.MessageCreate, (message) => {
    const work = languages.serve(message, () => handleMessage(message, bot));
    if (work) running.add(work, HANDLER, message);
  });
  bot.on(Events.MessageUpdate, (before, message) => {
    if (before.partial || !isEdit(before, message)) return;
    const earlier = [...running.about(message)].filter(({ file }) => file === HANDLER);
    const work = languages.serve(message, () => handleEdit(before, message, bot, earlier));
    running.add(work, HANDLER, message);
  });
  bot.on(Events.InteractionCreate, (interaction) => {
    const work = languages.serve(interaction, () => handleInteraction(interaction, bot));
    if (work) running.add(work, HANDLER, interaction);
  });
  followMentions(bot);
  learnDiscordTime(bot);
  warnOfUnreadableText(bot);
}
