// When a repeating job runs next.

const DAY = 24 * 60 * 60 * 1000;

export const DAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'] as const;
export type Day = (typeof DAYS)[number];

/** How a job repeats: every so many milliseconds, or at a time like `09:00` on at least one day of the week. */
export type Schedule = { every: number } | { at: string; timeZone: string; on?: Day[] };

/** The first run after `now`. Intervals count from `anchor`, so that late timers cause no drift. */
export function nextRun(schedule: Schedule, anchor: number, now: number): number {
  if ('every' in schedule) return anchor + (Math.floor((now - anchor) / schedule.every) + 1) * schedule.every;
  const [hour, minute] = schedule.at.split(':').map(Number);
  // No time zone is a whole day away from UTC, so this starts early enough for all.
  for (let day = Math.floor(now / DAY) - 1; ; day++) {
    // `day` counts the days on that zone's own calendar. Sunday is 0 for a Date, and so the last of the list.
    if (schedule.on && !schedule.on.includes(DAYS[(new Date(day * DAY).getUTCDay() + 6) % 7])) continue;
    const timestamp = toTimestamp(day * DAY + (hour * 60 + minute) * 60_000, schedule.timeZone);
    if (timestamp > now) return timestamp;
  }
}

/**
 * Converts a zone's local time, written as if it were UTC, to a timestamp. Around a daylight saving change, a time that
 * occurs twice gives the first, and one that is skipped is read with the offset from before the change.
 */
function toTimestamp(localTime: number, timeZone: string): number {
  const [before, after] = [localTime - DAY, localTime + DAY].map((near) => localTime - offsetAt(near, timeZone));
  return [before, after].find((timestamp) => timestamp + offsetAt(timestamp, timeZone) === localTime) ?? before;
}

/** How far a zone is ahead of UTC, in milliseconds. Throws if there is no such zone. */
export function offsetAt(timestamp: number, timeZone: string): number {
  const text = new Date(timestamp).toLocaleString('en', { timeZone, timeZoneName: 'longOffset' });
  const [, sign, hours = 0, minutes = 0] = text.match(/GMT([+-])(\d+):(\d+)/) ?? [];
  return (sign === '-' ? -60_000 : 60_000) * (Number(hours) * 60 + Number(minutes));
}
