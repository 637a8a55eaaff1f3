// The errors of the simulated REST API, and the assertions that throw them.

import { RESTJSONErrorCodes as Code } from 'discord.js';
import { UNSIMULATED } from '../../handler/basics/log';

/** An error response: the HTTP status, and Discord's JSON error code and message. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

export function assertRequest(condition: unknown, code: Code, message: string, status = 400): asserts condition {
  if (!condition) throw new ApiError(status, code, message);
}

export function assertFormBody(condition: unknown, problem: string): asserts condition {
  assertRequest(condition, Code.InvalidFormBodyOrContentType, `Invalid Form Body: ${problem}`);
}

export function assertPermitted(condition: unknown, problem: string): asserts condition {
  assertRequest(condition, Code.MissingPermissions, `Missing Permissions: ${problem}`, 403);
}

export function orNotFound<Item>(item: Item | undefined | false, code: Code, what: string): Item {
  assertRequest(item, code, `Unknown ${what}`, 404);
  return item;
}

export function notSimulated(what: string): ApiError {
  return new ApiError(400, 0, `${UNSIMULATED} ${what}. Try that on a real server.`);
}

/** Whether an error, or a log entry that quotes one, came from `notSimulated` and so is not the author's bug. */
export function isUnsimulated(error: unknown): boolean {
  if (typeof error === 'string') return error.includes(UNSIMULATED);
  return error instanceof Error && (isUnsimulated(error.message) || isUnsimulated(error.cause));
}

/** Formats an ApiError for the playground's output. */
export function toRejectedActivity({ code, message }: ApiError) {
  return { kind: 'rejected' as const, text: code ? `Discord would reject this: ${message}` : message };
}
