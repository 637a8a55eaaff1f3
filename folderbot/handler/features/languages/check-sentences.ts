import { deepMerge, isPlainObject } from '../../basics/messages';
import { type Report, unknownName } from '../../basics/report';
import * as rule from '../../basics/rules';
import { closestMatch, isText } from '../../basics/text';

const group = rule.must('an object in { }', isPlainObject);
const sentence = rule.must("a function that gives text, like () => '...'", rule.isFunction);
const words = rule.must("a list of words, like ['yes', 'y']", (list) => Array.isArray(list) && list.every(isText));

/** Merges an author's sentences over `base`. If any has the wrong type, it reports that and returns `base`. */
export function withOwnSentences<Base extends object>(base: Base, own: unknown, report: Report): Base {
  const errorsBefore = report.errorCount;
  if (isPlainObject(own)) checkGroup(base, own, report);
  else report.error("It must export an object, as in defineMessages({ permissions: 'Staff only!' }).");
  return report.errorCount > errorsBefore ? base : deepMerge(base, own as object);
}

/** Each sentence must have the type of the one that it overrides. Any other key is the author's own. */
function checkGroup(base: object, own: object, report: Report): void {
  const known = Object.keys(base);
  for (const [key, value] of Object.entries(own)) {
    if (!known.includes(key)) {
      if (closestMatch(key, known)) report.warn(unknownName('key', key, known));
      continue;
    }
    const original: unknown = base[key as keyof typeof base];
    if (isPlainObject(original) && isPlainObject(value)) checkGroup(original, value, report.at(`In "${key}"`));
    else if (value !== undefined) ruleFor(original)(value, key, report);
  }
}

function ruleFor(original: unknown): rule.Rule {
  if (typeof original === 'string') return rule.string;
  if (typeof original === 'function') return sentence;
  if (Array.isArray(original)) return original.every(isText) ? words : rule.anything;
  return isPlainObject(original) ? group : rule.anything;
}
