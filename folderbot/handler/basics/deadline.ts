/** Node's own timers, taken before the playground's clock or a test's fake one can replace them. */
export const realTime = { setTimeout, clearTimeout, setImmediate };

/** Node runs a longer timer at once. This is just under 25 days. */
export const LONGEST_TIMER = 2 ** 31 - 1;

export const pause = (milliseconds: number) => new Promise((resume) => realTime.setTimeout(resume, milliseconds));
export const nextTurn = () => new Promise((resume) => realTime.setImmediate(resume));

/** Gives what the work gives. If that takes too long, gives (or throws) what `late` does instead. */
export async function within<Value>(
  milliseconds: number,
  work: Value | Promise<Value>,
  late: () => Value,
): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  const alarm = new Promise((ring) => {
    timer = realTime.setTimeout(ring, milliseconds);
  });
  try {
    return await Promise.race([work, alarm.then(late)]);
  } finally {
    realTime.clearTimeout(timer);
  }
}
