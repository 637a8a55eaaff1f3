// Discord's IDs, and the times that they stand for.
import { SnowflakeUtil } from 'discord.js';

const firstIdAt = (time: number): bigint => (BigInt(Math.floor(time)) - SnowflakeUtil.epoch) << 22n;

let newest = firstIdAt(Date.UTC(2024, 1));

/** discord.js reads a thing's time from its ID. IDs rise even when a test sets the clock back. */
export function newId(): string {
  const now = firstIdAt(Date.now());
  newest = now > newest ? now : newest + 1n;
  return String(newest);
}

/** IDs that are the same on every run, so that a test or a config.json can name one. */
export function seriesFrom(date: string): () => string {
  let last = SnowflakeUtil.generate({ timestamp: new Date(date), increment: 0n });
  return () => String(++last);
}

export const ageOf = (id: string): number => Date.now() - SnowflakeUtil.timestampFrom(id);

export const isoNow = (): string => new Date().toISOString();
