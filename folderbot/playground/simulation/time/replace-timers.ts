// Puts the playground's timers behind the globals, node:timers and node:timers/promises.
import { syncBuiltinESMExports } from 'node:module';
import timers from 'node:timers';
import promises from 'node:timers/promises';
import { promisify } from 'node:util';
import { MAX_TIMER_DELAY } from '../../../handler/basics/timers';
import { Task } from './task';
import { numbered, Timer } from './timers';

const node = { ...timers, promises: { ...promises } };
type Options = { signal?: AbortSignal; ref?: boolean };

export function replaceTimers(): void {
  const replacements = { setTimeout: timeout, setInterval: interval, clearTimeout: clear, clearInterval: clear };
  Object.assign(timeout, { [promisify.custom]: sleep });
  for (const home of [globalThis, timers]) Object.assign(home, replacements);
  Object.assign(promises, { setTimeout: sleep, setInterval: ticks });
  promises.scheduler.wait = (delay, options) => sleep(delay, undefined, options);
  syncBuiltinESMExports();
}

/** Whether a test has put fake timers in the place of these. */
export function timersAreFaked(): boolean {
  return setTimeout !== (timeout as unknown);
}

function timeout(callback: () => unknown, delay?: number, ...input: []): Timer | NodeJS.Timeout {
  const task = Task.current;
  if (!task || typeof callback !== 'function') return node.setTimeout(callback, delay, ...input);
  const [caller, above] = callersOfTimeout();
  // Node's `fetch` keeps one timer for the whole process, which no wait or restart may touch.
  if (caller?.getFileName()?.startsWith('node:internal/deps/')) return node.setTimeout(callback, delay, ...input);
  // This tells `await new Promise((done) => setTimeout(done, 5000))` from a timer that a command sets and leaves behind.
  const isSleep = above?.isConstructor() && above.getFunctionName() === 'Promise';
  return start(task, isSleep ? 'sleep' : 'timeout', delay, callback, input);
}

function interval(callback: () => unknown, delay?: number, ...input: []): Timer | NodeJS.Timeout {
  const task = Task.current;
  if (!task || typeof callback !== 'function') return node.setInterval(callback, delay, ...input);
  return start(task, 'interval', delay, callback, input);
}

function clear(timer?: Timer | NodeJS.Timeout | number | string): void {
  const known = typeof timer === 'object' ? timer : (numbered.get(Number(timer)) ?? timer);
  if (known instanceof Timer) known.close();
  else node.clearTimeout(known);
}

function start(task: Task, kind: Timer['kind'], given: unknown, callback: () => unknown, input: [] = []): Timer {
  const delay = Math.trunc(Number(given));
  if (delay > MAX_TIMER_DELAY) {
    process.emitWarning(`Node cannot wait ${delay} ms, so this timer runs at once.`, 'TimeoutOverflowWarning');
  }
  const timer: Timer = new Timer(task, kind, delay >= 1 && delay <= MAX_TIMER_DELAY ? delay : 1, () =>
    callback.apply(timer, input),
  );
  return timer;
}

function callersOfTimeout(): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const trace = { stack: [] as NodeJS.CallSite[] };
  Object.assign(Error, { prepareStackTrace: (_: Error, callers: unknown) => callers, stackTraceLimit: 2 });
  try {
    Error.captureStackTrace(trace, timeout);
    return trace.stack;
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

function sleep<Value>(delay?: number, value?: Value, options: Options = {}): Promise<Value | undefined> {
  const task = Task.current;
  const { signal, ref = true } = options;
  if (!task || signal?.aborted) return node.promises.setTimeout(delay, value, options);
  return new Promise((resolve) => {
    const timer = start(task, 'sleep', delay, () => {
      signal?.removeEventListener('abort', abort);
      resolve(value);
    });
    const abort = () => {
      timer.close();
      // Node's own function makes the AbortError.
      resolve(node.promises.setTimeout(delay, value, options));
    };
    signal?.addEventListener('abort', abort, { once: true });
    if (!ref) timer.unref();
  });
}

async function* ticks<Value>(delay?: number, value?: Value, options?: Options): AsyncGenerator<Value | undefined> {
  if (!Task.current) return yield* node.promises.setInterval(delay, value, options);
  while (true) yield await sleep(delay, value, options);
}
