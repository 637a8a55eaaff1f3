// An edit tries a message again, and rewrites the answers that it got.
import type { Work } from '../../basics/running';
import type { Bot } from '../../basics/types/bot';
import type { ChatMessage } from '../../basics/types/message';
import { promptKey, promptsOf } from '../arguments/conversation';
import { forgetLookups } from '../arguments/lookups';
import { attemptAt, attempts, finished } from './attempts';
import { respond, typedByPerson } from './dispatch';
import { named, triggered } from './requests';

/** Link previews and pins arrive as updates too, with the text unchanged. */
export function isEdit(before: ChatMessage, message: ChatMessage): boolean {
  return before.content !== message.content && Boolean(message.editedTimestamp) && typedByPerson(message);
}

/** The versions of one message take turns, so that an edit knows whether the callback ran. */
export async function handleEdit(before: ChatMessage, message: ChatMessage, bot: Bot, earlier: Work[]): Promise<void> {
  const prompt = promptsOf(bot).get(promptKey(message));
  if (prompt?.call.message === message) prompt.close();
  await Promise.all(earlier.map(({ done }) => done));

  const prefixes = await bot.prefixes.of(message.guildId);
  // A command of which nothing is known, fetched from history, may well have run.
  const wasCommand = async () => named(before, bot, prefixes) || (await triggered(before, bot)).length > 0;
  const isOver = finished.has(message) || (!attempts.has(message) && (await wasCommand()));
  if (isOver) return finished.add(message); // As an edited one, the mark now lasts
  const attempt = attemptAt(message, before.content);
  if (attempt.content === message.content) return;

  const { runs } = attempt;
  attempt.content = message.content;
  attempt.outdated.unshift(...attempt.answers.splice(0));
  forgetLookups(message);
  await respond(message, bot, prefixes, runs > 0);
  if (attempt.runs === runs && attempt.answers.length === 0) return;
  // If one is gone already, so much the better.
  for (const answer of attempt.outdated.splice(0)) await answer.delete().catch(() => {});
}

/** Whether a callback has run for it. */
export function hasRun(message: ChatMessage): boolean {
  return finished.has(message) || Boolean(attempts.get(message)?.runs);
}
