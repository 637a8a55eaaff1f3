import type { Report } from '../basics/report';
import { permissionNodes } from '../features/checks/check-permissions';
import * as rule from '../features/checks/rules';
import { sumOf } from '../features/guards/permissions';
import type { Listener } from '../features/listeners/listeners';
import { needsOf } from '../features/listeners/needs';
import { eventName } from './event-names';
import { loadFiles } from './load-file';
import { codeFiles } from './walk';

const listenerRules: rule.Rules = { once: rule.boolean, botPermissions: permissionNodes };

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
    rule.checkKeys(options, { [eventKey]: eventName, ...listenerRules, [callbackKey]: rule.callable }, here);
    if (fromGuide && isDispatcher(String(callback))) {
      here.warn(`It is skipped, because it finds and runs commands, which the bot does by itself. Delete the file.
  If it also answers buttons, menus or forms, delete only the part that uses commands.get().`);
      return [];
    }
    const botPermissions = sumOf([options.botPermissions, needsOf(String(event)).permission].flat());
    return {
      file,
      options,
      event,
      once,
      botPermissions,
      callback: (...input: unknown[]) => callback.apply(options, input),
    };
  });
}
