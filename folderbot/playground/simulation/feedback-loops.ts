// Detects feedback loops: a request causes an event, whose listener makes another request, and so on without end.
// The chain of causes is carried in AsyncLocalStorage.
import { AsyncLocalStorage } from 'node:async_hooks';

/** The requests that a command makes itself all have depth 1, however many they are. */
const MAX_DEPTH = 20;
/** A chain that doubles at each step would fill the memory before MAX_DEPTH, so its requests from this depth on are counted too. */
const COUNTED_DEPTH = 4;
const MAX_DEEP_REQUESTS = 50;
/** A request this long after its cause starts a new chain: it is a schedule, such as a message that is reposted each hour. */
const CHAIN_TIMEOUT = 60_000;

interface ChainLink {
  depth: number;
  time: number;
  /** The event whose listener is running, or whose listener made this request. */
  event?: string;
  /** Shared by every link of the chain. */
  counter: { deepRequests: number };
}

const storage = new AsyncLocalStorage<ChainLink>();

/** Runs one of the bot's REST requests as the next link of the current chain. */
export function traceRequest<Value>(request: () => Value): Value {
  const [previous, time] = [storage.getStore(), Date.now()];
  const { depth, counter } =
    previous && time - previous.time < CHAIN_TIMEOUT ? previous : { depth: 0, counter: { deepRequests: 0 } };
  if (depth + 1 >= COUNTED_DEPTH) counter.deepRequests++;
  return storage.run({ depth: depth + 1, time, counter, event: previous?.event }, request);
}

/** Emits an event as part of the chain that caused it. */
export function traceEvent<Value>(event: string, emit: () => Value): Value {
  const link = storage.getStore();
  return link ? storage.run({ ...link, event }, emit) : emit();
}

/** Returns the event that keeps the current chain going, if the chain has passed a limit. */
export function loopingEvent(): string | undefined {
  const link = storage.getStore();
  return link && (link.depth > MAX_DEPTH || link.counter.deepRequests > MAX_DEEP_REQUESTS) ? link.event : undefined;
}
