import { readFileSync } from 'node:fs';
import type { Report } from '../basics/report';
import { warnOfUnsent } from '../features/answers/mistakes';
import { permissionNodes } from '../features/checks/check-guards';
import * as rule from '../features/checks/rules';
import { sumOf } from '../features/guards/permissions';
import type { Listener } from '../features/listeners/listeners';
import { needsOf } from '../features/listeners/needs';
import { closerLook, foreignListener } from './advice';
import { eventName } from './event-names';
import { loadFiles } from './load-file';
import { topListeners } from './top-events';
import { codeFiles } from './walk';

const listenerRules: rule.Rules = { once: rule.boolean, botPermissions: permissionNodes };

/** The guide's interactionCreate.js looks a command up and runs it, which here would run it past its guards. */
const isDispatcher = (source: string): boolean =>
  /\bcommands\??\.get\(/.test(source) && /\.(execute|autocomplete)\(/.test(source);

function whyForeign(path: string, options: unknown): string | undefined {
  const { event, callback, name, execute } = Object(options);
  if ((event && callback) || (name && execute && !event)) return undefined;
  const fix = foreignListener().rewriteListener(path, readFileSync(path, 'utf8'));
  return fix && `It is written for another handler. ${fix}`;
}

export function loadEvents(root: string, report: Report): Listener[] {
  const paths = [...codeFiles(root, 'src/events', report), ...topListeners(root, report)];
  const seen = new Set<unknown>();
  return loadFiles(paths, root, report, 'defineEvent', whyForeign).flatMap(({ file, here, options: exported }) => {
    // A file in src/events/ may only pass on what one in events/ exports.
    if (file.startsWith('events/') && seen.has(exported)) return [];
    seen.add(exported);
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
    closerLook()?.atListener(options, event, callbackKey, here);
    const botPermissions = sumOf([options.botPermissions, needsOf(String(event)).permission].flat());
    return {
      file,
      options,
      event,
      once,
      botPermissions,
      callback: (...input: unknown[]) =>
        warnOfUnsent(callback.apply(options, input), callback, Object(input.at(-1)), 'listener'),
    };
  });
}
