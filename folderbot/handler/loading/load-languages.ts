import { isGroup, type Language, reword } from '../basics/messages';
import { type Report, unknown } from '../basics/report';
import { english } from '../basics/sentences/english';
import { isText, nearest } from '../basics/text';
import * as rule from '../features/checks/rules';
import type { Starter } from './starter';

/** The languages that the bot speaks, with the author's sentences laid over the built-in ones. */
export function loadLanguages(starter: Starter, report: Report): Language[] {
  const messages = checked(english, starter.messages ?? {}, report.in('src/messages.ts'));
  return [{ code: 'en', messages, understood: [messages] }];
}

/** Rewords the sentences, unless one is of the wrong kind. */
function checked<Base extends object>(base: Base, own: unknown, report: Report): Base {
  const errorsBefore = report.errorCount;
  ruleFor(base)(own, 'messages', report);
  return report.errorCount > errorsBefore ? base : reword(base, own as object);
}

function ruleFor(original: unknown): rule.Rule {
  if (typeof original === 'string') return rule.string;
  if (typeof original === 'function') return rule.must("a function that gives text, like () => '...'", rule.isFunction);
  if (Array.isArray(original)) {
    return rule.must("a list of words, like ['yes', 'y']", (list) => Array.isArray(list) && list.every(isText));
  }
  return (own, key, report) => {
    if (!isGroup(own)) return rule.must('an object in { }', isGroup)(own, key, report);
    const known = Object.keys(original as object);
    const here = key === 'messages' ? report : report.at(`In "${key}"`);
    for (const [name, value] of Object.entries(own)) {
      if (known.includes(name) && value !== undefined) ruleFor(Object(original)[name])(value, name, here);
      else if (!known.includes(name) && nearest(name, known)) here.warn(unknown('key', name, known));
    }
  };
}
