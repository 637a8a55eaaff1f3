/**
 * Control flow that ends a command before its callback. Cooldowns, locks and argument parsing throw it, and
 * `runCommand` catches it and sends its `answer`. It is not an Error, because nothing is broken.
 */
export class Stop {
  // Keeps TypeScript from mistaking an author's own `{ answer }` for a Stop.
  declare protected readonly kind: 'stop';

  constructor(
    readonly answer?: unknown,
    /** For `continueWith`: the command to redirect to, and its input. */
    readonly next?: { name: string; text: string },
    /** The reason for `commandFinished`, when no answer is sent. */
    readonly reason?: string,
  ) {}
}

/** An author's functions that read arguments, unlike the callback, may return `cancel()` or `continueWith()`. */
export function throwIfStop(value: unknown): unknown {
  if (value instanceof Stop) throw value;
  return value;
}
