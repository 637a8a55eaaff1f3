// How long an interaction has been on its way. The host's clock may be wrong, so this keeps to Discord's own.
import type { BaseInteraction, Client } from 'discord.js';
import { perBot } from '../../basics/per-bot';

/** Discord waits three seconds for a first sign of life. Half of that is left for the network. */
export const DEAD_AFTER = 3000;
export const ANSWER_BY = DEAD_AFTER / 2;

/** Add `offset` to performance.now() to get Discord's time. Until Discord has spoken, the host's clock must do. */
const clockOf = perBot(() => ({ offset: Date.now() - performance.now() }));

/** The first answer from Discord, at login, carries its time to the second. */
export function learnDiscordTime(client: Client): void {
  client.rest.once('response', (_, { headers }) => {
    const time = Date.parse(headers.get('date') ?? '');
    if (time) clockOf(client).offset = time - performance.now();
  });
}

export function ageOf({ client, createdTimestamp }: BaseInteraction): number {
  const clock = clockOf(client);
  // Nothing comes from the future: if it seems to, the clock was behind.
  clock.offset = Math.max(clock.offset, createdTimestamp - performance.now());
  return clock.offset + performance.now() - createdTimestamp;
}

/** Discord took an answer to one that seemed dead, so the clock was ahead. The next fresh one fine-tunes it. */
export function noteAlive({ client, createdTimestamp }: BaseInteraction): void {
  clockOf(client).offset = createdTimestamp - performance.now();
}
