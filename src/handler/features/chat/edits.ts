import { perBot } from '../../basics/per-bot';
import type { Command } from '../../basics/types/bot';
import type { ChatMessage } from '../../basics/types/message';

/** What came of a chat message, so that an edit can pick up from there. */
export interface Attempt {
  /** The version of the text that was tried last, and when that is over. */
  content?: string;
  done?: Promise<void>;
  /** The command whose callback has run. If several have, one that is not editable. */
  ran?: Pick<Command, 'editable'>;
  answerIds: string[];
  /** How many of those answer the latest version. */
  answered: number;
}

export const attemptsOf = perBot(() => new WeakMap<ChatMessage, Attempt>());

/** Whether a command's callback has run for this message. */
export function hasRun(message: ChatMessage): boolean {
  return attemptsOf(message.client).get(message)?.ran !== undefined;
}
