/** Node's own timers, taken before the playground's clock or a test's fake one can replace them. */
export const realTime = { setTimeout, clearTimeout, setImmediate };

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
