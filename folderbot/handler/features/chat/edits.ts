// An edit tries a message again, and rewrites the answers that it got.

import type { InFlightTask } from '../../basics/in-flight';
import type { ChatMessage } from '../../basics/types/message';
import { promptKey, promptsOf } from '../arguments/conversation';
import { clearLookups } from '../arguments/lookups';
import type { HandlerBot } from '../commands/listing';
import { attemptAt, attempts, finished } from './attempts';
import { respond, typedByPerson } from './dispatch';
import { triggered } from './requests';

/** Link previews and pins arrive as updates too, with the text unchanged. */
export function isEdit(before: ChatMessage, message: ChatMessage): boolean {
  return before.content !== message.content && Boolean(message.editedTimestamp) && typedByPerson(message);
}

/** The versions of one message take turns, so that an edit knows whether the callback ran. */
export async function handleEdit(
  before: ChatMessage,
  message: ChatMessage,
  bot: HandlerBot,
  earlier: InFlightTask[],
): Promise<void> {
  const prompt = promptsOf(bot).get(promptKey(message));
  if (prompt?.call.message === message) prompt.close();
  await Promise.all(earlier.map(({ done }) => done));

  const prefixes = await bot.prefixes.of(message.guildId);
  // With no record it has run, or is from the history and may have.
  const wasCommand = async () => prefixes.match(before.content) || (await triggered(before, bot)).length > 0;
  if (!attempts.has(message) && (await wasCommand())) finished.add(message);
  if (finished.has(message)) return;
  const attempt = attemptAt(message, before.content);
  if (attempt.content === message.content) return;

  const { runs } = attempt;
  attempt.content = message.content;
  attempt.outdated.unshift(...attempt.answers.splice(0));
  clearLookups(message);
  await respond(message, bot, prefixes, runs > 0);
  if (attempt.runs === runs && attempt.answers.length === 0) return;
  // If one is gone already, so much the better.
  for (const answer of attempt.outdated.splice(0)) await answer.delete().catch(() => {});
}

/** Whether a callback has run for a message that names a command. */
export function hasRun(message: ChatMessage): boolean {
  return attempts.get(message)?.runs !== 0;
}
