// Loads one of the author's files, and reports what is wrong with it or with the helpers that it imports.
import { relative, sep } from 'node:path';
import type { Report } from '../basics/report';
import { explainFailure } from './explain-failure';
import { trackFiles } from './loaded-files';
import { wrongFolder } from './misplaced';
import { removedCallsIn } from './removed-calls';
import { decode } from './source-text';

/** The text of each file that the latest load has run. A reload runs few, and so does not repeat old warnings. */
let sources: Map<string, string> | undefined;

/** A path as the author knows it, with forward slashes on every system. */
export function shortPath(root: string, path: string): string {
  return relative(root, path).replaceAll(sep, '/');
}

/**
 * Each file's name, its part of the report, and what it exports: by default, as `module.exports`, or key by key.
 * One that does not load is reported and left out. `define` is the function that such a file should call.
 */
export function loadFiles(paths: string[], root: string, report: Report, define: string) {
  if (!sources) trackFiles(inspect);
  return paths.flatMap((path) => {
    const file = shortPath(root, path);
    const here = report.in(file);
    sources = new Map();
    try {
      const options = optionsIn(require(path));
      const problem = whyNoOptions(options, define) ?? wrongFolder(file, Object(options));
      if (!problem) return { file, here, options };
      here.error(problem);
    } catch (error) {
      here.error(explainFailure(error, (path) => shortPath(root, path)));
    } finally {
      // Node lists here all that this file has ever loaded, which would keep every old version in memory.
      module.children = [];
      for (const [path, source] of sources) {
        for (const warning of removedCallsIn(source)) report.in(shortPath(root, path)).warn(warning);
      }
    }
    return [];
  });
}

function whyNoOptions(options: unknown, define: string): string | undefined {
  if (options !== undefined && typeof options !== 'function') return undefined;
  const cause = options ? 'It exports a function or a class, not an object' : 'It has no default export';
  return `${cause}. Write export default ${define}({ ... }).\n  If it is a helper, start its name with _.`;
}

function inspect(path: string, bytes: Buffer, isRetry: boolean): void {
  const source = decode(path, bytes);
  if (!isRetry && !path.endsWith('.json')) sources?.set(path, source);
}

function optionsIn(exported: Record<string, unknown> | undefined): unknown {
  if (exported?.default != null) return exported.default;
  if (typeof exported === 'function') return exported;
  if (!exported?.__esModule) return Object.keys(exported ?? {}).length > 0 ? exported : undefined;
  // A helper has named exports too, but none of these.
  const { execute, callback, subcommands, data } = exported;
  return execute || callback || subcommands || Object(data).toJSON ? { ...exported } : undefined;
}
