import { RESTJSONErrorCodes as Codes } from 'discord.js';
import { messages } from '../../basics/messages';
import type { CommandMessage } from '../../basics/types/message';
import { type Failure, invalid } from './failure';

/** The requests that one message may cause. Discord's rate limit is shared by everyone who uses the bot. */
export const MOST_LOOKUPS = 50;

const ABSENT = [
  Codes.UnknownMember,
  Codes.UnknownUser,
  Codes.UnknownChannel,
  Codes.UnknownMessage,
  Codes.MissingAccess,
];
const asked = new WeakMap<CommandMessage, Map<string, Promise<unknown>>>();

/** An edited message is the same object, and starts afresh. */
export function clearLookups(message: CommandMessage): void {
  asked.delete(message);
}

/**
 * Asks Discord, unless this message has asked the same before. "There is no such thing" is the person's mistake. Any
 * other failure, such as an outage, stays an error.
 */
export async function lookUp<Value>(
  message: CommandMessage,
  what: string,
  request: () => Promise<Value | null>,
): Promise<Value | Failure> {
  const answers = asked.get(message) ?? new Map();
  asked.set(message, answers);
  if (!answers.has(what)) {
    if (answers.size >= MOST_LOOKUPS) return invalid(messages.problems.tooManyLookups);
    answers.set(what, request());
  }
  const found = await answers.get(what).catch((error: { code: never }) => {
    if (!ABSENT.includes(error.code) && error.code !== 'GuildChannelUnowned') throw error;
  });
  return found ?? invalid(messages.problems.notFound);
}
