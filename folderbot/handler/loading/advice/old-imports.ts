// Imports of an old bot's own machinery: its index.js, and the tutorial's loader and command-base.js.
import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { quietly } from '../../basics/quietly';
import { blankOut, lineAt } from '../source-text';
import { ATTACHED, MEMBER } from './foreign-listener';
import { parametersOf } from './parameters';

const IMPORT =
  /(?:\b(?:const|let|var)\s+([^=;]+?)\s*=\s*)?\brequire\(\s*['"`](.+?)['"`]\s*\)|\bimport\s+(?!type\b)(?:([^'";]+?)\s+from\s*)?['"](.+?)['"]/g;
/** The ways to say "the bot's folder". */
const FROM_ROOT = /^(@root|\$\{process\.cwd\(\)\})\//;

/** Whether this is the text of index.js or src/index.ts, to which the author has added nothing to import. */
export function onlyStartsTheBot(source: string): boolean {
  const code = blankOut(source, { text: false });
  return /['"]#folderbot\/start['"]|\bstart\b.*['"]#folderbot['"]/.test(code) && !/^export\b|\bexports\b/m.test(code);
}

/** One error for each such import in a file. */
export function oldImportsIn(path: string, source: string, root: string): string[] {
  const code = blankOut(source, { text: true });
  const uncommented = blankOut(source, { text: false });
  return [...uncommented.matchAll(IMPORT)].flatMap((match) => {
    const [names = '', from] = match[2] ? match.slice(1, 3) : match.slice(3);
    if (code[match.index] === ' ' || !(from.startsWith('.') || FROM_ROOT.test(from))) return [];
    const target = FROM_ROOT.test(from) ? join(root, from.replace(FROM_ROOT, '')) : resolve(dirname(path), from);
    const advice = adviceOn(
      from,
      quietly(() => require.resolve(target)),
      names,
      uncommented,
    );
    return advice ? `Line ${lineAt(source, match.index)}: Remove the import of "${from}". ${advice}` : [];
  });
}

function adviceOn(from: string, found: string | undefined, names: string, source: string): string | undefined {
  const text = found ? readFileSync(found, 'utf8') : '';
  if (/\/load-commands(\.js)?$/.test(from) && !text.includes('#command-base')) {
    return `It is the tutorial's loader, and this bot has its own.
  In place of ${names || 'loadCommands'}(), write [...message.client.commands.values()].map((command) => command.options)`;
  }
  if (/\/command-base(\.js)?$/.test(from) && /\.(updateCache|loadPrefixes)\(/.test(source)) {
    return `The tutorial's cache of prefixes is not there.
  In place of updateCache(), set a server's prefix with message.client.store.set(message.guild.id, 'prefix', args[0])`;
  }
  if (/^@root\/.*command-base/.test(from) && !quietly(() => require.resolve(from))) return 'This bot has its own.';
  if (found ? !onlyStartsTheBot(text) : !/\/(index|main|bot)(\.[jt]s)?$/.test(from) || !/client|bot/i.test(names))
    return undefined;

  const all = names.match(/[\w$]+(?!\s*:|\s+as\b)\b/g) ?? [];
  const client = all.find((name) => /^(client|bot)$/i.test(name));
  const { given } = parametersOf(source.match(MEMBER)?.[1] ?? '');
  const { name: subject = 'message' } =
    given.find(({ role }) => /^(message|interaction)$/.test(role)) ?? given[0] ?? {};
  // A file that calls client.on() is told to take the client as a parameter.
  const isNeeded = client && !ATTACHED.test(source) && !given.some(({ name }) => name === client);
  const others = all.filter((name) => name !== client && name !== 'as');
  return [
    "This bot's index only starts it, and exports nothing.",
    ...(isNeeded
      ? [`Inside each function, take the client from what it is given: const ${client} = ${subject}.client;`]
      : []),
    ...(others.length > 0
      ? [`Move ${others.join(', ')} to a helper of your own, such as _shared.js, and import that.`]
      : []),
  ].join('\n  ');
}
