import assert from 'node:assert/strict';
import { Session } from '../../playground/simulation/session';

/** Each turn is a line, and what the playground's screen must then show. */
export async function shows(bot, turns, options = {}) {
  const screen = [];
  const session = new Session(bot, (text) => screen.push(text), options);
  for (const [line, expected] of turns) {
    await session.enter(line);
    const shown = screen.splice(0).join('\n');
    assert[typeof expected === 'string' ? 'equal' : 'match'](shown, expected, `${line} showed:\n${shown}`);
  }
  return session;
}
