// Recognizes a listener that was written for another handler. It goes by the text, since such a file may not even load.
import { parse } from 'node:path';
import { Events } from 'discord.js';
import { blankOut } from '../loading/source-text';
import { eventSignature, formatSignature } from './parameters';

const RENAMED: Record<string, string> = { message: 'messageCreate', ready: 'clientReady' };
const NAME = /(?:[\w.]*Events\.(\w+)|['"`](\w+)['"`])/.source;
const FUNCTION = /\s*((?:async\s+)?(?:function\b|\(|[\w$]+\s*=>)[\s\S]*)/.source;

const ATTACHED = RegExp(`\\b(?:client|bot)\\.(?:on|once)\\(\\s*${NAME},${FUNCTION}`);
const NAMED = RegExp(`\\b(?:name|event)\\s*[:=]\\s*${NAME}`);
const EXPORTED = RegExp(`(?:module\\.exports\\s*=|export default)${FUNCTION}`);
const MEMBER = RegExp(`\\b(?:run|exec|execute|callback|handler)\\s*[:=]?${FUNCTION}`);

function toEvent(name = ''): string | undefined {
  if (Object.hasOwn(RENAMED, name)) return RENAMED[name];
  return Object.entries(Events).find((pair) => pair.includes(name))?.[1];
}

/** What to write instead, or undefined if the file has nothing to do with an event. */
export function rewriteListener(path: string, text: string): string | undefined {
  const source = blankOut(text, { text: false });
  const attached = source.match(ATTACHED);
  const named = attached ?? source.match(NAMED);
  // Many handlers take the event from the name of the file, or of its folder.
  const { name, dir } = parse(path);
  const event = toEvent(named?.[1] ?? named?.[2]) ?? toEvent(name) ?? toEvent(parse(dir).name);
  const code = attached?.[3] ?? source.match(EXPORTED)?.[1] ?? source.match(MEMBER)?.[1];
  const signature = event && eventSignature(event);
  if (!signature || !code) return undefined;
  if (runsCommands(code))
    return 'It finds and runs commands, which the bot does by itself. Delete the file, or that part of it.';

  const start = /^\s*(import|export)\b/m.test(source) ? 'export default' : 'module.exports =';
  const isOnce = attached ? /^\w+\.once/.test(attached[0]) : /\bonce:\s*true/.test(source);
  return [
    `Make this its export, with the code of its function in place of the dots${attached ? ', one event to a file' : ''}:`,
    `${start} { event: '${event}',${isOnce ? ' once: true,' : ''} async callback${formatSignature(signature)} { … } };`,
    'Give the parameters the names that the code uses: bot is the client. Nothing else is passed.',
  ].join('\n  ');
}

/** An old bot's listener that looks a command up and runs it, which here would run it past its guards. */
const runsCommands = (code: string): boolean =>
  /[cC]ommands\??\.(get|find)\(/.test(code) && /\.(execute|run|callback)\(/.test(code);
