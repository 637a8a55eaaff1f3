// Notices files that are in the wrong folder: where the bot does not look, or looks for something else.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { Events } from 'discord.js';
import type { Report } from '../basics/report';
import { loadedFiles } from '../loading/loaded-files';

/** The guide's listeners have a `name`. Its older commands have too, and may well be called "warn" or "debug". */
const EVENTS: unknown[] = [...Object.values(Events).filter((name) => /[A-Z]/.test(name)), 'ready'];

/** Each kind of file: its home, the keys that give it away, and what people call its folder. */
const KINDS = [
  { kind: 'command', home: 'commands/', keys: ['commands', 'data'], folder: /^(slash.?)?(com+and|cmd)s?$/i },
  { kind: 'listener', home: 'src/events/', keys: ['event'], folder: /^(event|listener)s?$/i },
  { kind: 'job', home: 'src/jobs/', keys: ['every', 'at'], folder: /^(job|task|cron)s?$/i },
];

/** The listeners in an events/ at the top are loaded too. */
const isIn = (home: string, file: string): boolean => file.replace(/^events\//, 'src/$&').startsWith(home);

/** What to say of a file whose options belong in another folder, if they do. */
export function wrongFolder(file: string, options: { name?: unknown }): string | undefined {
  if (file.startsWith('src/languages/')) return undefined; // A sentence may have any key
  const has = (key: string) => Object.hasOwn(options, key) || (key === 'event' && EVENTS.includes(options.name));
  const fitting = KINDS.filter(({ keys }) => keys.some(has));
  if (fitting.length === 0 || fitting.some(({ home }) => isIn(home, file))) return undefined;
  return `This is a ${fitting[0].kind}. Move it to ${fitting[0].home}.`;
}

/** Looks at the top of the bot's folder and of src/, for what was meant to be loaded and never will be. */
export function checkLayout(root: string, report: Report): void {
  for (const parent of ['', 'src/'].filter((parent) => existsSync(join(root, parent)))) {
    for (const entry of readdirSync(join(root, parent), { withFileTypes: true })) {
      const path = join(root, parent, entry.name);
      const key = entry.isFile() && /^[^_.]+\.[cm]?[jt]s$/.test(entry.name) ? firstKeyIn(path) : '';
      const { home } = KINDS.find(({ keys, folder }) => keys.includes(key) || folder.test(entry.name)) ?? {};
      // What a command imports is a helper, whatever it is called.
      const isHelper = () => loadedFiles().some((loaded) => (loaded + sep).startsWith(path + sep));
      if (!home || isIn(home, `${parent}${entry.name}/`) || isHelper()) continue;
      report.in(parent + entry.name).warn(`The bot does not look here. Use ${home}, or start this name with _.`);
    }
  }
}

/** Going by the text, because running a stray file, such as an old bot's index.js, could do anything. */
function firstKeyIn(path: string): string {
  return readFileSync(path, 'utf8').match(/^(?:export default|module\.exports =) [\w(]*\{\s*(\w+):/m)?.[1] ?? '';
}
