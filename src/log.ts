import { inspect } from 'node:util';

/** Text for the console, with the error's stack and causes, and without the token or the database's address. */
export function logEntry(text: string, error?: unknown): string {
  const { DISCORD_TOKEN: token, STORE_URL: url } = process.env;
  const password = url?.match(/\/\/[^:]*:(.{4,})@/)?.[1];
  let entry = error === undefined ? text : `${text}\n${describe(error, 3)}`;
  for (const secret of [token, url, password]) if (secret) entry = entry.replaceAll(secret, '[hidden]');
  return entry;
}

// An error's other fields stay out: those of a failed request hold its address, which can contain a token.
function describe(error: unknown, depth: number): string {
  if (!(error instanceof Error)) return typeof error === 'string' ? error : inspect(error);
  const causes = error instanceof AggregateError ? error.errors : error.cause ? [error.cause] : [];
  const shown = depth > 0 ? causes.map((cause) => `Caused by ${describe(cause, depth - 1)}`) : [];
  return [error.stack ?? error.message, ...shown].join('\n');
}

/** One line on why something failed. A connection that was refused on every address has a code but no message. */
export function reasonOf(error: unknown): string {
  const { message, code } = Object(error);
  return String(message || code || error);
}
