// The age of an interaction, measured on Discord's clock, because the host's may be skewed or drift. Discord's time is
// estimated as an offset from performance.now(). A newer interaction moves the estimate forward. After login, it moves
// back only on evidence from Discord: a Date header, or an accepted response. notes/clicks.md has the table.
import { type BaseInteraction, type Client, Routes } from 'discord.js';
import { perBot } from '../../basics/per-bot';
import { withTimeout } from '../../basics/timers';

/** Discord waits three seconds for the initial response. Half of that is left for the network. */
export const RESPONSE_DEADLINE = 3000;
export const DEFER_AFTER = RESPONSE_DEADLINE / 2;

/** Even a poor clock drifts no more than a tenth of a second in this time. */
const RESYNC_AFTER = 5 * 60_000;

interface Clock {
  /** Add it to performance.now() to get Discord's time. Until the first sync, it comes from the host's clock. */
  offset: number;
  syncedAt: number;
  listening?: boolean;
  pendingSync?: Promise<unknown>;
}
const clockOf = perBot((): Clock => ({ offset: Date.now() - performance.now(), syncedAt: performance.now() }));
const isStale = ({ syncedAt }: Clock): boolean => performance.now() - syncedAt > RESYNC_AFTER;

/**
 * Syncs with the Date header of the next REST response, which is rounded down to the second. The first sync sets the
 * offset. A later sync only moves it back, since interactions themselves show when it is behind.
 */
export function syncClock(client: Client): void {
  const clock = clockOf(client);
  if (clock.listening) return;
  const isFirst = clock.listening === undefined;
  clock.listening = true;
  client.rest.once('response', (_, { headers }) => {
    const offset = Date.parse(headers.get('date') ?? '') - performance.now();
    if (offset && (isFirst || clock.offset > offset + 1000)) clock.offset = offset;
    clock.syncedAt = performance.now();
    clock.listening = false;
  });
}

export function ageOf({ client, createdTimestamp }: BaseInteraction): number {
  const clock = clockOf(client);
  // An interaction from the future means that the estimate was behind.
  clock.offset = Math.max(clock.offset, createdTimestamp - performance.now());
  const age = clock.offset + performance.now() - createdTimestamp;
  if (age >= DEFER_AFTER || isStale(clock)) syncClock(client);
  return age;
}

/**
 * The age of an interaction that seems late. After an idle period that may be drift, so a stale clock is synced first.
 */
export async function checkedAgeOf(interaction: BaseInteraction): Promise<number> {
  const { client } = interaction;
  const clock = clockOf(client);
  if (isStale(clock)) {
    clock.pendingSync ??= client.rest
      .get(Routes.currentApplication())
      .catch(() => {})
      .finally(() => (clock.pendingSync = undefined));
    await withTimeout(DEFER_AFTER / 2, clock.pendingSync, () => {});
  }
  return ageOf(interaction);
}

/**
 * Discord accepted a response to an interaction that seemed expired, so the estimate was ahead. The next interaction
 * refines it.
 */
export function onResponseAccepted({ client, createdTimestamp }: BaseInteraction): void {
  clockOf(client).offset = createdTimestamp - performance.now();
}
