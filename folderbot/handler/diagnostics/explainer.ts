// Implements the Explainer of basics/diagnostics.ts. Every bot loads this file, so it requires the long explanations
// only once a file has turned out to be wrong.
import { readFileSync } from 'node:fs';
import type { Explainer, FileKind, LoadResult } from '../basics/diagnostics';
import { errorMessage } from '../basics/log';
import type { Report } from '../basics/report';
import { fieldsOf } from '../basics/rules';
import { shortPath } from '../loading/load-file';
import { eventName } from './event-names';
import { checkLayout, wrongFolder } from './misplaced';
import { assertImportable, oldImportsIn } from './old-imports';
import { removedCallsIn } from './removed-calls';

const advice = (): typeof import('./advice') => require('./advice');
const timeZones = (): typeof import('./time-zones') => require('./time-zones');

export const explainer: Explainer = {
  checkFile,
  assertImportable,
  checkLayout,
  convertForeignCommand(options, ...rest) {
    const { commands, callback, subcommands, data, execute } = options;
    const isNative = (commands && (callback || subcommands)) || (data && execute);
    return isNative ? options : advice().convertForeignCommand(options, ...rest);
  },
  unknownKey: (...input) => advice().unknownKey(...input),
  earlierGuardKeys: (root) => advice().earlierGuardKeys(root),
  eventName,
  timeZoneName: (...input) => timeZones().timeZoneName(...input),
};

/** Reports the one most useful thing about a file that failed to load, or that exports the wrong thing. */
function checkFile(result: LoadResult, kind: FileKind, root: string): boolean {
  const { path, file, report, options, failure } = result;
  const hasOldImport = checkSources(result.sources, root, report);
  // The file may have loaded anyway. Evict it, so that the next load checks it again.
  if (hasOldImport) delete require.cache[path];

  // An old bot's file fails for want of its client, but that is only a consequence.
  function whyFailed(error: unknown): string | undefined {
    const wantsClient = hasOldImport || /^(client|bot) is not defined/.test(errorMessage(error));
    const foreign = wantsClient ? whyForeign(kind, path, undefined) : undefined;
    return hasOldImport || foreign ? foreign : advice().explainFailure(error, (path) => shortPath(root, path));
  }
  const problem = failure
    ? whyFailed(failure.error)
    : (wrongFolder(file, fieldsOf(options)) ?? whyForeign(kind, path, options) ?? whyNoOptions(result, kind));
  if (problem) report.error(problem);
  return !problem && !failure;
}

/** Reports removed calls and imports of an old bot's own machinery. Returns whether there is such an import. */
function checkSources(sources: LoadResult['sources'], root: string, report: Report): boolean {
  let hasOldImport = false;
  for (const [path, { source, isNew }] of sources) {
    const here = report.in(shortPath(root, path));
    // A reload runs few files, and so does not repeat old warnings.
    for (const warning of isNew ? removedCallsIn(source) : []) here.warn(warning);
    const errors = oldImportsIn(path, source, root);
    if (errors.length === 0) continue;
    // Out of the cache, a helper runs again for each file that imports it.
    for (const error of errors) if (!here.has(error)) here.error(error);
    delete require.cache[path];
    hasOldImport = true;
  }
  return hasOldImport;
}

function whyForeign(kind: FileKind, path: string, options: unknown): string | undefined {
  if (kind === 'Command') return typeof options === 'function' ? advice().rewriteFunction(path, options) : undefined;
  const { event, callback, name, execute } = fieldsOf(options);
  if (kind !== 'Event' || (event && callback) || (name && execute && !event)) return undefined;
  const fix = advice().rewriteListener(path, readFileSync(path, 'utf8'));
  return fix && `It is written for another handler. ${fix}`;
}

function whyNoOptions({ file, exported, options }: LoadResult, kind: FileKind): string | undefined {
  const example = `export default define${kind}({ ... })`;
  const hasCallback = (value: unknown) => fieldsOf(value).callback ?? fieldsOf(value).execute;
  if (!hasCallback(options) && Object.values(fieldsOf(options ?? exported)).filter(hasCallback).length > 1) {
    return `It exports several, but a file holds one. Give each a file of its own, with ${example}.`;
  }
  if (options !== undefined && typeof options !== 'function') return undefined;
  if (file.endsWith('/load-commands.js')) {
    return "It is the tutorial's loader, and this bot has its own. Delete the file.";
  }
  const cause = options ? 'It exports a function or a class, not an object' : 'It has no default export';
  return `${cause}. Write ${example}.\n  If it is a helper, start its name with _.`;
}
