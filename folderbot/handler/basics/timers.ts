/** Node's own timers, taken before the playground's clock or a test's fake one can replace them. */
export const realTimers = { setTimeout, clearTimeout, setImmediate };

/** Node runs a longer timer at once. This is just under 25 days. */
export const MAX_TIMER_DELAY = 2 ** 31 - 1;

export const sleep = (milliseconds: number) => new Promise((resume) => realTimers.setTimeout(resume, milliseconds));
export const nextImmediate = () => new Promise((resume) => realTimers.setImmediate(resume));

/** Gives what the work gives. If that takes too long, gives (or throws) what `late` does instead. */
export async function withTimeout<Value>(
  milliseconds: number,
  work: Value | Promise<Value>,
  late: () => Value,
): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  const alarm = new Promise((ring) => {
    timer = realTimers.setTimeout(ring, milliseconds);
  });
  try {
    return await Promise.race([work, alarm.then(late)]);
  } finally {
    realTimers.clearTimeout(timer);
  }
}
