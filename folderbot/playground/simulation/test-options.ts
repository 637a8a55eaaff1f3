// An option that a test misspells would be ignored, and the test would then try something else than it says.
import { closestMatch } from '../../handler/basics/text';

/** Each option, with an example of its value and the other words that people try for it. */
type Options = Record<string, [example: string, ...mistakenNames: string[]]>;

export const BOT_OPTIONS: Options = {
  commands: ['[command]'],
  config: [
    "{ prefix: '?' }",
    'settings',
    'prefix',
    'intents',
    'partials',
    'owners',
    'languages',
    'messageContent',
    'playgroundIds',
  ],
  root: ["'path/to/bot'", 'folder', 'dir', 'cwd', 'path'],
};

export const WHERE_OPTIONS: Options = {
  as: ["'mod'", 'user', 'username', 'author', 'member', 'person', 'who', 'from', 'by', 'role', 'roles'],
  in: ["'bots'", 'channel', 'where', 'place', 'guild', 'server', 'dm'],
  files: ["['cat.png']", 'attach', 'attachment', 'attachments'],
  language: ["'es'", 'locale', 'lang'],
  on: ["'bob'", 'target'],
  pending: ['true'],
};

export function checkOptions(given: unknown, options: Options): void {
  const names = Object.keys(options);
  const example = (name: string) => `{ ${name}: ${options[name][0]} }`;
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throw new TypeError(`The options must be an object, such as ${example(names[0])}.`);
  }
  for (const [key, value] of Object.entries(given)) {
    if (!names.includes(key)) {
      const meant = names.find((name) => options[name].includes(key)) ?? closestMatch(key, names);
      const advice = meant ? `Use "${meant}", as in ${example(meant)}.` : `Choose from: ${names.join(', ')}.`;
      throw new TypeError(`There is no option "${key}". ${advice}`);
    }
    const [sign] = options[key][0];
    const fits = sign === '[' ? Array.isArray(value) : sign !== "'" || typeof value === 'string';
    if (value !== undefined && !fits) throw new TypeError(`Write "${key}" like this: ${example(key)}.`);
  }
}
