// Imports of an old bot's own machinery: its index.js, and the tutorial's loader and command-base.js.
import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { tryOrUndefined } from '../basics/try-or-undefined';
import { blankOut, lineAt } from '../loading/source-text';

const IMPORT =
  /(?:\b(?:const|let|var)\s+([^=;]+?)\s*=\s*)?\brequire\(\s*['"`](.+?)['"`]\s*\)|\bimport\s+(?!type\b)(?:([^'";]+?)\s+from\s*)?['"](.+?)['"]/g;
/** A quick test, which spares nearly every file the full scan. */
const SUSPECT = /(require\(|from )['"][./]+['"]|\/(index|main|bot|load-commands|command-base)(\.[jt]s)?['"`]/;
/** The ways to say "the bot's folder". */
const FROM_ROOT = /^(@root|\$\{process\.cwd\(\)\})\//;

/** Whether this is the text of index.js or src/index.ts, to which the author has added nothing to import. */
function onlyStartsTheBot(source: string): boolean {
  const code = blankOut(source, { text: false });
  return /['"]#folderbot\/start['"]|\bstart\b.*['"]#folderbot['"]/.test(code) && !/^export\b|\bexports\b/m.test(code);
}

export function assertImportable(path: string, source: string): void {
  if (/[\\/]index\.[jt]s$/.test(path) && source.includes('#folderbot') && onlyStartsTheBot(source)) {
    throw new Error("It imports the bot's index, which only starts the bot. For the client, use message.client.");
  }
}

/** One error for each such import in a file. */
export function oldImportsIn(path: string, source: string, root: string): string[] {
  if (!SUSPECT.test(source)) return [];
  const code = blankOut(source, { text: true });
  const uncommented = blankOut(source, { text: false });
  return [...uncommented.matchAll(IMPORT)].flatMap((match) => {
    const [names = '', from] = match[2] ? match.slice(1, 3) : match.slice(3);
    if (code[match.index] === ' ' || !(from.startsWith('.') || FROM_ROOT.test(from))) return [];
    const target = FROM_ROOT.test(from) ? join(root, from.replace(FROM_ROOT, '')) : resolve(dirname(path), from);
    const found = tryOrUndefined(() => require.resolve(target));
    if (!isOldMachinery(from, found && readFileSync(found, 'utf8'), names, uncommented)) return [];
    return `Line ${lineAt(source, match.index)}: Remove the import of "${from}": here the client is message.client or interaction.client, and the manual's from-worn-off-keys.md says where the rest of an old bot goes.`;
  });
}

/** `text` is that of the imported file, if there is one. `names` is what the importer, `source`, takes from it. */
function isOldMachinery(from: string, text: string | undefined, names: string, source: string): boolean {
  if (/\/load-commands(\.js)?$/.test(from)) return !text?.includes('#command-base');
  if (/\/command-base(\.js)?$/.test(from)) {
    const isUnknownAlias = from.startsWith('@root/') && !tryOrUndefined(() => require.resolve(from));
    return isUnknownAlias || /\.(updateCache|loadPrefixes)\(/.test(source);
  }
  if (text !== undefined) return onlyStartsTheBot(text);
  return /\/(index|main|bot)(\.[jt]s)?$/.test(from) && /client|bot/i.test(names);
}
