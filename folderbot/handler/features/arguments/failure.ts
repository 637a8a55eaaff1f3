/** What a type returns for a phrase that it cannot parse. */
export class Failure {
  // Keeps TypeScript from mistaking an author's own `{ value }` for a Failure.
  declare protected readonly kind: 'failure';

  constructor(
    /** What was passed to `fail`. */
    readonly value?: unknown,
    /**
     * Set when the phrase is of the right kind, but out of range or ambiguous. It is then never left for another
     * argument.
     */
    readonly problem?: string,
    /** A possible cause, for a phrase that another argument may still consume. */
    readonly hint?: string,
  ) {}
}

/** What a built-in type returns. Undefined means a phrase of another kind. */
export type ParseResult<Value> = Value | Failure | undefined;

/**
 * Fails a type of your own. The data reaches `otherwise`, `fallback` and prompts as `failure.value`.
 * @example type: (message, phrase) => (phrase.length % 2 === 0 ? phrase : fail('odd'))
 */
export function fail(data?: unknown): Failure {
  return new Failure(data);
}

export function invalid(problem: string): Failure {
  return new Failure(undefined, problem);
}

/** Whether a type has failed: with `null`, `undefined` or `fail()`. */
export function isFailure(value: unknown): value is Failure | null | undefined {
  return value === null || value === undefined || value instanceof Failure;
}
