import { explainer, linter } from '../basics/diagnostics';
import type { Report } from '../basics/report';
import * as rule from '../basics/rules';
import type { Bot } from '../basics/types/bot';
import { permissionNodes } from '../features/checks/check-guards';
import { toBitfield } from '../features/guards/permissions';
import type { Listener } from '../features/listeners/listeners';
import { requirementsOf } from '../features/listeners/requirements';
import { loadFiles } from './load-file';
import { topLevelListenerFiles } from './top-events';
import { codeFiles } from './walk';

const listenerRules: rule.Rules = { once: rule.boolean, botPermissions: permissionNodes };

/** The guide's interactionCreate.js looks a command up and runs it, which here would run it past its guards. */
const isDispatcher = (source: string): boolean =>
  /\bcommands\??\.get\(/.test(source) && /\.(execute|autocomplete)\(/.test(source);

/** The keys of a listener's event and function. The discord.js guide has its own names for the two. */
export function listenerKeys(options: object): ['name', 'execute'] | ['event', 'callback'] {
  return 'execute' in options && !('event' in options) ? ['name', 'execute'] : ['event', 'callback'];
}

export function loadEvents(root: string, report: Report): Listener[] {
  const paths = [...codeFiles(root, 'src/events', report), ...topLevelListenerFiles(root, report)];
  const seen = new Set<unknown>();
  return loadFiles(paths, root, report, 'Event').flatMap(({ file, report: here, options: exported }) => {
    // A file in src/events/ may only pass on what one in events/ exports.
    if (file.startsWith('events/') && seen.has(exported)) return [];
    seen.add(exported);
    const options = rule.fieldsOf(exported);
    const [eventKey, callbackKey] = listenerKeys(options);
    // The checks below report any other type, and a load with an error is thrown away.
    const event = options[eventKey] as Listener['event'];
    const callback = options[callbackKey] as Listener['callback'];
    if (!event || !callback) here.error("It needs an event and a callback: { event: 'guildCreate', callback }.");
    rule.checkKeys(
      options,
      { [eventKey]: explainer().eventName, ...listenerRules, [callbackKey]: rule.callable },
      here,
    );
    if (callbackKey === 'execute' && isDispatcher(String(callback))) {
      here.warn(`It is skipped, because it finds and runs commands, which the bot does by itself. Delete the file.
  If it also answers buttons, menus or forms, delete only the part that uses commands.get().`);
      return [];
    }
    linter()?.onOptions('listener', options, here);
    const botPermissions = toBitfield([options.botPermissions, requirementsOf(String(event)).permission].flat());
    return {
      file,
      options,
      event,
      once: Boolean(options.once),
      botPermissions,
      callback(...input: unknown[]) {
        const result = callback.apply(options, input);
        linter()?.onResult('listener', callback, result, input.at(-1) as Bot);
        return result;
      },
    };
  });
}
