// One call of `bot.later`: its stored format, and its backoff.

/** Raise the version only together with a way to read the ones before it. */
export interface SavedRun {
  version: 1;
  scope: string;
  job: string;
  time: number;
  data?: unknown;
  /** When it first threw, if it has. */
  failedAt?: number;
}

export function isSavedRun(value: unknown): value is SavedRun {
  if (typeof value !== 'object' || value === null) return false;
  const { version, scope, time, failedAt = 0 }: Partial<Record<keyof SavedRun, unknown>> = value;
  return version === 1 && /^(global|\d+)$/.test(String(scope)) && Number.isFinite(time) && Number.isFinite(failedAt);
}

const HOUR = 60 * 60 * 1000;

/**
 * How long to wait before the next try of a run that has been failing for this long, or undefined to give up.
 * It depends on nothing else, so it needs no count of tries, and a restart does not start it over.
 */
export function retryDelay(failingFor: number): number | undefined {
  return failingFor < 3 * 24 * HOUR ? Math.min(3000 + Math.round(failingFor / 2), HOUR) : undefined;
}
