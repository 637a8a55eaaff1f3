// Requires the author's files, and picks out what each exports.
import { relative, sep } from 'node:path';
import { explainer, type FileKind, type LoadResult, linter } from '../basics/diagnostics';
import type { Report } from '../basics/report';
import { fieldsOf } from '../basics/rules';
import { trackFiles } from './loaded-files';
import { decode } from './source-text';

/** Collects the texts of the files that run during the current `require`. */
let sources: LoadResult['sources'] | undefined;
let isTracking = false;

/** A path as the author knows it, with forward slashes on every system. */
export function shortPath(root: string, path: string): string {
  // It is called several times for each file, and relative() is slow.
  return (path.startsWith(root + sep) ? path.slice(root.length + 1) : relative(root, path)).replaceAll(sep, '/');
}

/** Loads each file. One that fails, or exports the wrong thing, is reported and left out. */
export function loadFiles(paths: string[], root: string, report: Report, kind: FileKind): LoadResult[] {
  if (!isTracking) trackFiles(beforeRun);
  isTracking = true;
  const loaded = paths.flatMap((path) => {
    const file = shortPath(root, path);
    const result = { path, file, report: report.in(file), ...tryRequire(path) };
    return explainer().checkFile(result, kind, root) ? result : [];
  });
  linter()?.onFiles(loaded);
  return loaded;
}

function tryRequire(path: string): Omit<LoadResult, 'path' | 'file' | 'report'> {
  sources = new Map();
  const own = sources;
  try {
    const exported: unknown = require(path);
    return { exported, options: optionsIn(exported), sources: own };
  } catch (error) {
    return { failure: { error }, sources: own };
  } finally {
    // Node lists here all that this file has ever loaded, which would keep every old version in memory.
    module.children = [];
  }
}

function beforeRun(path: string, bytes: Buffer, isRetry: boolean): void {
  const source = decode(path, bytes);
  if (path.endsWith('.json')) return;
  explainer().assertImportable(path, source);
  sources?.set(path, { source, isNew: !isRetry });
}

/** The default export, or `module.exports`, or the named exports together. */
function optionsIn(exported: unknown): unknown {
  const fields = fieldsOf(exported);
  if (fields.default != null) return fields.default;
  if (typeof exported === 'function') return exported;
  if (!fields.__esModule) return Object.keys(exported ?? {}).length > 0 ? exported : undefined;
  // A helper has named exports too, but none of these.
  const { execute, callback, subcommands, data, run, name, help, config } = fields;
  const isForeign = run && (name || data || help || config);
  return execute || callback || subcommands || isForeign || fieldsOf(data).toJSON ? { ...fields } : undefined;
}
