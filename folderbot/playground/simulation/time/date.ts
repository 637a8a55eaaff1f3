// The time of day, for the whole process: the real time, plus all that has been skipped.

const realNow = Date.now;
let skipped = 0;
/** While time is being skipped, it moves only in steps, so that a day of ticks comes out the same on any machine. */
let stoppedAt: number | undefined;
/** The sum of those steps. */
let stepped = 0;
const replacements = new Set<DateConstructor>();

export function now(): number {
  return stoppedAt ?? realNow() + skipped;
}

/** Moves on to that time, and stays there. It never goes back. */
export function stopAt(time: number): void {
  const step = Math.max(0, time - now());
  stoppedAt = now() + step;
  stepped += step;
}

export function resume(): void {
  skipped = now() - realNow();
  stoppedAt = undefined;
}

/** Makes `Date` tell this time. Where a test has since put a fake one in its place, that one takes the same steps. */
export function replaceDate(): void {
  if (replacements.has(Date)) return;
  const isFake = replacements.size > 0;
  const [theirs, before] = [Date.now, stepped];
  const read = isFake ? () => theirs() + stepped - before : now;
  const replacement = new Proxy(Date, {
    construct: (target, parts, kind) => Reflect.construct(target, parts.length > 0 ? parts : [read()], kind),
    apply: (target) => new target(read()).toString(),
  });
  replacement.now = read;
  if (!isFake) replacement.prototype.constructor = replacement;
  replacements.add(replacement);
  globalThis.Date = replacement;
}
