import { offerLabels, offers } from '../simulation/complete';
import { printable } from '../simulation/paint';
import type { Session } from '../simulation/session';

/** As readline wants it: the candidates, and the end of the line that they replace. */
export type Completion = [candidates: string[], typed: string];

export async function complete(line: string, { dialog, simulation, where }: Session): Promise<Completion> {
  const { items, typed } =
    dialog && !line.startsWith(':') ? offerLabels(line, dialog.choices) : await offers(line, simulation, where);
  const texts = items.map(({ text }) => printable(text));
  // readline swaps the text for what all the candidates start with. With the text among them, it stays.
  const wouldLoseText = texts.length > 1 && texts.some((text) => !text.toLowerCase().startsWith(typed.toLowerCase()));
  return [wouldLoseText ? [typed, ...texts] : texts, typed];
}
