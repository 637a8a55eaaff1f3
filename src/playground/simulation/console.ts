import { format } from 'node:util';
import { isUnsimulated } from '../discord/rules';
import type { Print } from './simulated-bot';

/** Sends what is written to the console to a front end. Something unsimulated has had its note, and gets no more. */
export function captureConsole(print: Print): void {
  for (const level of ['log', 'info', 'debug', 'warn', 'error'] as const) {
    console[level] = (...parts) => {
      const failed = level === 'warn' || level === 'error';
      const errors = failed ? parts : parts.filter((part) => part instanceof Error);
      if (!errors.some(isUnsimulated)) print(format(...parts), failed);
    };
  }
}
