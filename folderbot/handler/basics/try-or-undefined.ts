/** Gives what the action gives, or undefined if it throws. For what may fail without harm. */
export function tryOrUndefined<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
