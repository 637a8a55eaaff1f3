import { Events } from 'discord.js';
import { type Report, unknown } from '../basics/report';
import { nearest } from '../basics/text';
import * as rule from '../features/checks/rules';
import type { Listener } from '../features/listeners/listeners';
import { loadFiles } from './load-file';
import { codeFiles } from './walk';

const NAMES: string[] = [...Object.values(Events), 'commandFinished'];

const eventName: rule.Rule = (name, key, report) => {
  if (typeof name !== 'string') report.error(`"${key}" must be one event's name. Give each event a file of its own.`);
  else if (name === 'message') report.error('discord.js now calls this event "messageCreate".');
  else if (name === 'ready') report.warn('discord.js now calls this event "clientReady".');
  else if (!NAMES.includes(name)) {
    // A name that is far from all of them may be an event that the author emits.
    report[nearest(name, NAMES) ? 'error' : 'warn'](unknown('event', name, NAMES, 'discord.js never emits it.'));
  }
};

/** The guide's interactionCreate.js looks a command up and runs it, which here would run it past its guards. */
const isDispatcher = (source: string): boolean =>
  /\bcommands\??\.get\(/.test(source) && /\.(execute|autocomplete)\(/.test(source);

export function loadEvents(root: string, report: Report): Listener[] {
  const paths = codeFiles(root, 'src/events', report);
  return loadFiles(paths, root, report, 'defineEvent').flatMap(({ file, here, options: exported }) => {
    const options = Object(exported);
    // The discord.js guide has its own names for the two keys.
    const fromGuide = 'execute' in options && !('event' in options);
    const [eventKey, callbackKey] = fromGuide ? ['name', 'execute'] : ['event', 'callback'];
    const { [eventKey]: event, [callbackKey]: callback, once } = options;
    if (!event || !callback) here.error("It needs an event and a callback: { event: 'guildCreate', callback }.");
    rule.checkKeys(options, { [eventKey]: eventName, once: rule.boolean, [callbackKey]: rule.callable }, here);
    if (fromGuide && isDispatcher(String(callback))) {
      here.warn(`It is skipped, because it finds and runs commands, which the bot does by itself. Delete the file.
  If it also answers buttons, menus or forms, delete only the part that uses commands.get().`);
      return [];
    }
    return { file, options, event, once, callback: (...input: unknown[]) => callback.apply(options, input) };
  });
}
