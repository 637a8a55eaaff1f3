// Loads one of the author's files, and reports what is wrong with it or with the helpers that it imports.
import { relative, sep } from 'node:path';
import type { Report } from '../basics/report';
import { explainFailure } from './explain-failure';
import { trackFiles } from './loaded-files';
import { wrongFolder } from './misplaced';
import { removedCallsIn } from './removed-calls';
import { decode } from './source-text';

export { forgetAllLoadedFiles, forgetLoadedFiles } from './loaded-files';

/** The text of each file that the latest load has run. A reload runs few, and so does not repeat old warnings. */
let sources: Map<string, string> | undefined;

/** A path as the author knows it, with forward slashes on every system. */
export function shortPath(root: string, path: string): string {
  return relative(root, path).replaceAll(sep, '/');
}

/** What a file exports: by default, as `module.exports`, or key by key. Gives undefined after reporting why not. */
export function loadFile(path: string, root: string, report: Report, example: string): unknown {
  if (!sources) trackFiles(inspect);
  sources = new Map();
  try {
    const options = optionsIn(require(path));
    const problem =
      options === undefined
        ? `It has no default export. Write export default ${example}.\n  If it is a helper, start its name with _.`
        : wrongFolder(shortPath(root, path), Object(options));
    if (!problem) return options;
    report.error(problem);
  } catch (error) {
    report.error(explainFailure(error, (path) => shortPath(root, path)));
  } finally {
    // Node lists here all that this file has ever loaded, which would keep every old version in memory.
    module.children = [];
    for (const [path, source] of sources) {
      for (const warning of removedCallsIn(source)) report.in(shortPath(root, path)).warn(warning);
    }
  }
  return undefined;
}

function inspect(path: string, bytes: Buffer, isRetry: boolean): void {
  const source = decode(path, bytes);
  if (!isRetry && !path.endsWith('.json')) sources?.set(path, source);
}

function optionsIn(exported: Record<string, unknown> | undefined): unknown {
  if (exported?.default != null) return exported.default;
  if (!exported?.__esModule) return Object.keys(exported ?? {}).length > 0 ? exported : undefined;
  // A helper has named exports too, but none of these.
  const { execute, callback, subcommands, data } = exported;
  return execute || callback || subcommands || Object(data).toJSON ? { ...exported } : undefined;
}
