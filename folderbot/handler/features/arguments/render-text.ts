import { messages } from '../../basics/messages';
import type { CommandMessage } from '../../basics/types/message';
import { toPayload } from '../answers/payload';
import type { Argument } from './argument';
import type { Mistake, Rewording, Wording } from './argument-options';

/** The built-in sentence for a missing or invalid argument. */
export function describeMistake({ label, type, match }: Argument, { phrase, failure }: Mistake): string {
  if (!failure || (!phrase && !failure.problem)) return messages.missing(label, type.expected);
  if (failure.problem === messages.problems.hiddenChannel) return failure.problem;
  return messages.invalid(
    label,
    type.expected,
    match === 'file' ? messages.thatFile : phrase,
    failure.problem ?? failure.hint,
  );
}

/**
 * Evaluates an author's `otherwise`, `start` or the like into a payload, and applies the matching `modify…` to its
 * text.
 */
export async function renderText<Data>(
  message: CommandMessage,
  data: Data,
  wording: Wording<Data>,
  modify?: Rewording<Data>,
): Promise<unknown> {
  const payload = toPayload(typeof wording === 'function' ? await wording(message, data) : wording);
  return payload && modify ? { ...payload, content: await modify(message, payload.content ?? '', data) } : payload;
}
