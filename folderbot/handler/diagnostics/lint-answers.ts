// While an author is developing, answers that were surely not meant get a note.
import { inspect } from 'node:util';
import { Collection, ComponentBuilder } from 'discord.js';
import { currentFile } from '../basics/dev-mode';
import { closestMatch, shorten } from '../basics/text';
import type { Bot } from '../basics/types/bot';
import { toPayload } from '../features/answers/payload';
import { note } from './notes';

/** What a callback returns in passing, as in `() => message.reply('Hi')` or `() => setTimeout(…)`. */
function isByProduct(value: unknown): boolean {
  if (!value || typeof value === 'string' || value instanceof Collection) return true;
  if (Array.isArray(value)) return value.length > 0 && value.every((item) => !item || Object(item).client);
  return ['client', 'createdTimestamp', 'unref'].some((key) => key in Object(value));
}

const LISTS = { embeds: '[embed]', files: '[file]', components: 'rows(button(…))', stickers: '[id]' };
const KEYS = [...Object.keys(LISTS), 'content', 'poll', 'ephemeral', 'update', 'flags', 'allowedMentions'];

export function lintAnswerShape(answer: unknown, bot: Bot): undefined {
  if (isByProduct(answer)) return;
  if (answer instanceof ComponentBuilder) return note(bot, 'bareControl');
  for (const [about, value] of Object.entries(Object(answer))) {
    const meant = closestMatch(about, KEYS);
    if (meant && meant !== about) return note(bot, 'answerKey', { about, meant });
    const example = meant && LISTS[meant as keyof typeof LISTS];
    if (example && value && !Array.isArray(value)) return note(bot, 'answerList', { about, example });
  }
  if (!toPayload(answer)) note(bot, 'noAnswer', { value: shorten(inspect(answer, { breakLength: Infinity }), 60) });
}

const RETURNS_TEXT = /(return|=>|[?:]|&&)\s*['"`]/;
/** What the store gives back, or an assignment, is returned in passing, and may well be text. */
const RETURNS_DATA = /(return|=>|&&)[\s(]*(await )?([\w.]*store\.|[\w.]+\s*\+?=[^=>])/;

/** Only a command's callback can answer by returning. A listener, a job and `execute` cannot. */
export function lintUnsentResult(about: string, from: unknown, result: unknown, bot: object): void {
  const look = (value: unknown) => {
    const isAnswer =
      typeof value === 'string' ? RETURNS_TEXT.test(String(from)) : typeof value === 'object' && !isByProduct(value);
    if (isAnswer && toPayload(value) && !RETURNS_DATA.test(String(from))) note(bot, 'unsentAnswer', { about });
  };
  // Any other thenable, such as a database's query, might run again for each who waits for it.
  if (result instanceof Promise) result.then(look, () => {});
  else look(result);
}

/** It reads the requests themselves, and so sees a returned answer and the author's own `send()` alike. */
export function lintOutgoingText(bot: Bot): void {
  bot.rest.on('response', ({ data }) => {
    const sent = currentFile() ? JSON.stringify(data.body ?? '') : '';
    if (sent.includes('[object Promise]')) note(bot, 'saysPromise');
    if (sent.includes('[object Object]')) note(bot, 'saysObject');
  });
}
