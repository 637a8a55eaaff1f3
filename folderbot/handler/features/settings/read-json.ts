import { errorMessage } from '../../basics/log';

/** JSON that a person may have edited. The error names the line of the mistake. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new Error(`Line ${brokenLine(text)} is not valid JSON. Names and text need straight "double quotes", entries need a comma between them
  but none after the last, and there are no comments.`);
  }
}

/**
 * Node does not always say where JSON breaks. This bisects for the first line that no valid JSON could continue from.
 */
function brokenLine(text: string): number {
  const lines = text.trimEnd().split('\n');
  let [good, broken] = [0, lines.length];
  while (broken - good > 1) {
    const middle = Math.floor((good + broken) / 2);
    if (isValidPrefix(`${lines.slice(0, middle).join('\n')}\n`)) good = middle;
    else broken = middle;
  }
  return broken;
}

function isValidPrefix(start: string): boolean {
  try {
    JSON.parse(start);
    return true;
  } catch (error) {
    return new RegExp(`^Unexpected end|at position ${start.length}\\b`).test(errorMessage(error));
  }
}
