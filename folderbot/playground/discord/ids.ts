// Snowflake IDs and their timestamps.
import { SnowflakeUtil } from 'discord.js';

const firstIdAt = (time: number): bigint => (BigInt(Math.floor(time)) - SnowflakeUtil.epoch) << 22n;

let newest = firstIdAt(Date.UTC(2024, 1));

/**
 * A snowflake for the current time, since discord.js derives `createdAt` from it. Monotonic even if a test rewinds the
 * clock.
 */
export function newId(): string {
  const now = firstIdAt(Date.now());
  newest = now > newest ? now : newest + 1n;
  return String(newest);
}

/** Creates a generator of deterministic IDs, so that a test or a config.json can name them. */
export function createIdSequence(date: string): () => string {
  let last = SnowflakeUtil.generate({ timestamp: new Date(date), increment: 0n });
  return () => String(++last);
}

export const ageOf = (id: string): number => Date.now() - SnowflakeUtil.timestampFrom(id);

export const isoNow = (): string => new Date().toISOString();
