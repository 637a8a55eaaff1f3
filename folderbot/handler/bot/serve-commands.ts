// Step 1 of a message's path: discord.js emits an event, and one of these listeners receives it.
//
// 1. This file picks the language of the reply, and tracks the work as in flight.
// 2. features/chat/dispatch.ts matches the prefix and looks the command up.
// 3. features/commands/run-command.ts wraps the run: the lock, errors and `commandFinished`.
// 4. `run` in the bot's own commands/command-base.ts checks the guards, reads the arguments and calls the callback.
//    (The numbered comments in that file count its own checks, and not these steps.)
// 5. features/chat/chat-call.ts sends what the callback returned.
//
// An edit reaches step 2 through features/chat/edits.ts. An interaction has route-interaction.ts for step 2, and
// features/interactions/interaction-call.ts for step 5.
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

/** Stands in for a file name in the log and in `InFlight`. */
const HANDLER = 'The handler';

/** Attaches one listener for each kind of input, however many commands there are. */
export function serveCommands(bot: HandlerBot, inFlight: InFlight, languages: Languages): void {
  bot.on(Events.MessageCreate, (message) => {
    const task = languages.runInLanguage(message, () => handleMessage(message, bot));
    if (task) inFlight.add(task, HANDLER, message);
  });
  bot.on(Events.MessageUpdate, (before, message) => {
    if (before.partial || !isEdit(before, message)) return;
    const earlierRuns = [...inFlight.findBy(message)].filter(({ file }) => file === HANDLER);
    const task = languages.runInLanguage(message, () => handleEdit(before, message, bot, earlierRuns));
    inFlight.add(task, HANDLER, message);
  });
  bot.on(Events.InteractionCreate, (interaction) => {
    const task = languages.runInLanguage(interaction, () => handleInteraction(interaction, bot));
    if (task) inFlight.add(task, HANDLER, interaction);
  });
  trackMentions(bot);
  syncClock(bot);
  linter()?.onBot(bot);
}
