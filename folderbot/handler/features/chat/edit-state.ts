// What edits.ts needs to know of a message's earlier versions: whether a callback ran, and what the bot replied.
import type { Guild, Message } from 'discord.js';
import type { PrefixSet } from '../../basics/types/bot';
import type { ChatMessage } from '../../basics/types/message';

export interface EditState {
  /** The content that was last dispatched. */
  content: string;
  /** How many callbacks have run for it. */
  runs: number;
  /** The bot's replies to the latest version. */
  answers: Message[];
  /** Its replies to earlier versions, which have not been edited or deleted yet. */
  staleAnswers: Message[];
}

/**
 * An entry lives as long as discord.js caches the Message. An entry for every command would cost more than the rest of
 * the handler, so a command that simply runs gets none: a prefixed message with no entry has run.
 */
export const editStates = new WeakMap<ChatMessage, EditState>();
/** Messages that no edit may run again, even once their content no longer looks like a command. */
export const ignoresEdits = new WeakSet<ChatMessage>();

export function ensureEditState(message: ChatMessage, content: string): EditState {
  const state = editStates.get(message) ?? { content, runs: 0, answers: [], staleAnswers: [] };
  editStates.set(message, state);
  return state;
}

/** For when a server's prefixes change, after which its past commands could not be recognized. */
export function ignoreEditsOfPastCommands(guild: Guild | undefined, prefixes: PrefixSet): void {
  for (const channel of guild?.channels.cache.values() ?? []) {
    for (const message of channel.isTextBased() ? channel.messages.cache.values() : []) {
      if (!editStates.has(message) && prefixes.match(message.content ?? '')) ignoresEdits.add(message);
    }
  }
}
