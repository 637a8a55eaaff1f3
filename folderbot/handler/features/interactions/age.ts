// How long an interaction has been on its way. The host's clock may be wrong, fast or slow, so this keeps to Discord's.
import { type BaseInteraction, type Client, Routes } from 'discord.js';
import { perBot } from '../../basics/per-bot';
import { withTimeout } from '../../basics/timers';

/** Discord waits three seconds for a first sign of life. Half of that is left for the network. */
export const RESPONSE_DEADLINE = 3000;
export const DEFER_AFTER = RESPONSE_DEADLINE / 2;

/** Even a poor clock gains no more than a tenth of a second in this time. */
const TRUSTED_FOR = 5 * 60_000;

interface Clock {
  /** Add it to performance.now() to get Discord's time. Until Discord has spoken, the host's clock must do. */
  offset: number;
  comparedAt: number;
  listening?: boolean;
  asking?: Promise<unknown>;
}
const clockOf = perBot((): Clock => ({ offset: Date.now() - performance.now(), comparedAt: performance.now() }));
const isStale = ({ comparedAt }: Clock): boolean => performance.now() - comparedAt > TRUSTED_FOR;

/**
 * The next answer from Discord carries its time, rounded down to the second. The one at login sets the clock. A later
 * one only sets it back, if it has gained: interactions themselves show when it is behind.
 */
export function syncClock(client: Client): void {
  const clock = clockOf(client);
  if (clock.listening) return;
  const isFirst = clock.listening === undefined;
  clock.listening = true;
  client.rest.once('response', (_, { headers }) => {
    const offset = Date.parse(headers.get('date') ?? '') - performance.now();
    if (offset && (isFirst || clock.offset > offset + 1000)) clock.offset = offset;
    clock.comparedAt = performance.now();
    clock.listening = false;
  });
}

export function ageOf({ client, createdTimestamp }: BaseInteraction): number {
  const clock = clockOf(client);
  // Nothing comes from the future: if it seems to, the clock was behind.
  clock.offset = Math.max(clock.offset, createdTimestamp - performance.now());
  const age = clock.offset + performance.now() - createdTimestamp;
  if (age >= DEFER_AFTER || isStale(clock)) syncClock(client);
  return age;
}

/** The age of one that seems late. After a quiet spell that may be the clock's doing, so Discord is asked the time. */
export async function checkedAgeOf(interaction: BaseInteraction): Promise<number> {
  const { client } = interaction;
  const clock = clockOf(client);
  if (isStale(clock)) {
    clock.asking ??= client.rest
      .get(Routes.currentApplication())
      .catch(() => {})
      .finally(() => (clock.asking = undefined));
    await withTimeout(DEFER_AFTER / 2, clock.asking, () => {});
  }
  return ageOf(interaction);
}

/** Discord took an answer to one that seemed dead, so the clock was ahead. The next fresh one fine-tunes it. */
export function noteAlive({ client, createdTimestamp }: BaseInteraction): void {
  clockOf(client).offset = createdTimestamp - performance.now();
}
