// Dev mode is on in the playground, in tests, and under `npm run dev` and `npm run check`. It enables the linter.
import { AsyncLocalStorage } from 'node:async_hooks';

/** Async context tracking costs more than the rest of the handler, so a live bot has none. */
let fileContext: AsyncLocalStorage<string> | undefined;

export function enableDevMode(): void {
  fileContext ??= new AsyncLocalStorage();
}

export function isDevMode(): boolean {
  return fileContext !== undefined;
}

/** Runs code from one of the author's files, so that its promises and timers can be traced back to that file. */
export function withCurrentFile<Value>(file: string, action: () => Value): Value {
  return fileContext ? fileContext.run(file, action) : action();
}

/** The author's file that started the running code. It is known only in dev mode. */
export function currentFile(): string | undefined {
  return fileContext?.getStore();
}
