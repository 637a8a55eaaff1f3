// While an author is developing, answers that were surely not meant get a word in the log.
import { inspect } from 'node:util';
import { Collection } from 'discord.js';
import { currentFile, isDeveloping } from '../../basics/developing';
import { shorten } from '../../basics/text';
import type { Bot } from '../../basics/types/bot';

/** What a callback returns in passing, as in `() => message.reply('Hi')` or `() => setTimeout(…)`. */
function isByProduct(value: unknown): boolean {
  if (!value || typeof value === 'string' || value instanceof Collection) return true;
  if (Array.isArray(value)) return value.length > 0 && value.every((item) => !item || Object(item).client);
  return ['client', 'createdTimestamp', 'unref'].some((key) => key in Object(value));
}

export function warnOfNonAnswer(value: unknown, bot: Bot): void {
  if (!isDeveloping() || isByProduct(value)) return;
  bot.log(`${currentFile()}: the callback returned ${shorten(inspect(value, { breakLength: Infinity }), 60)}, which is no answer.
  Return text, a number, an EmbedBuilder, or an object with content, embeds, files, components, poll or stickers.`);
}

const FIXES: Record<string, string> = {
  '[object Promise]': 'Put await before the call that gives it, and async before its function.',
  '[object Object]': 'Use one of its fields, or JSON.stringify().',
};

/** It reads the requests themselves, and so sees a returned answer and the author's own `send()` alike. */
export function warnOfUnreadableText(bot: Bot): void {
  if (!isDeveloping()) return;
  bot.rest.on('response', ({ data }) => {
    const [sent, file] = [JSON.stringify(data.body ?? ''), currentFile()];
    for (const [text, fix] of Object.entries(FIXES)) {
      if (file && sent.includes(text)) bot.log(`${file}: a message says ${text}. ${fix}`);
    }
  });
}
