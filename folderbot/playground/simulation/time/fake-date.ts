// The virtual time of the whole process, and the `Date` that shows it.
//
// Virtual time is real time plus an offset, which holds all that has been skipped. Freezing and unfreezing never set it back.

const realNow = Date.now;
let offset = 0;
/** Set while the clock advances. Time then moves only in steps, so that a day of ticks is the same on any machine. */
let frozenAt: number | undefined;
/** The sum of those steps. */
let totalStepped = 0;
const installed = new Set<DateConstructor>();

export function now(): number {
  return frozenAt ?? realNow() + offset;
}

/** Steps forward to `time`, if that is later than now, and freezes the clock there. */
export function freezeAt(time: number): void {
  const step = Math.max(0, time - now());
  frozenAt = now() + step;
  totalStepped += step;
}

/** Lets the clock run at real speed again, from where it is. */
export function unfreeze(): void {
  offset = now() - realNow();
  frozenAt = undefined;
}

/** Makes the global `Date` show virtual time. If a test has mocked `Date` since, wraps the mock to take the same steps. */
export function installFakeDate(): void {
  if (installed.has(Date)) return;
  const isMocked = installed.size > 0;
  const [baseNow, steppedBefore] = [Date.now, totalStepped];
  const read = isMocked ? () => baseNow() + totalStepped - steppedBefore : now;
  const FakeDate = new Proxy(Date, {
    construct: (target, args, newTarget) => Reflect.construct(target, args.length > 0 ? args : [read()], newTarget),
    apply: (target) => new target(read()).toString(),
  });
  FakeDate.now = read;
  if (!isMocked) FakeDate.prototype.constructor = FakeDate;
  installed.add(FakeDate);
  globalThis.Date = FakeDate;
}
