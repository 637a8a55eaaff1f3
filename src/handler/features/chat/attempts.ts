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

const RECENT = 10_000;
const recentIds: string[] = [];
let next = 0;
const edited = new WeakSet<ChatMessage>();

/**
 * The messages whose command has run and is not editable. A WeakSet entry for each would cost more than the rest of the
 * handler, so only edited ones get that. The others are a ring of IDs; beyond it, a message's text tells that it ran.
 */
export const finished = {
  add(message: ChatMessage): void {
    if (message.editedTimestamp) edited.add(message);
    else recentIds[next++ % RECENT] = message.id;
  },
  has: (message: ChatMessage): boolean => edited.has(message) || recentIds.includes(message.id),
};

/** A record goes when discord.js's Message leaves the cache. */
export const attempts = new WeakMap<ChatMessage, Attempt>();

export function attemptAt(message: ChatMessage, content: string): Attempt {
  const attempt = attempts.get(message) ?? { content, runs: 0, answers: [], outdated: [] };
  attempts.set(message, attempt);
  return attempt;
}
