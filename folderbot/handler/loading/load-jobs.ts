import { parse } from 'node:path';
import { explainer, linter } from '../basics/diagnostics';
import { ENGLISH, withLanguage } from '../basics/messages';
import { type Report, unknownName } from '../basics/report';
import * as rule from '../basics/rules';
import { parseDuration } from '../features/arguments/parsers';
import { permissionNodes } from '../features/checks/check-guards';
import { toBitfield } from '../features/guards/permissions';
import type { JobOptions } from '../features/jobs/job-options';
import type { Job } from '../features/jobs/jobs';
import { DAYS, type Day } from '../features/jobs/schedule';
import { loadFiles } from './load-file';
import { codeFiles } from './walk';

const REPEATING = "A job repeats with every: '10m', daily with at: '09:00', or weekly with at and on: 'monday'.";

const unknownKey: rule.UnknownKey = (key, report) => report.warn(`Unknown key "${key}" is ignored. ${REPEATING}`);
const lowerCase = (day: unknown): unknown => (typeof day === 'string' ? day.toLowerCase() : day);
/** Always parsed as English: a reload runs in the bot's language, and must read a file as the next start will. */
const periodOf = (every: unknown): number =>
  Number(typeof every === 'string' && withLanguage(ENGLISH, () => parseDuration(every.trim())));

const dayOfWeek: rule.Rule = (day, _, report) =>
  DAYS.some((name) => name === lowerCase(day)) || report.error(unknownName('day', day, [...DAYS]));

const jobRules: rule.Rules = {
  every: rule.must("a length of time in quotes, like '30s', '10m' or '1h30m'", (every) => periodOf(every) > 0),
  at: rule.must(
    "a time from '00:00' to '23:59'",
    (at) => typeof at === 'string' && /^([01]?\d|2[0-3]):[0-5]\d$/.test(at),
  ),
  on: rule.each(dayOfWeek, { mayBeEmpty: false }),
  timeZone: (...input) => explainer().timeZoneName(...input),
  retry: rule.boolean,
  botPermissions: permissionNodes,
  callback: rule.callable,
};

/** Jobs go by their file's name alone, so that one can move to a subfolder while runs are waiting for it. */
export function loadJobs(root: string, report: Report): Map<string, Job> {
  const jobs = new Map<string, Job>();
  for (const { file, report: here, options } of loadFiles(codeFiles(root, 'src/jobs', report), root, report, 'Job')) {
    const { name } = parse(file);
    const fields = rule.fieldsOf(options);
    // The checks below report any other type, and a load with an error is thrown away.
    const { every, at, on, timeZone, retry, callback, botPermissions }: Partial<JobOptions> = fields;
    rule.checkKeys(fields, jobRules, here, unknownKey);
    if (!callback) here.error("It needs a callback: { every: '10m', callback: (bot) => ... }.");
    if (every && at) here.error(`It has both "every" and "at". Keep one. ${REPEATING}`);
    if (timeZone && !at) here.error(`"timeZone" says where "at" is meant. Add at: '09:00', or remove it.`);
    if (on && !at) here.error(`"on" says on which days "at" is meant. Add at: '09:00', or remove it.`);
    if (retry && (every || at)) {
      here.warn(
        '"retry" is only for runs that bot.later asks for. After a throw, a repeating job waits for its next turn.',
      );
    }
    linter()?.onOptions('job', fields, here);
    if (jobs.has(name)) here.error(`${jobs.get(name)?.file} is called "${name}" too. Rename one of the files.`);
    const days = on && ([on].flat().map(lowerCase) as Day[]);
    const schedule = every
      ? { every: periodOf(every) }
      : at
        ? { at, on: days, timeZone: timeZone ?? 'UTC' }
        : undefined;
    jobs.set(name, {
      file,
      schedule,
      retry: Boolean(retry),
      botPermissions: toBitfield([botPermissions].flat()),
      callback(bot, data) {
        const result = callback?.call(options, bot, data);
        linter()?.onResult('job', callback, result, bot);
        return result;
      },
    });
  }
  return jobs;
}
