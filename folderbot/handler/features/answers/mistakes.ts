// While an author is developing, answers that were surely not meant get a note.
import { inspect } from 'node:util';
import { Collection, ComponentBuilder } from 'discord.js';
import { currentFile, isDeveloping, note } from '../../basics/developing';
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

export function warnOfSlip(answer: unknown, bot: Bot): void {
  if (isDeveloping() && !isByProduct(answer)) lookAt(answer, bot);
}

function lookAt(answer: unknown, bot: Bot): undefined {
  if (answer instanceof ComponentBuilder) return note(bot, 'bareControl');
  for (const [about, value] of Object.entries(Object(answer))) {
    const meant = nearest(about, KEYS);
    if (meant && meant !== about) return note(bot, 'answerKey', { about, meant });
    const example = meant && LISTS[meant as keyof typeof LISTS];
    if (example && value && !Array.isArray(value)) return note(bot, 'answerList', { about, example });
  }
  if (!toPayload(answer)) note(bot, 'noAnswer', { value: shorten(inspect(answer, { breakLength: Infinity }), 60) });
}

/** It reads the requests themselves, and so sees a returned answer and the author's own `send()` alike. */
export function warnOfUnreadableText(bot: Bot): void {
  if (!isDeveloping()) return;
  bot.rest.on('response', ({ data }) => {
    const sent = currentFile() ? JSON.stringify(data.body ?? '') : '';
    if (sent.includes('[object Promise]')) note(bot, 'saysPromise');
    if (sent.includes('[object Object]')) note(bot, 'saysObject');
  });
}
