import { parseDuration } from '../../handler/features/arguments/parsers';
import { InputError } from '../discord/input-error';

/** Accepts a number of milliseconds, or text such as `1h30m`, which is parsed as by the `duration` argument type. */
export function toMilliseconds(duration: string | number): number {
  const milliseconds = typeof duration === 'string' ? parseDuration(duration.trim()) : duration;
  if (typeof milliseconds !== 'number' || !(milliseconds >= 0)) {
    throw new InputError(`"${duration}" is no length of time. Write it like 30s, 5m, 1h30m or 2d.`);
  }
  if (milliseconds > 3650 * 86_400_000) throw new InputError('Wait for 3650d at most.');
  return Math.round(milliseconds);
}
