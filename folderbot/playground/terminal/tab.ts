import { completeLabels, completeLine } from '../simulation/complete';
import { stripControlCharacters } from '../simulation/paint';
import type { Session } from '../simulation/session';

/** The result of a readline completer: the candidates, and the end of the line that they replace. */
export type Completion = [candidates: string[], typed: string];

export async function complete(line: string, { dialog, simulation, where }: Session): Promise<Completion> {
  const { items, typed } =
    dialog && !line.startsWith(':')
      ? completeLabels(line, dialog.choices)
      : await completeLine(line, simulation, where);
  const texts = items.map(({ text }) => stripControlCharacters(text));
  // readline replaces the typed text with the candidates' common prefix. Adding the text as a candidate prevents that.
  const wouldLoseText = texts.length > 1 && texts.some((text) => !text.toLowerCase().startsWith(typed.toLowerCase()));
  return [wouldLoseText ? [typed, ...texts] : texts, typed];
}
