// Patches the timer functions of the globals, node:timers and node:timers/promises.
//
// Inside an async context (async-context.ts) they create fake timers. Outside one, and for Node's own `fetch`, they call
// Node's functions. `clearTimeout` and `clearInterval` accept both kinds anywhere.
import { syncBuiltinESMExports } from 'node:module';
import timers from 'node:timers';
import promises from 'node:timers/promises';
import { promisify } from 'node:util';
import { MAX_TIMER_DELAY } from '../../../handler/basics/timers';
import { AsyncContext } from './async-context';
import { FakeTimer, timersById } from './fake-timers';

const original = { ...timers, promises: { ...promises } };
type Options = { signal?: AbortSignal; ref?: boolean };

export function installFakeTimers(): void {
  const replacements = {
    setTimeout: fakeSetTimeout,
    setInterval: fakeSetInterval,
    clearTimeout: fakeClearTimer,
    clearInterval: fakeClearTimer,
  };
  Object.assign(fakeSetTimeout, { [promisify.custom]: fakeSleep });
  for (const target of [globalThis, timers]) Object.assign(target, replacements);
  Object.assign(promises, { setTimeout: fakeSleep, setInterval: fakeIntervalIterator });
  promises.scheduler.wait = (delay, options) => fakeSleep(delay, undefined, options);
  syncBuiltinESMExports();
}

/** Whether a test has replaced the global `setTimeout` in turn, as `mock.timers` does. */
export function timersAreMocked(): boolean {
  return setTimeout !== (fakeSetTimeout as unknown);
}

function fakeSetTimeout(callback: () => unknown, delay?: number, ...args: []): FakeTimer | NodeJS.Timeout {
  const context = AsyncContext.current;
  if (!context || typeof callback !== 'function') return original.setTimeout(callback, delay, ...args);
  const [caller, callerOfCaller] = captureCallers();
  // Node's `fetch` keeps one timer for the whole process, which must not be fired early, or cancelled by a restart.
  if (caller?.getFileName()?.startsWith('node:internal/deps/')) return original.setTimeout(callback, delay, ...args);
  // A call straight from a Promise executor is a sleep, as in `await new Promise((done) => setTimeout(done, 5000))`.
  // Any other is a timer that the command does not await.
  const isSleep = callerOfCaller?.isConstructor() && callerOfCaller.getFunctionName() === 'Promise';
  return createTimer(context, isSleep ? 'sleep' : 'timeout', delay, callback, args);
}

function fakeSetInterval(callback: () => unknown, delay?: number, ...args: []): FakeTimer | NodeJS.Timeout {
  const context = AsyncContext.current;
  if (!context || typeof callback !== 'function') return original.setInterval(callback, delay, ...args);
  return createTimer(context, 'interval', delay, callback, args);
}

function fakeClearTimer(timer?: FakeTimer | NodeJS.Timeout | number | string): void {
  const resolved = typeof timer === 'object' ? timer : (timersById.get(Number(timer)) ?? timer);
  if (resolved instanceof FakeTimer) resolved.close();
  else original.clearTimeout(resolved);
}

function createTimer(
  context: AsyncContext,
  kind: FakeTimer['kind'],
  requestedDelay: unknown,
  callback: () => unknown,
  args: [] = [],
): FakeTimer {
  const delay = Math.trunc(Number(requestedDelay));
  if (delay > MAX_TIMER_DELAY) {
    process.emitWarning(`Node cannot wait ${delay} ms, so this timer runs at once.`, 'TimeoutOverflowWarning');
  }
  const timer: FakeTimer = new FakeTimer(context, kind, delay >= 1 && delay <= MAX_TIMER_DELAY ? delay : 1, () =>
    callback.apply(timer, args),
  );
  return timer;
}

/** The two stack frames above `fakeSetTimeout`. */
function captureCallers(): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const trace = { stack: [] as NodeJS.CallSite[] };
  Object.assign(Error, { prepareStackTrace: (_: Error, callers: unknown) => callers, stackTraceLimit: 2 });
  try {
    Error.captureStackTrace(trace, fakeSetTimeout);
    return trace.stack;
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

function fakeSleep<Value>(delay?: number, value?: Value, options: Options = {}): Promise<Value | undefined> {
  const context = AsyncContext.current;
  const { signal, ref = true } = options;
  if (!context || signal?.aborted) return original.promises.setTimeout(delay, value, options);
  return new Promise((resolve) => {
    const timer = createTimer(context, 'sleep', delay, () => {
      signal?.removeEventListener('abort', abort);
      resolve(value);
    });
    const abort = () => {
      timer.close();
      // Node's own function makes the AbortError.
      resolve(original.promises.setTimeout(delay, value, options));
    };
    signal?.addEventListener('abort', abort, { once: true });
    if (!ref) timer.unref();
  });
}

async function* fakeIntervalIterator<Value>(
  delay?: number,
  value?: Value,
  options?: Options,
): AsyncGenerator<Value | undefined> {
  if (!AsyncContext.current) return yield* original.promises.setInterval(delay, value, options);
  while (true) yield await fakeSleep(delay, value, options);
}
