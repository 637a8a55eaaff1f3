// While an author is developing, answers that were surely not meant get a word in the log.
import { inspect } from 'node:util';
import { Collection, ComponentBuilder } from 'discord.js';
import { currentFile, isDeveloping } from '../../basics/developing';
import { nearest, shorten } from '../../basics/text';
import type { Bot } from '../../basics/types/bot';
import { toPayload } from './payload';

/** What a callback returns in passing, as in `() => message.reply('Hi')` or `() => setTimeout(…)`. */
function isByProduct(value: unknown): boolean {
  if (!value || typeof value === 'string' || value instanceof Collection) return true;
  if (Array.isArray(value)) return value.length > 0 && value.every((item) => !item || Object(item).client);
  return ['client', 'createdTimestamp', 'unref'].some((key) => key in Object(value));
}

const LISTS = { embeds: '[embed]', files: '[file]', components: 'rows(button(…))', stickers: '[id]' };
const KEYS = [...Object.keys(LISTS), 'content', 'poll', 'ephemeral', 'update', 'flags', 'allowedMentions'];

function slipIn(answer: unknown): string | undefined {
  if (isByProduct(answer)) return undefined;
  if (answer instanceof ComponentBuilder) return 'a button or a menu by itself. Return { components: rows(…) }.';
  for (const [key, value] of Object.entries(Object(answer))) {
    const meant = nearest(key, KEYS);
    if (meant && meant !== key) return `an answer with "${key}", which is ignored. Did you mean "${meant}"?`;
    const list = meant && LISTS[meant as keyof typeof LISTS];
    if (list && value && !Array.isArray(value)) return `an answer whose "${key}" is no list. Write ${key}: ${list}.`;
  }
  if (toPayload(answer)) return undefined;
  return `${shorten(inspect(answer, { breakLength: Infinity }), 60)}, which is no answer.
  Return text, a number, an EmbedBuilder, or an object with content, embeds, files, components, poll or stickers.`;
}

export function warnOfSlip(answer: unknown, bot: Bot): void {
  const slip = isDeveloping() && slipIn(answer);
  if (slip) bot.log(`${currentFile()}: the callback returned ${slip}`);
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
