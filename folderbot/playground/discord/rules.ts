// How Discord says no.
import { RESTJSONErrorCodes as Code } from 'discord.js';

/** Discord's answer to a request that it will not carry out. */
export class Rejection extends Error {
  constructor(
    readonly status: number,
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

export function refuseUnless(holds: unknown, code: Code, message: string, status = 400): asserts holds {
  if (!holds) throw new Rejection(status, code, message);
}

export function demand(holds: unknown, problem: string): asserts holds {
  refuseUnless(holds, Code.InvalidFormBodyOrContentType, `Invalid Form Body: ${problem}`);
}

export function permit(holds: unknown, problem: string): asserts holds {
  refuseUnless(holds, Code.MissingPermissions, `Missing Permissions: ${problem}`, 403);
}

export function found<Item>(item: Item | undefined | false, code: Code, what: string): Item {
  refuseUnless(item, code, `Unknown ${what}`, 404);
  return item;
}

const UNSIMULATED = 'The playground does not simulate';

export function notSimulated(what: string): Rejection {
  return new Rejection(400, 0, `${UNSIMULATED} ${what}. Try that on a real server.`);
}

/** Whether an error, or a log entry that quotes one, is no fault of the author's code. */
export function isUnsimulated(error: unknown): boolean {
  if (typeof error === 'string') return error.includes(UNSIMULATED);
  return error instanceof Error && (isUnsimulated(error.message) || isUnsimulated(error.cause));
}

/** How a rejection is told to the person at the playground. */
export function toActivity({ code, message }: Rejection) {
  return { kind: 'rejected' as const, text: code ? `Discord would reject this: ${message}` : message };
}
