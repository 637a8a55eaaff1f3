// Dev mode: notices a button that is given `message.id` or the like, which only a typed message has.
// Undefined alone is no mistake, since that is how a value is left out.
import { currentFile } from '../basics/dev-mode';
import type { CommandMessage } from '../basics/types/message';
import { note } from './notes';

/** What to write in its place. */
const CHAT_ONLY = new Map([
  ['id', 'crypto.randomUUID() for a new key, or message.clicked?.id for the message that was clicked'],
  ['channelId', 'message.channel.id'],
  ['guildId', 'message.guild?.id'],
  ['content', 'text, the third parameter'],
]);

/** The last such key that each running file has read. */
const reads = new Map<string | undefined, { bot: object; key: string }>();

/** Through the prototype, so that the message has the same keys as on a live bot. */
export function recordReads(message: CommandMessage): void {
  const get = (target: object, key: string) => {
    if (CHAT_ONLY.has(key)) reads.set(currentFile(), { bot: message.client, key });
    return Reflect.get(target, key);
  };
  Object.setPrototypeOf(message, new Proxy({}, { get }));
}

export function clearReads(): void {
  reads.delete(currentFile());
}

export function lintUndefinedValue(about: string): void {
  const { bot, key = '' } = reads.get(currentFile()) ?? {};
  if (bot) note(bot, 'chatOnlyValue', { about, key, instead: String(CHAT_ONLY.get(key)) });
}
