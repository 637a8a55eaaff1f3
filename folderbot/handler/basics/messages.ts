// The sentences in use: the English ones, with the author's rewordings laid over them.
import { english } from './sentences/english';

export type Messages = typeof english;
/** Any of the sentences, or any of a group's. */
export type Rewordings = {
  [Key in keyof Messages]?: Key extends 'expected' | 'problems' | 'prompt' ? Partial<Messages[Key]> : Messages[Key];
};

export const messages: Messages = { ...english };

/**
 * Rewords the bot's sentences. It gives all of them, yours and the rest.
 * @example export const messages = defineMessages({ permissions: 'Staff only!' });
 */
export function defineMessages<Own extends object>(own: Own & Rewordings): Messages & Omit<Own, keyof Messages> {
  return {
    ...english,
    ...own,
    expected: { ...english.expected, ...own.expected },
    problems: { ...english.problems, ...own.problems },
    prompt: { ...english.prompt, ...own.prompt },
  };
}
