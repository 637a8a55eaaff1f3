// What came of a chat message, so that an edit can pick up from there.
import type { Message } from 'discord.js';
import type { ChatMessage } from '../../basics/types/message';

export interface Attempt {
  /** The version of the text that was tried last. */
  content: string;
  /** How many callbacks have run for it. */
  runs: number;
  /** The answers to the latest version, and those to earlier ones that have not been rewritten yet. */
  answers: Message[];
  outdated: Message[];
}

/** The messages whose command has run and is not editable. That is nearly all, and they need no more than this. */
export const finished = new WeakSet<ChatMessage>();

/** Like that mark, a record goes when discord.js's Message leaves the cache. */
export const attempts = new WeakMap<ChatMessage, Attempt>();

export function attemptAt(message: ChatMessage, content: string): Attempt {
  const attempt = attempts.get(message) ?? { content, runs: 0, answers: [], outdated: [] };
  attempts.set(message, attempt);
  return attempt;
}
