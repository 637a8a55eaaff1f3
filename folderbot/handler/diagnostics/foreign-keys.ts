// What other libraries call things, and how the same is said here. Guards are in check-guards.ts.

import type { Report } from '../basics/report';
import { OWN_GUARD } from '../features/checks/check-guards';

const KEYS: Record<'command' | 'argument', [RegExp, advice: string][]> = {
  command: [
    [/^(name|names|alias|aliases|id)$/i, `Names go in "commands", as in commands: ['add', 'plus'].`],
    [/^(execute|exec|run|handler|action|messageRun|chatInputRun)$/i, 'The function is called "callback" here.'],
    [/^(usage|syntax|format)$/i, 'Use "expectedArgs".'],
    [/^(options|arguments|params|parameters)$/i, `Use "args", as in args: { count: 'integer' }.`],
    [/^(category|group|module)$/i, 'Its folder is its category.'],
    [/^(desc|help|summary)$/i, 'Use "description".'],
    [/locali[sz]ations?$|^(i18n|locales?)$/i, `Use "translations", as in translations: { es: { name: 'sumar' } }.`],
    [/^defer/i, 'A slow command is deferred by itself.'],
    [/^(regexp?|pattern)$/i, 'Use "trigger".'],
  ],
  argument: [
    [/^(is)?required$/i, 'An argument is required unless it has optional: true or a "default".'],
    [/^(choices|oneOf|enum|options)$/i, "Give the list as its type: type: ['red', 'blue']."],
    [/^(min|max)(imum|_?value|_?length)?$/i, "Use a range: type: range('integer', 1, 10)."],
    [/^(id|key|name|label)$/i, 'An argument is named by its key in "args".'],
    [/^default_?value$/i, 'Use "default".'],
    [/^(validate|validator|parse)$/i, 'Wrap its type in validate() or compose().'],
    [/^(rest|greedy|remainder)$/i, "Use match: 'rest'."],
    [/^(variadic|multiple|array|infinite)$/i, "Use match: 'separate'."],
    [/^unordered$/i, "Use match: 'unordered'."],
  ],
};

export function unknownKey(owner: keyof typeof KEYS, key: string, report: Report): void {
  const advice = KEYS[owner].find(([pattern]) => pattern.test(key))?.[1];
  report.warn(`Unknown key "${key}" is ignored.${advice ? ` ${advice}` : owner === 'command' ? OWN_GUARD : ''}`);
}
