// Filters the stack traces that the playground shows down to the author's own frames.
import { join, sep } from 'node:path';

const FRAME = / +at .*(?::\d+:\d+\)?|\((?:<anonymous>|native|index \d+)\))| +\.{3} \d+ lines? matching cause .*/;
/** Where Node prints an error's fields, their brace follows the last frame. */
const STACK = new RegExp(`(?:\\n(?:${FRAME.source})(?=(?: \\{|,)?$))+`, 'gm');
const IN_A_FILE = /(?<!node:.*):\d+:\d+\)?$/;
const IN_A_PACKAGE = /\bnode_modules[\\/]/;
const IN_THE_HANDLER = /[ (](folderbot[\\/]|src[\\/]load-commands\.ts|commands[\\/]command-base\.ts)/;
/** The frames below this one only start the bot. A frame of src/index.ts above it is the author's `logIn`, and is kept. */
const STARTUP_FRAME = /\bfolderbot[\\/]modes\.ts/;

/** Shortens each stack trace in a text, and makes its paths relative to the project's root. */
export function shortenStacks(text: string, root: string): string {
  return text.replace(STACK, (stack) => {
    // Infinite recursion repeats one frame many times.
    const frames = [...new Set(stack.replaceAll(join(root, sep), '').slice(1).split('\n'))];
    return ['', ...relevantFrames(frames)].join('\n');
  });
}

function relevantFrames(frames: string[]): string[] {
  const start = frames.findIndex((frame) => STARTUP_FRAME.test(frame));
  const own = frames
    .slice(0, start < 0 ? undefined : start)
    .filter((frame) => IN_A_FILE.test(frame) && !IN_A_PACKAGE.test(frame) && !IN_THE_HANDLER.test(frame));
  // An unawaited promise has no frame of the author's. The outermost frame in a package then names what they called.
  return own.length > 0 ? own : [frames.findLast((frame) => IN_A_PACKAGE.test(frame)) ?? frames[0]];
}
