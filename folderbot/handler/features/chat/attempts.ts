// What came of a chat message, so that an edit can pick up from there.
import type { Guild, Message } from 'discord.js';
import type { PrefixSet } from '../../basics/types/bot';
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

/**
 * A record goes when discord.js's Message leaves the cache. One for every command would cost more than the rest of the
 * handler, so the usual command, which simply runs, gets none: a prefix and no record mean that it ran.
 */
export const attempts = new WeakMap<ChatMessage, Attempt>();
/** Messages that no edit runs again, and whose text may no longer tell so. */
export const finished = new WeakSet<ChatMessage>();

export function attemptAt(message: ChatMessage, content: string): Attempt {
  const attempt = attempts.get(message) ?? { content, runs: 0, answers: [], outdated: [] };
  attempts.set(message, attempt);
  return attempt;
}

/** For the moment before a server's prefixes change. */
export function noteFinished(guild: Guild | undefined, prefixes: PrefixSet): void {
  for (const channel of guild?.channels.cache.values() ?? []) {
    for (const message of channel.isTextBased() ? channel.messages.cache.values() : []) {
      if (!attempts.has(message) && prefixes.match(message.content ?? '')) finished.add(message);
    }
  }
}
