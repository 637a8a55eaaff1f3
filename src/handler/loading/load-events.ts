import { Events } from 'discord.js';
import { codeFiles } from '../../load-commands';
import { type Report, unknown } from '../basics/report';
import { nearest } from '../basics/text';
import * as rule from '../features/checks/rules';
import { loadFile, shortPath } from './load-file';

export interface Listener {
  file: string;
  event: string;
  once?: boolean;
  callback(...input: unknown[]): unknown;
}

const NAMES: string[] = Object.values(Events);

const eventRules: rule.Rules = {
  event(name, _, report) {
    if (name === 'message') report.error('discord.js now calls this event "messageCreate".');
    else if (name === 'ready') report.warn('discord.js now calls this event "clientReady".');
    else if (!NAMES.includes(name as string)) {
      // A name that is far from all of them may be an event that the author emits.
      report[nearest(String(name), NAMES) ? 'error' : 'warn'](
        unknown('event', name, NAMES, 'discord.js never emits it.'),
      );
    }
  },
  once: rule.boolean,
  callback: rule.callable,
};

export function loadEvents(root: string, report: Report): Listener[] {
  return codeFiles(root, 'src/events', report).flatMap((path) => {
    const file = shortPath(root, path);
    const options = loadFile(path, root, report.in(file), 'defineEvent({ ... })');
    if (options === undefined) return [];
    const { event, once, callback } = Object(options);
    if (!event || !callback) {
      report.in(file).error("It needs an event and a callback: { event: 'guildCreate', callback }.");
    }
    rule.checkKeys(Object(options), eventRules, report.in(file));
    return { file, event, once, callback };
  });
}
