import { inspect } from 'node:util';

// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's colours start with one.
const COLOUR = /\x1b\[[\d;]*m/g;
/**
 * Control and bidirectional characters. Users' text reaches the log in names and errors, and must not drive a terminal.
 */
const CONTROL = /(?![\n\t])[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;
/** A placeholder such as "token", a bare scheme, or a file's name. Hiding one would garble the advice about it. */
const NOT_A_SECRET = /^(.{0,10}|[a-z+]+:\/\/|sqlite:.*)$/;
/** A database's address. A scheme with only punctuation after it is advice, as in "must start with redis://." */
const DATABASE_URL = /\b(rediss?|postgres(ql)?|mongodb(\+srv)?):\/\/(?![.,;:…)"'`]*(\s|$))\S+/g;

/** How the playground's error for a feature that it lacks begins. */
export const UNSIMULATED = 'The playground does not simulate';

/** Text for the console, with the error's stack and causes, and without the token or the database's address. */
export function formatLogEntry(text: string, error?: unknown): string {
  // What the playground lacks is no fault in the author's code, and a stack would make it look like one.
  const isNote = error instanceof Error && error.message.startsWith(UNSIMULATED);
  let entry = error === undefined ? text : isNote ? `${text} ${error.message}` : `${text}\n${formatError(error, 3)}`;
  entry = entry
    .replace(COLOUR, '')
    .replaceAll('\r\n', '\n')
    .replace(CONTROL, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
  for (const secret of [process.env.DISCORD_TOKEN, process.env.STORE_URL]) {
    if (secret && !NOT_A_SECRET.test(secret)) entry = entry.replaceAll(secret, '[hidden]');
  }
  // A driver may quote the address in a form of its own.
  return entry.replace(DATABASE_URL, '[hidden]');
}

// An error's other fields stay out: those of a failed request hold its address, which can contain a token.
function formatError(error: unknown, depth: number): string {
  if (!(error instanceof Error)) return typeof error === 'string' ? error : inspect(error);
  const causes = error instanceof AggregateError ? error.errors : error.cause ? [error.cause] : [];
  const shown = depth > 0 ? causes.map((cause) => `Caused by ${formatError(cause, depth - 1)}`) : [];
  const stack = error.stack ?? error.message;
  return [error.message ? stack.replace(error.message, () => errorMessage(error)) : stack, ...shown].join('\n');
}

/** What a thrown value may have. All but the first two come from the validator of discord.js's builders. */
interface ErrorFields {
  message?: string;
  code?: unknown;
  errors?: unknown;
  constraint?: string;
  validator?: string;
  expected?: unknown;
}

/** discord.js's builders say only "Received one or more errors", and keep what is wrong inside, under each field's name. */
function validationErrors(error: unknown): string[] {
  if (Array.isArray(error)) return validationErrors(error[1]).map((rule) => `${String(error[0])}: ${rule}`);
  const { message, errors, constraint, validator, expected }: ErrorFields = error ?? {};
  if (message === 'Received one or more errors' && Array.isArray(errors)) return errors.flatMap(validationErrors);
  if (constraint && expected) return [`${message} (${expected})`];
  // That a field may also be null is no help.
  return validator && !/literal|nullish/.test(validator) ? [message ?? ''] : [];
}

/** One line on why something failed. A connection that was refused on every address has a code but no message. */
export function errorMessage(error: unknown): string {
  const { message, code }: ErrorFields = error ?? {};
  return validationErrors(error).join('; ') || String(message || code || error);
}

/** The `code` of a caught error: a string from Node, or a number from Discord. */
export function errorCode(error: unknown): unknown {
  return typeof error === 'object' && error !== null && 'code' in error ? error.code : undefined;
}
