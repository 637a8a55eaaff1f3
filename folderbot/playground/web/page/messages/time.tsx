import { useEffect, useState } from 'preact/hooks';
import { now } from '../connection';

/** By the letter in `<t:1700000000:f>`. */
const STYLES: Record<string, Intl.DateTimeFormatOptions> = {
  t: { timeStyle: 'short' },
  T: { timeStyle: 'medium' },
  d: { day: '2-digit', month: '2-digit', year: 'numeric' },
  D: { dateStyle: 'long' },
  f: { dateStyle: 'long', timeStyle: 'short' },
  F: { dateStyle: 'full', timeStyle: 'short' },
  s: { dateStyle: 'short', timeStyle: 'short' },
  S: { dateStyle: 'short', timeStyle: 'medium' },
};
const FORMATS = new Map(Object.entries(STYLES).map(([key, style]) => [key, new Intl.DateTimeFormat(undefined, style)]));
const SECONDS_IN = { year: 31_536_000, month: 2_592_000, day: 86_400, hour: 3600, minute: 60, second: 1 };

export function formatTime(time: number, style: string): string {
  return Number.isNaN(new Date(time).getTime()) ? 'Invalid date' : (FORMATS.get(style)?.format(time) ?? '');
}

/** The time of day for today, and the date too for any other. */
export function formatMoment(time: number): string {
  return formatTime(time, formatTime(time, 'd') === formatTime(now(), 'd') ? 't' : 's');
}

/** Returns the simulated time, and re-renders each second. */
export function useNow(): number {
  const [, redraw] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => redraw((count) => count + 1), 1000);
    return () => clearInterval(timer);
  }, []);
  return now();
}

export function Timestamp({ time, style = 'f' }: { time: number; style?: string }) {
  return (
    <time class="timestamp" title={formatTime(time, 'F')}>
      {style === 'R' ? <Relative time={time} /> : formatTime(time, style)}
    </time>
  );
}

export function Relative({ time }: { time: number }) {
  const seconds = (time - useNow()) / 1000;
  // A day from now is "in 1 day" a moment later too, not "in 24 hours".
  const [unit, size] = Object.entries(SECONDS_IN).find(([, size]) => Math.abs(seconds) >= size * 0.98) ?? ['second', 1];
  return <>{new Intl.RelativeTimeFormat().format(Math.round(seconds / size), unit as keyof typeof SECONDS_IN)}</>;
}
