/**
 * Creates a feature's state on first use, once for each bot. It outlasts a reload, and two bots in one test share
 * nothing.
 * @example const locksOf = perBot(() => new Set<string>());
 */
export function perBot<State>(create: () => State): (bot: object) => State {
  const states = new WeakMap<object, State>();
  return (bot) => {
    if (!states.has(bot)) states.set(bot, create());
    return states.get(bot) as State;
  };
}
