// Loads one of the author's files, and reports what is wrong with it or with the helpers that it imports.
import { relative, sep } from 'node:path';
import { isDeveloping } from '../basics/developing';
import { lazy } from '../basics/lazy';
import { reasonOf } from '../basics/log';
import type { Report } from '../basics/report';
import { closerLook, oldImports } from './advice';
import { trackFiles } from './loaded-files';
import { wrongFolder } from './misplaced';
import { removedCallsIn } from './removed-calls';
import { decode } from './source-text';

const failures = lazy<typeof import('./explain-failure')>(() => require('./explain-failure'));

/** The text of each file that has run while one is being loaded, and whether that version is new. */
type Sources = Map<string, { source: string; isNew: boolean }>;
let sources: Sources | undefined;
let isTracking = false;
/** While developing, the text of every file that has run. */
const texts = new Map<string, string>();

/** Nearly every file has no such import, and is spared the closer look. */
const MAY_BE_OLD_IMPORT = /(require\(|from )['"][./]+['"]|\/(index|main|bot|load-commands|command-base)(\.[jt]s)?['"`]/;

/** A path as the author knows it, with forward slashes on every system. */
export function shortPath(root: string, path: string): string {
  // It is asked several times for each file, and relative() is slow.
  return (path.startsWith(root + sep) ? path.slice(root.length + 1) : relative(root, path)).replaceAll(sep, '/');
}

/**
 * Each file's name, its part of the report, and what it exports: by default, as `module.exports`, or key by key.
 * One that does not load is reported and left out. `define` is the function that such a file should call, and
 * `whyForeign` may know better what is wrong with one.
 */
export function loadFiles(
  paths: string[],
  root: string,
  report: Report,
  define: string,
  whyForeign?: (path: string, options: unknown) => string | undefined,
) {
  if (!isTracking) trackFiles(inspect);
  isTracking = true;
  const blamed = new Set<string>();
  const loaded = paths.flatMap((path) => {
    const file = shortPath(root, path);
    const here = report.in(file);
    const { exported, options, failure, ran } = run(path);
    const hasOldImport = reportOnTexts(ran, root, report, blamed);
    // It may have loaded, and must not pass the next time for that.
    if (hasOldImport) delete require.cache[path];

    // An old bot's file fails for want of its client, but that is only a consequence.
    function whyFailed(error: unknown): string | undefined {
      const wantsClient = hasOldImport || /^(client|bot) is not defined/.test(reasonOf(error));
      const foreign = wantsClient ? whyForeign?.(path, undefined) : undefined;
      return hasOldImport || foreign ? foreign : failures().explainFailure(error, (path) => shortPath(root, path));
    }
    const problem = failure
      ? whyFailed(failure.error)
      : (wrongFolder(file, Object(options)) ??
        whyForeign?.(path, options) ??
        whyNoOptions(file, exported, options, define));
    if (problem) here.error(problem);
    return problem || failure ? [] : { file, here, exported, options, source: texts.get(path) ?? '' };
  });
  closerLook()?.atFiles(loaded);
  return loaded;
}

function run(path: string) {
  const ran: Sources = new Map();
  sources = ran;
  try {
    const exported = require(path);
    return { exported, options: optionsIn(exported), ran };
  } catch (error) {
    return { failure: { error }, ran };
  } finally {
    // Node lists here all that this file has ever loaded, which would keep every old version in memory.
    module.children = [];
  }
}

/** Reports what the texts of these files show, and tells whether one imports a part of an old bot. */
function reportOnTexts(ran: Sources, root: string, report: Report, blamed: Set<string>): boolean {
  let hasOldImport = false;
  for (const [path, { source, isNew }] of ran) {
    const here = report.in(shortPath(root, path));
    // A reload runs few files, and so does not repeat old warnings.
    for (const warning of isNew ? removedCallsIn(source) : []) here.warn(warning);
    const errors = MAY_BE_OLD_IMPORT.test(source) ? oldImports().oldImportsIn(path, source, root) : [];
    if (errors.length === 0) continue;
    if (!blamed.has(path)) for (const error of errors) here.error(error);
    blamed.add(path);
    delete require.cache[path];
    hasOldImport = true;
  }
  return hasOldImport;
}

function whyNoOptions(file: string, exported: unknown, options: unknown, define: string): string | undefined {
  const hasWork = (value: unknown) => Object(value).callback ?? Object(value).execute;
  const isSeveral = !hasWork(options) && Object.values(Object(options ?? exported)).filter(hasWork).length > 1;
  if (isSeveral)
    return `It exports several, but a file holds one. Give each a file of its own, with export default ${define}({ ... }).`;
  if (options !== undefined && typeof options !== 'function') return undefined;
  if (file.endsWith('/load-commands.js'))
    return "It is the tutorial's loader, and this bot has its own. Delete the file.";
  const cause = options ? 'It exports a function or a class, not an object' : 'It has no default export';
  return `${cause}. Write export default ${define}({ ... }).\n  If it is a helper, start its name with _.`;
}

function inspect(path: string, bytes: Buffer, isRetry: boolean): void {
  const source = decode(path, bytes);
  if (path.endsWith('.json')) return;
  // In a test it has not run yet, and would start the real bot.
  if (/[\\/]index\.[jt]s$/.test(path) && source.includes('#folderbot') && oldImports().onlyStartsTheBot(source)) {
    throw new Error("It imports the bot's index, which only starts the bot. For the client, use message.client.");
  }
  sources?.set(path, { source, isNew: !isRetry });
  if (isDeveloping()) texts.set(path, source);
}

function optionsIn(exported: Record<string, unknown> | undefined): unknown {
  if (exported?.default != null) return exported.default;
  if (typeof exported === 'function') return exported;
  if (!exported?.__esModule) return Object.keys(exported ?? {}).length > 0 ? exported : undefined;
  // A helper has named exports too, but none of these.
  const { execute, callback, subcommands, data, run, name, help, config } = exported;
  const isForeign = run && (name || data || help || config);
  return execute || callback || subcommands || isForeign || Object(data).toJSON ? { ...exported } : undefined;
}
