// Validates the options of testBot() and its methods. If a misspelt one were ignored, the test would check the wrong thing.
import { closestMatch } from '../../handler/basics/text';

/** Each option, with an example of its value and the wrong names that people try for it. */
type OptionTable = Record<string, [example: string, ...mistakenNames: string[]]>;

export const BOT_OPTIONS: OptionTable = {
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

export const WHERE_OPTIONS: OptionTable = {
  as: ["'mod'", 'user', 'username', 'author', 'member', 'person', 'who', 'from', 'by', 'role', 'roles'],
  in: ["'bots'", 'channel', 'where', 'place', 'guild', 'server', 'dm'],
  files: ["['cat.png']", 'attach', 'attachment', 'attachments'],
  language: ["'es'", 'locale', 'lang'],
  on: ["'bob'", 'target'],
  pending: ['true'],
};

export function checkOptions(given: unknown, options: OptionTable): void {
  const names = Object.keys(options);
  const example = (name: string) => `{ ${name}: ${options[name][0]} }`;
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throw new TypeError(`The options must be an object, such as ${example(names[0])}.`);
  }
  for (const [key, value] of Object.entries(given)) {
    if (!names.includes(key)) {
      const suggestion = names.find((name) => options[name].includes(key)) ?? closestMatch(key, names);
      const advice = suggestion
        ? `Use "${suggestion}", as in ${example(suggestion)}.`
        : `Choose from: ${names.join(', ')}.`;
      throw new TypeError(`There is no option "${key}". ${advice}`);
    }
    // The example's first character tells the type: an array, a string, or else unchecked.
    const [firstCharacter] = options[key][0];
    const isValid = firstCharacter === '[' ? Array.isArray(value) : firstCharacter !== "'" || typeof value === 'string';
    if (value !== undefined && !isValid) throw new TypeError(`Write "${key}" like this: ${example(key)}.`);
  }
}
