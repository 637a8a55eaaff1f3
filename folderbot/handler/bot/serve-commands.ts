import { Events } from 'discord.js';
import { isDeveloping } from '../basics/developing';
import { lazy } from '../basics/lazy';
import type { Running } from '../basics/running';
import type { Bot } from '../basics/types/bot';
import { followMentions } from '../features/arguments/mentioned';
import { learnDiscordTime } from '../features/interactions/age';
import type { Languages } from '../features/languages/languages';

const chat = lazy<typeof import('../features/chat/dispatch')>(() => require('../features/chat/dispatch'));
const edits = lazy<typeof import('../features/chat/edits')>(() => require('../features/chat/edits'));
const route = lazy<typeof import('../features/interactions/route')>(() => require('../features/interactions/route'));
const mistakes = lazy<typeof import('../features/answers/mistakes')>(() => require('../features/answers/mistakes'));

const HANDLER = 'The handler';

/** The handler's own listeners: one for each way to a command, however many commands there are. */
export function serveCommands(bot: Bot, running: Running, languages: Languages): void {
  bot.on(Events.MessageCreate, (message) => {
    const work = languages.serve(message, () => chat().handleMessage(message, bot));
    if (work) running.add(work, HANDLER, message);
  });
  bot.on(Events.MessageUpdate, (before, message) => {
    if (before.partial || !edits().isEdit(before, message)) return;
    const earlier = [...running.about(message)].filter(({ file }) => file === HANDLER);
    const work = languages.serve(message, () => edits().handleEdit(before, message, bot, earlier));
    running.add(work, HANDLER, message);
  });
  bot.on(Events.InteractionCreate, (interaction) => {
    const work = languages.serve(interaction, () => route().handleInteraction(interaction, bot));
    if (work) running.add(work, HANDLER, interaction);
  });
  followMentions(bot);
  learnDiscordTime(bot);
  if (isDeveloping()) mistakes().warnOfUnreadableText(bot);
}
