import { RESTJSONErrorCodes as Codes } from 'discord.js';
import { errorCode } from '../../basics/log';
import { messages } from '../../basics/messages';
import type { CommandMessage } from '../../basics/types/message';
import { type Failure, invalid } from './failure';

/** The most API requests that one message may cause. Discord's rate limit is shared by everyone who uses the bot. */
export const MAX_LOOKUPS = 50;

const NOT_FOUND_CODES: unknown[] = [
  Codes.UnknownMember,
  Codes.UnknownUser,
  Codes.UnknownChannel,
  Codes.UnknownMessage,
  Codes.MissingAccess,
  'GuildChannelUnowned',
];
const cacheByMessage = new WeakMap<CommandMessage, Map<string, Promise<unknown>>>();

/** For an edit: discord.js reuses the Message object, but its lookups must be made again. */
export function clearLookups(message: CommandMessage): void {
  cacheByMessage.delete(message);
}

/**
 * Makes an API request, memoized per message by `key`. "Not found" is the user's mistake, and becomes a Failure. Any
 * other error, such as an outage, is thrown.
 */
export async function lookUp<Value>(
  message: CommandMessage,
  key: string,
  request: () => Promise<Value | null>,
): Promise<Value | Failure> {
  const cache = cacheByMessage.get(message) ?? new Map();
  cacheByMessage.set(message, cache);
  if (!cache.has(key)) {
    if (cache.size >= MAX_LOOKUPS) return invalid(messages.problems.tooManyLookups);
    cache.set(key, request());
  }
  const found = await cache.get(key).catch((error: unknown) => {
    if (!NOT_FOUND_CODES.includes(errorCode(error))) throw error;
  });
  return found ?? invalid(messages.problems.notFound);
}
