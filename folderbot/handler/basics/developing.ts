// In the playground and under `npm run dev`, the bot looks harder for an author's mistakes.
import { AsyncLocalStorage } from 'node:async_hooks';

/** It follows work through every await and timer. That costs more than the rest of the handler, so a live bot has none. */
let files: AsyncLocalStorage<string> | undefined;

export function startDeveloping(): void {
  files ??= new AsyncLocalStorage();
}

export function isDeveloping(): boolean {
  return files !== undefined;
}

/** Runs code from one of the author's files, so that what it leaves behind can be traced to there. */
export function inFile<Value>(file: string, work: () => Value): Value {
  return files ? files.run(file, work) : work();
}

/** The author's file that started what is running now, if that is known. */
export function currentFile(): string | undefined {
  return files?.getStore();
}
