// Dispatches an edited message again. Replies to its earlier version are edited in place, or else deleted.

import type { InFlightTask } from '../../basics/in-flight';
import type { ChatMessage } from '../../basics/types/message';
import { promptKey, promptsOf } from '../arguments/conversation';
import { clearLookups } from '../arguments/lookups';
import type { HandlerBot } from '../commands/listing';
import { dispatch, isUserMessage } from './dispatch';
import { editStates, ensureEditState, ignoresEdits } from './edit-state';
import { matchTriggers } from './requests';

/** Link previews and pins arrive as updates too, with the text unchanged. */
export function isEdit(before: ChatMessage, message: ChatMessage): boolean {
  return before.content !== message.content && Boolean(message.editedTimestamp) && isUserMessage(message);
}

/** First waits for the runs of earlier versions, since what an edit does depends on whether a callback ran. */
export async function handleEdit(
  before: ChatMessage,
  message: ChatMessage,
  bot: HandlerBot,
  earlierRuns: InFlightTask[],
): Promise<void> {
  const prompt = promptsOf(bot).get(promptKey(message));
  if (prompt?.call.message === message) prompt.close();
  await Promise.all(earlierRuns.map(({ done }) => done));

  const prefixes = await bot.prefixes.of(message.guildId);
  // A command with no EditState has run, or was fetched from the history and may have.
  const wasCommand = async () => prefixes.match(before.content) || (await matchTriggers(before, bot)).length > 0;
  if (!editStates.has(message) && (await wasCommand())) ignoresEdits.add(message);
  if (ignoresEdits.has(message)) return;
  const state = ensureEditState(message, before.content);
  if (state.content === message.content) return;

  const { runs } = state;
  state.content = message.content;
  state.staleAnswers.unshift(...state.answers.splice(0));
  clearLookups(message);
  await dispatch(message, bot, prefixes, runs > 0);
  if (state.runs === runs && state.answers.length === 0) return;
  // A reply may have been deleted already.
  for (const answer of state.staleAnswers.splice(0)) await answer.delete().catch(() => {});
}

/** Whether a callback has run for a message that names a command. */
export function hasRun(message: ChatMessage): boolean {
  return editStates.get(message)?.runs !== 0;
}
