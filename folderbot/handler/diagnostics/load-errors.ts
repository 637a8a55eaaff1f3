// Turns the error from a file that would not load into a place, a cause and a fix.
import { readFileSync } from 'node:fs';
import { errorMessage } from '../basics/log';
import { fieldsOf } from '../basics/rules';
import { parseJson } from '../features/settings/read-json';
import { decodeText } from '../features/settings/read-text';
import { loadedFiles } from '../loading/loaded-files';

const PATHS = 'to "paths" in the "compilerOptions" of tsconfig.json, and restart.';
const ALIAS = `add "@$1/*": ["./$1/*"] ${PATHS}`;
const INSTALL = 'It imports "$&", which is not installed. Check the spelling, or install it with npm and restart.';
const FROM_HANDLER = "Import from the handler like this: import { defineCommand } from '#command-base';";
const OTHER_HANDLER =
  'It imports "$&", another command handler, which this bot does not need. Remove that import, and what uses it.';
const IMPORT_LATER = "Load it inside an async callback, with await import('$1').";
/** What '#command-base' exports for command files. A test compares this with helpers.ts. */
export const HELPER_NAMES =
  `defineCommand defineDefaults defineEvent defineJob plain button menu rows cancel continueWith
  fail isFailure cast compose validate range tagged withInput union product`.split(/\s+/);
const HANDLER_EXPORT = new RegExp(`^(${HELPER_NAMES.join('|')}) is not defined`);

/** What to do about an import that was not found, by its name. */
const MISSING: [RegExp, string][] = [
  [/.*command-?base.*/, FROM_HANDLER],
  [/^(wokcommands|commandkit|gcommands|discord-akairo|discord\.js-commando|@sapphire\/framework)$/, OTHER_HANDLER],
  [/^\..*/, 'It imports "$&", which does not exist. Check the path.'],
  // The tutorial's aliases. A package of such a name would be a stranger's.
  [/^@root\/(.*)/, `@root is an alias for the bot's folder. Put "$1" there, add "@root/*": ["./*"] ${PATHS}`],
  [/^@(util|schemas|features|commands)\/(.*)/, `@$1 is an alias for a folder of yours. Put "$2" in $1/, ${ALIAS}`],
  [/^@(.*?)\/.*/, `${INSTALL}\n  If @$1 is an alias for a folder of yours, ${ALIAS}`],
  [/.+/, INSTALL],
];

/** What Node and the compiler say about a beginner's usual mistakes, and what to do about them. */
const ADVICE: [RegExp, string][] = [
  [
    /^Top-level await.*/,
    'await works only inside an async function. Move it into the callback, and put async before that.',
  ],
  [/^(Expected "[\]})]" but found "[^;]|Unexpected (identifier|string)).*/, '$&. Is a comma missing just before that?'],
  [/^Unexpected "[“”„‘’]"/, `$&. Code needs straight quotes: ' or ".`],
  [
    /^Multiple exports with the same name "default"/,
    'A file has one export default. Move the second to a file of its own.',
  ],
  [/.*command_base\.default.*/, FROM_HANDLER],
  [/^No "exports" main .*node_modules.(.*).package\.json.*/, `"$1" cannot be imported at the top. ${IMPORT_LATER}`],
  [/^Package subpath .*/, '$&. Check the path. If it is right, load it inside an async callback, with await import().'],
  [/^Cannot overwrite `.*` model.*/, '$& Restart the bot: mongoose takes each model only once.'],
  [HANDLER_EXPORT, "$&. Add this at the top: import { $1 } from '#command-base';"],
  [/ is not defined$/, '$&. Check its spelling, import it, or put it in quotes if it is text.'],
];

function withAdvice(reason: string): string {
  const missing = reason.match(/^Cannot find module '([.@\w].*|.*command-?base.*)'$/)?.[1];
  const [text, table] = missing ? [missing, MISSING] : [reason, ADVICE];
  const [pattern, advice] = table.find(([candidate]) => candidate.test(text)) ?? ['', ''];
  return text.replace(pattern, advice);
}

export function explainFailure(error: unknown, shorten: (path: string) => string): string {
  // A package's name has forward slashes, on Windows too.
  const reason = errorMessage(error).replace(/(?<=node_modules\\@[^\\]+)\\/g, '/');
  const waiting = reason.match(/.*node_modules.((?:@[^/]+\/)?[^\\/]+).*ERROR: Top-level await/)?.[1];
  if (waiting) {
    return `The package "${waiting}" uses top-level await, so neither it nor a package that needs it can be imported at the top.\n  ${IMPORT_LATER.replace('$1', waiting)}`;
  }
  // Node names a broken JSON file, but not the line.
  const json = loadedFiles().find((path) => path.endsWith('.json') && reason.startsWith(`${path}: `));
  try {
    if (json) parseJson(decodeText(readFileSync(json)));
  } catch (mistake) {
    return `In ${shorten(json ?? '')}: ${errorMessage(mistake)}`;
  }
  const syntax = [...reason.matchAll(/^(.+):(\d+):\d+: ERROR: (.*)$/gm)];
  if (syntax.length > 0) {
    return syntax
      .map(([, path, line, what]) => `Syntax error at ${shorten(path)}:${line}: ${withAdvice(what)}`)
      .join('\n  ');
  }
  // The first line of the stack that is in one of the author's files. Node's own syntax errors start with theirs.
  const places = String(fieldsOf(error).stack).matchAll(
    /(?:^|\(|^\s+at )((?:[A-Za-z]:)?[\\/].*?):(\d+)(?::\d+\)?)?$/gm,
  );
  const place = [...places].find(([, path]) => loadedFiles().includes(path));
  return `${place ? `At ${shorten(place[1])}:${place[2]}: ` : ''}${withAdvice(reason.split('\n')[0])}`;
}
