// The top-level events/ folder, where the discord.js guide keeps listeners. A bot may keep anything else there too, so
// a file is run only if its text shows that it is a listener.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Events } from 'discord.js';
import { linter } from '../basics/diagnostics';
import type { Report } from '../basics/report';
import { tryOrUndefined } from '../basics/try-or-undefined';
import { isSkipped, keepLoadable, MEANT_AS_CODE } from './file-names';
import { shortPath } from './load-file';
import { blankOut } from './source-text';
import { walk } from './walk';

/** A real event, or a likely guess at one. */
const NAMES = `${Object.values(Events).join('|')}|commandFinished|message|ready|(guild|member|message|voice)[A-Z]\\w+`;
const EVENT = `['"]?\\s*[:=]\\s*([^,;\\n]*\\bEvents\\.\\w|['"\`](${NAMES})['"\`])`;

export function isListenerFile(path: string): boolean {
  // Without its zeros, UTF-16 can be recognized too, and so gets its error.
  const text = tryOrUndefined(() => readFileSync(path, 'utf8').replaceAll('\0', '')) ?? '';
  const source = blankOut(text, { text: false });
  const has = (pattern: string) => RegExp(`\\b${pattern}`).test(source);
  if (!has('exports?\\b') || has('(default|exports\\s*=)\\s*class\\b')) return false;
  return (
    has('defineEvent\\(') || (has(`event${EVENT}`) && has('callback\\b')) || (has(`name${EVENT}`) && has('execute\\b'))
  );
}

export function topLevelListenerFiles(root: string, report: Report): string[] {
  const top = join(root, 'events');
  if (!existsSync(top)) return [];
  const paths = walk(top, { skip: isSkipped, onError: () => {} }).filter((path) => MEANT_AS_CODE.test(path));
  const listeners = paths.filter(isListenerFile);
  // What a command imports is a helper, whatever it is called.
  for (const path of paths.filter((path) => !listeners.includes(path) && !require.cache[path])) {
    linter()?.onUnloadedFile(path, report.in(shortPath(root, path)));
  }
  return keepLoadable(listeners, root, report);
}
