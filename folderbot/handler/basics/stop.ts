/**
 * Ends a command before its callback. Limits and arguments throw it, and `runCommand` says its answer.
 * It is no Error, because nothing is broken.
 */
export class Stop {
  // Keeps TypeScript from mistaking an author's own `{ answer }` for a Stop.
  declare protected readonly kind: 'stop';

  constructor(
    readonly answer?: unknown,
    /** The command to go on with instead, and the text that it gets. */
    readonly next?: { name: string; text: string },
    /** The reason, where the person is not told it. */
    readonly reason?: string,
  ) {}
}

/** Any of an author's functions may return `cancel()` or `continueWith()`. */
export function throwIfStop(value: unknown): unknown {
  if (value instanceof Stop) throw value;
  return value;
}
