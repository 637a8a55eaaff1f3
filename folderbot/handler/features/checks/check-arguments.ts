import { explainer } from '../../basics/diagnostics';
import { errorMessage } from '../../basics/log';
import * as rule from '../../basics/rules';
import { MAX_TIMER_DELAY } from '../../basics/timers';
import { type Argument, expandShorthand, toArgument } from '../arguments/argument';
import {
  type ArgumentDefaults,
  type ArgumentOptions,
  type ArgumentSpec,
  MATCHES,
  type PromptOptions,
} from '../arguments/argument-options';
import { rejectGuardLikeKeys } from './check-guards';

const unknownKey = rejectGuardLikeKeys((key, report) => explainer().unknownKey('argument', key, report));
const messageContent = rule.must(
  'text, a message or a function',
  (value) => ['string', 'number', 'function'].includes(typeof value) || rule.isObject(value),
);

const prompt = rule.object(
  {
    start: messageContent,
    retry: messageContent,
    timeout: rule.must(
      'what to say when time is up (the milliseconds go in "time")',
      (value) => typeof value === 'string' || rule.isFunction(value) || rule.isObject(value),
    ),
    ended: messageContent,
    cancel: messageContent,
    modifyStart: rule.callable,
    modifyRetry: rule.callable,
    modifyTimeout: rule.callable,
    modifyEnded: rule.callable,
    modifyCancel: rule.callable,
    retries: rule.orUnlimited(rule.whole(0)),
    time: rule.must(
      'milliseconds, up to 24 days',
      (value) => rule.isWhole(value, 1) && Number(value) <= MAX_TIMER_DELAY,
    ),
    cancelWord: rule.text,
    breakout: rule.boolean,
    infinite: rule.boolean,
    stopWord: rule.text,
    limit: rule.whole(1),
  } satisfies Record<keyof PromptOptions, rule.Rule>,
  unknownKey,
);

const defaultsRules: Record<keyof ArgumentDefaults, rule.Rule> = {
  prompt,
  otherwise: messageContent,
  modifyOtherwise: rule.callable,
};
export const argumentDefaults = rule.object(defaultsRules, unknownKey);

export const flags = rule.each(rule.must('one word, like "--silent"', rule.isWord));

export const argumentRules: Record<keyof ArgumentOptions, rule.Rule> = {
  ...defaultsRules,
  type: rule.anything,
  match: rule.oneOf('match', MATCHES),
  optional: rule.boolean,
  default: rule.anything,
  fallback: rule.callable,
  prompt: (value, key, report) => typeof value === 'boolean' || prompt(value, key, report),
  flag: rule.each(flags, { mayBeEmpty: false }),
  multipleFlags: rule.boolean,
  limit: rule.orUnlimited(rule.whole(1)),
  form: rule.must("true, false or 'long'", (value) => typeof value === 'boolean' || value === 'long'),
  description: rule.string,
  autocomplete: rule.callable,
};

/** Keys that are each fine, but cannot work together. */
const CONFLICTS: [(argument: Argument) => unknown, string][] = [
  [
    ({ options, flags }) => (options.flag || options.multipleFlags) && flags.length === 0,
    `"flag" and "multipleFlags" need match: 'flag' or match: 'option'.`,
  ],
  [
    ({ options, isArray }) => options.limit && !isArray,
    `"limit" needs match: 'separate' or "multipleFlags". For a length, use range().`,
  ],
  [
    ({ options, match }) =>
      match === 'flag' && (options.default || options.prompt || (options.type ?? 'boolean') !== 'boolean'),
    `A flag is only there or not. For a "type", "default" or "prompt", use match: 'option'.`,
  ],
  [
    ({ match, required, prompt, options }) => match === 'none' && required && !prompt && !options.form,
    `match: 'none' reads nothing, so it needs a "prompt" or a "default".`,
  ],
  [
    ({ options, match }) => options.autocomplete && (match === 'flag' || match === 'file'),
    'Nobody types a flag or a file. Remove "autocomplete".',
  ],
  [
    ({ options, match }) => options.form && match === 'flag',
    `A form has no field for a flag. Remove "form", or write type: 'boolean' in place of match: 'flag'.`,
  ],
  [({ options }) => options.form && options.autocomplete, 'A form has no "autocomplete". Remove one of the two.'],
  [({ name }) => /^\d+$/.test(name), 'JavaScript moves a key that is a number to the front. Use a word.'],
];

export const MISPLACED = `It belongs inside an argument, as in args: { count: { type: 'integer', prompt: true } }.`;

export const args: rule.Rule = (value, key, report) => {
  if (rule.isFunction(value)) return;
  if (!rule.isObject(value)) {
    return rule.must("an object, like { count: 'integer' }", rule.isObject)(value, key, report);
  }

  const fields = Object.values(value).filter((spec) => rule.fieldsOf(spec).form).length;
  if (fields > 5) report.error(`${fields} arguments have "form", and Discord shows 5 fields at most. Remove some.`);

  const flagOwners = new Map<string, string>();
  for (const [name, spec] of Object.entries(value)) {
    const here = report.at(`Argument "${name}"`);
    if (Object.hasOwn(argumentRules, name) && (typeof spec === 'boolean' || typeof spec === 'number')) {
      here.error(MISPLACED);
      continue;
    }
    const errorsBefore = report.errorCount;
    rule.checkKeys({ ...expandShorthand(spec as ArgumentSpec) }, argumentRules, here, unknownKey);
    try {
      const argument = toArgument(name, spec as ArgumentSpec, {});
      if (report.errorCount > errorsBefore) continue;
      for (const [applies, advice] of CONFLICTS) if (applies(argument)) here.error(advice);
      for (const flag of argument.flags) {
        if (flagOwners.has(flag)) here.error(`"${flagOwners.get(flag)}" already has the flag ${flag}. Choose another.`);
        flagOwners.set(flag, name);
      }
    } catch (error) {
      here.error(errorMessage(error));
    }
  }
};
