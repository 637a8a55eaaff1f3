/** For an action that may fail without harm: returns its result, or undefined if it throws. */
export function tryOrUndefined<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
