// A request causes an event, whose listener makes another request, and so on. This tells when that has no end.
import { AsyncLocalStorage } from 'node:async_hooks';

/** However many requests a command makes, they are all one deep. */
const DEEPEST = 20;
/** A chain that doubles at each step would fill the memory before it got that deep, so its deep part is counted too. */
const DEEP = 4;
const MOST_DEEP = 50;
/** What comes this long after its cause is a schedule, such as a message that is posted again each hour. */
const PAUSE = 60_000;

interface Link {
  depth: number;
  time: number;
  /** The event whose listener is running, or else made this request. */
  event?: string;
  /** Shared by all that follows from one first request. */
  tally: { deep: number };
}

const current = new AsyncLocalStorage<Link>();

/** Makes one of the bot's requests, as the next link of the chain that led to it. */
export function asNextLink<Value>(request: () => Value): Value {
  const [last, time] = [current.getStore(), Date.now()];
  const { depth, tally } = last && time - last.time < PAUSE ? last : { depth: 0, tally: { deep: 0 } };
  if (depth + 1 >= DEEP) tally.deep++;
  return current.run({ depth: depth + 1, time, tally, event: last?.event }, request);
}

/** Passes an event to its listeners, as part of the chain that caused it. */
export function withEvent<Value>(event: string, emit: () => Value): Value {
  const link = current.getStore();
  return link ? current.run({ ...link, event }, emit) : emit();
}

/** If the present chain must be stopped, the event that keeps it going. */
export function endlessEvent(): string | undefined {
  const link = current.getStore();
  return link && (link.depth > DEEPEST || link.tally.deep > MOST_DEEP) ? link.event : undefined;
}
