// Routes the bot's log and the author's console output to a front end.
import { format } from 'node:util';
import { isUnsimulated } from '../discord/api-errors';
import type { Print } from './bot-instance';
import type { RepeatFilter } from './repeat-filter';
import { shortenStacks } from './stack-traces';

/** Node's default of ten frames can be used up inside discord.js, before the author's line is reached. */
const STACK_TRACE_LIMIT = 50;

/** Wraps `print` to shorten stack traces and suppress repeats. */
export function withLogFilters(print: Print, root: string, repeats: RepeatFilter): Print {
  return (entry, failed) => {
    const text = shortenStacks(entry, root);
    if (!repeats.suppress(text)) print(text, failed);
  };
}

/** Redirects the console to `print`. Drops errors about unsimulated features, which have already been reported. */
export function captureConsole(print: Print): void {
  Error.stackTraceLimit = Math.max(Error.stackTraceLimit, STACK_TRACE_LIMIT);
  for (const level of ['log', 'info', 'debug', 'warn', 'error'] as const) {
    console[level] = (...parts) => {
      const failed = level === 'warn' || level === 'error';
      const errors = failed ? parts : parts.filter((part) => part instanceof Error);
      if (!errors.some(isUnsimulated)) print(format(...parts), failed);
    };
  }
}
