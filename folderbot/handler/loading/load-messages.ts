import { defineMessages, messages } from '../basics/messages';
import { type Report, unknown } from '../basics/report';
import { english } from '../basics/sentences/english';
import { nearest } from '../basics/text';

/** Puts the author's sentences to use. */
export function loadMessages(own: object = {}, report: Report): void {
  const known = Object.keys(english);
  for (const key of Object.keys(own)) {
    if (!known.includes(key) && nearest(key, known)) report.warn(unknown('key', key, known));
  }
  Object.assign(messages, defineMessages(own));
}
