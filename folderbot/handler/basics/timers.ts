/** Node's own timers, taken before the playground's clock or a test's fake one can replace them. */
export const realTimers = { setTimeout, clearTimeout, setImmediate };

/** Node runs a longer timer at once. This is just under 25 days. */
export const MAX_TIMER_DELAY = 2 ** 31 - 1;

export const sleep = (milliseconds: number) => new Promise((resolve) => realTimers.setTimeout(resolve, milliseconds));
export const nextImmediate = () => new Promise((resolve) => realTimers.setImmediate(resolve));

/** Settles as the promise does. If that takes too long, returns (or throws) what `onTimeout` does instead. */
export async function withTimeout<Value>(
  milliseconds: number,
  promise: Value | Promise<Value>,
  onTimeout: () => Value,
): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise((resolve) => {
    timer = realTimers.setTimeout(resolve, milliseconds);
  });
  try {
    return await Promise.race([promise, timeout.then(onTimeout)]);
  } finally {
    realTimers.clearTimeout(timer);
  }
}
