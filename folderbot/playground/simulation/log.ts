// The bot's log and the author's console, on their way to a front end.
import { format } from 'node:util';
import { isUnsimulated } from '../discord/rules';
import type { Repeats } from './repeats';
import type { Print } from './simulated-bot';
import { shortenStacks } from './stacks';

/** Node's ten frames can be used up inside discord.js, before the author's line is reached. */
const DEEPEST_STACK = 50;

/** Prints for someone to read: with short stack traces, and without repeats. */
export function inShort(print: Print, root: string, repeats: Repeats): Print {
  return (entry, failed) => {
    const text = shortenStacks(entry, root);
    if (!repeats.absorb(text)) print(text, failed);
  };
}

/** Sends what is written to the console to a front end. Something unsimulated has had its note, and gets no more. */
export function captureConsole(print: Print): void {
  Error.stackTraceLimit = Math.max(Error.stackTraceLimit, DEEPEST_STACK);
  for (const level of ['log', 'info', 'debug', 'warn', 'error'] as const) {
    console[level] = (...parts) => {
      const failed = level === 'warn' || level === 'error';
      const errors = failed ? parts : parts.filter((part) => part instanceof Error);
      if (!errors.some(isUnsimulated)) print(format(...parts), failed);
    };
  }
}
