// Dev mode: notes on answers that were surely not meant.
import { inspect } from 'node:util';
import { Collection, ComponentBuilder } from 'discord.js';
import { currentFile } from '../basics/dev-mode';
import { fieldsOf } from '../basics/rules';
import { closestMatch, shorten } from '../basics/text';
import type { Bot } from '../basics/types/bot';
import { toPayload } from '../features/answers/payload';
import { note } from './notes';

/** Whether a return value is only incidental, as in `() => message.reply('Hi')` or `() => setTimeout(…)`. */
function isIncidental(value: unknown): boolean {
  if (!value || typeof value === 'string' || value instanceof Collection) return true;
  if (Array.isArray(value)) return value.length > 0 && value.every((item) => !item || fieldsOf(item).client);
  return ['client', 'createdTimestamp', 'unref'].some((key) => key in fieldsOf(value));
}

const LISTS = { embeds: '[embed]', files: '[file]', components: 'rows(button(…))', stickers: '[id]' };
const KEYS = [...Object.keys(LISTS), 'content', 'poll', 'ephemeral', 'update', 'flags', 'allowedMentions'];

export function lintAnswerShape(answer: unknown, bot: Bot): undefined {
  if (isIncidental(answer)) return;
  if (answer instanceof ComponentBuilder) return note(bot, 'bareControl');
  for (const [about, value] of Object.entries(fieldsOf(answer))) {
    const meant = closestMatch(about, KEYS);
    if (meant && meant !== about) return note(bot, 'answerKey', { about, meant });
    const example = meant && LISTS[meant as keyof typeof LISTS];
    if (example && value && !Array.isArray(value)) return note(bot, 'answerList', { about, example });
  }
  if (!toPayload(answer)) note(bot, 'noAnswer', { value: shorten(inspect(answer, { breakLength: Infinity }), 60) });
}

const RETURNS_TEXT = /(return|=>|[?:]|&&)\s*['"`]/;
/** What the store gives back, or an assignment, is returned incidentally, and may well be text. */
const RETURNS_DATA = /(return|=>|&&)[\s(]*(await )?([\w.]*store\.|[\w.]+\s*\+?=[^=>])/;

/** Only a command's callback can answer by returning. A listener, a job and `execute` cannot. */
export function lintUnsentResult(about: string, callback: unknown, result: unknown, bot: object): void {
  const check = (value: unknown) => {
    const isAnswer =
      typeof value === 'string'
        ? RETURNS_TEXT.test(String(callback))
        : typeof value === 'object' && !isIncidental(value);
    if (isAnswer && toPayload(value) && !RETURNS_DATA.test(String(callback))) note(bot, 'unsentAnswer', { about });
  };
  // Any other thenable, such as a database's query, might run again for each who waits for it.
  if (result instanceof Promise) result.then(check, () => {});
  else check(result);
}

/** It reads the requests themselves, and so sees a returned answer and the author's own `send()` alike. */
export function lintOutgoingText(bot: Bot): void {
  bot.rest.on('response', ({ data }) => {
    const sent = currentFile() ? JSON.stringify(data.body ?? '') : '';
    if (sent.includes('[object Promise]')) note(bot, 'saysPromise');
    if (sent.includes('[object Object]')) note(bot, 'saysObject');
  });
}
