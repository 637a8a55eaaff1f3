import { parse } from 'node:path';
import { quietly } from '../basics/quietly';
import { type Report, unknown } from '../basics/report';
import { parseDuration } from '../features/arguments/parse-text';
import { permissionNodes } from '../features/checks/check-permissions';
import * as rule from '../features/checks/rules';
import { sumOf } from '../features/guards/permissions';
import type { Job } from '../features/jobs/jobs';
import { offsetAt } from '../features/jobs/schedule';
import { loadFiles } from './load-file';
import { codeFiles } from './walk';

const REPEATING = "A job repeats with every: '10m', or daily with at: '09:00'.";

const unknownKey: rule.UnknownKey = (key, report) => report.warn(`Unknown key "${key}" is ignored. ${REPEATING}`);
const periodOf = (every: unknown): number => Number(typeof every === 'string' && parseDuration(every.trim()));

const jobRules: rule.Rules = {
  every: rule.must("a length of time in quotes, like '30s', '10m' or '1h30m'", (every) => periodOf(every) > 0),
  at: rule.must(
    "a time from '00:00' to '23:59'",
    (at) => typeof at === 'string' && /^([01]?\d|2[0-3]):[0-5]\d$/.test(at),
  ),
  timeZone(zone, _, report) {
    if (quietly(() => offsetAt(0, String(zone))) !== undefined) return;
    const zones = Intl.supportedValuesOf('timeZone');
    const like = zones.find((name) => name.toLowerCase().endsWith(`/${zone}`.toLowerCase())) ?? 'Europe/Paris';
    report.error(unknown('time zone', zone, zones, `Write it like '${like}'.`));
  },
  botPermissions: permissionNodes,
  callback: rule.callable,
};

/** Jobs go by their file's name alone, so that one can move to a subfolder while runs are waiting for it. */
export function loadJobs(root: string, report: Report): Map<string, Job> {
  const jobs = new Map<string, Job>();
  for (const { file, here, options } of loadFiles(codeFiles(root, 'src/jobs', report), root, report, 'defineJob')) {
    const { name } = parse(file);
    const { every, at, timeZone, callback } = Object(options);
    rule.checkKeys(Object(options), jobRules, here, unknownKey);
    if (!callback) here.error("It needs a callback: { every: '10m', callback: (bot) => ... }.");
    if (every && at) here.error(`It has both "every" and "at". Keep one. ${REPEATING}`);
    if (timeZone && !at) here.error(`"timeZone" says where "at" is meant. Add at: '09:00', or remove it.`);
    if (jobs.has(name)) here.error(`${jobs.get(name)?.file} is called "${name}" too. Rename one of the files.`);
    const schedule = every ? { every: periodOf(every) } : at && { at, timeZone: timeZone ?? 'UTC' };
    const botPermissions = sumOf([Object(options).botPermissions].flat());
    jobs.set(name, { file, schedule, botPermissions, callback: (bot, data) => callback.call(options, bot, data) });
  }
  return jobs;
}
