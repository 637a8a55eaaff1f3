// A stack trace is mostly other people's code. On the playground's screen, the author's own lines are what is left of it.
import { join, sep } from 'node:path';

const FRAME = / +at .*(?::\d+:\d+\)?|\((?:<anonymous>|native|index \d+)\))| +\.{3} \d+ lines? matching cause .*/;
/** Where Node prints an error's fields, their brace follows the last frame. */
const STACK = new RegExp(`(?:\\n(?:${FRAME.source})(?=(?: \\{|,)?$))+`, 'gm');
const IN_A_FILE = /(?<!node:.*):\d+:\d+\)?$/;
const IN_A_PACKAGE = /\bnode_modules[\\/]/;
const IN_THE_HANDLER = /[ (](folderbot[\\/]|src[\\/]load-commands\.ts|commands[\\/]command-base\.ts)/;
/** The frames below this one only start the bot. Above it, one of src/index.ts is in the author's `logIn`. */
const THE_START = /\bfolderbot[\\/]modes\.ts/;

/** Shortens each stack trace in a text, and gives its paths from the project's folder on. */
export function shortenStacks(text: string, root: string): string {
  return text.replace(STACK, (stack) => {
    // A function that calls itself without end has the same frame many times.
    const frames = [...new Set(stack.replaceAll(join(root, sep), '').slice(1).split('\n'))];
    return ['', ...worthReading(frames)].join('\n');
  });
}

function worthReading(frames: string[]): string[] {
  const start = frames.findIndex((frame) => THE_START.test(frame));
  const own = frames
    .slice(0, start < 0 ? undefined : start)
    .filter((frame) => IN_A_FILE.test(frame) && !IN_A_PACKAGE.test(frame) && !IN_THE_HANDLER.test(frame));
  // A promise that was not awaited has no line of the author's. The outermost frame of a package names what they called.
  return own.length > 0 ? own : [frames.findLast((frame) => IN_A_PACKAGE.test(frame)) ?? frames[0]];
}
