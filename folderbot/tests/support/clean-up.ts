const stepsOf = new WeakMap();

/**
 * Like `t.after`, but the last step goes first. So a process has ended before the folder that it ran in is removed,
 * which Windows insists on.
 */
export function cleanUp(t, step) {
  if (!stepsOf.has(t)) {
    stepsOf.set(t, []);
    t.after(async () => {
      for (const each of stepsOf.get(t)) await each();
    });
  }
  stepsOf.get(t).unshift(step);
}
