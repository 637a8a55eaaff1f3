import { AsyncLocalStorage } from 'node:async_hooks';
import type { Awaitable } from 'discord.js';
import { nextImmediate, sleep, withTimeout } from '../../basics/timers';

const LONGEST_UPDATE = 10_000;
/** How long a function that is out of time still has to return, once the last write that it had begun is saved. */
const GRACE = 1000;
const LONGEST_READ_IN_UPDATE = 1000;

const TOO_LONG = `The function given to store.update() took too long. Do slow work before or after the update.
  To change two keys together, give both to one update: store.update(scope, [from, to], ([a, b]) => …)`;
const OWN_KEY = `The function given to store.update() must not write to a key that it is updating. Return the new value instead.`;
const DROPPED =
  'Nothing was written, because the function of store.update() that asked for it failed or took too long.';

/** One call's place in the line of each of its keys. */
export interface Turn {
  addresses: string[];
  start?: () => void;
  /** The update whose function made this call. */
  caller?: Turn;
  /** The rest is about this turn's own function. */
  isRunning?: boolean;
  usesStore?: boolean;
  hasFailed?: boolean;
  /** Settles when the writes that it has begun have. */
  writes?: Promise<unknown>;
}

/** Makes the calls on each key take turns, without leaving an update's function to wait for itself. */
export class Turns {
  private readonly lines = new Map<string, Turn[]>();
  private readonly current = new AsyncLocalStorage<Turn>();
  private functions = 0;
  private callsFromFunctions = 0;

  /** Runs the job once it is first in the line of every one of its keys. */
  async write<Value>(addresses: string[], job: (turn: Turn) => Promise<Value>): Promise<Value> {
    const turn = { addresses, caller: this.caller() };
    const isOwn = (above: Turn) => above.isRunning && above.addresses.some((address) => addresses.includes(address));
    if (callersOf(turn).some(isOwn)) throw new Error(OWN_KEY);
    // A function may throw right after this call, and that takes a few steps to be known.
    return this.take(turn, turn.caller ? () => nextImmediate().then(() => job(turn)) : job);
  }

  /**
   * From an update's function, a read skips a line that is headed by a function that uses the store: that may be its
   * own, or one that waits for it. The time limit breaks the longer circles, such as those through another process.
   */
  async read<Value>(address: string, job: () => Promise<Value>): Promise<Value> {
    const turn = { addresses: [address], caller: this.caller() };
    if (!turn.caller) return this.take(turn, job);
    const first = this.lines.get(address)?.[0];
    if (first?.isRunning && first.usesStore) return job();
    return withTimeout<Value | Promise<Value>>(LONGEST_READ_IN_UPDATE, this.take(turn, job), job);
  }

  /** Whether an update's function may be waiting for this turn. */
  isNeeded(turn: Turn): boolean {
    return this.callsFromFunctions > 0 && [...this.heldUpBy([turn])].some(({ caller }) => caller?.isRunning);
  }

  async runFunction<Value>(turn: Turn, change: () => Awaitable<Value>): Promise<Value> {
    throwIfDropped(turn);
    this.functions++;
    turn.isRunning = true;
    const end = () => {
      turn.isRunning = false;
      // While it is on, it slows down every promise in the process.
      if (--this.functions === 0) this.current.disable();
    };
    let next: Awaitable<Value> | undefined;
    try {
      next = this.current.run(turn, change);
      if (!isPromise(next)) return next;
      // A function that is out of time goes on running, and is followed to its end so that its writes can be refused.
      const result = Promise.resolve(next).finally(end);
      return await withTimeout<Value | Promise<Value>>(LONGEST_UPDATE, result, () => timeUp(turn));
    } catch (error) {
      turn.hasFailed = true;
      throw error;
    } finally {
      if (!isPromise(next)) end();
    }
  }

  /** Begins a turn's write, unless the function that asked for it has failed meanwhile. */
  begin(turn: Turn, write: () => Promise<void>): Promise<void> {
    throwIfDropped(turn);
    const saved = write();
    for (const caller of callersOf(turn)) caller.writes = Promise.allSettled([caller.writes, saved]).then(() => {});
    return saved;
  }

  /** What a function leaves behind, such as a timer, is an ordinary caller. */
  private caller(): Turn | undefined {
    const turn = this.current.getStore();
    return turn?.isRunning ? Object.assign(turn, { usesStore: true }) : undefined;
  }

  private async take<Value>(turn: Turn, job: (turn: Turn) => Promise<Value>): Promise<Value> {
    // A function's call goes before those that wait for that function, as an update of both their keys would.
    const isBusy = turn.caller && turn.addresses.some((address) => this.lines.has(address));
    const later = isBusy ? this.heldUpBy(callersOf(turn).filter(({ isRunning }) => isRunning)) : undefined;
    for (const address of turn.addresses) {
      const line = this.lines.get(address) ?? [];
      const place = later ? line.findIndex((other) => other.start && later.has(other)) : -1;
      line.splice(place < 0 ? line.length : place, 0, turn);
      this.lines.set(address, line);
    }
    if (turn.caller) this.callsFromFunctions++;
    await new Promise<void>((start) => {
      turn.start = start;
      this.startIfFirst(turn);
    });
    try {
      return await job(turn);
    } finally {
      if (turn.caller) this.callsFromFunctions--;
      for (const address of turn.addresses) {
        const line = this.lines.get(address) as Turn[];
        line.shift();
        if (line.length === 0) this.lines.delete(address);
        else this.startIfFirst(line[0]);
      }
    }
  }

  private startIfFirst(turn: Turn): void {
    if (!turn.addresses.every((address) => this.lines.get(address)?.[0] === turn)) return;
    turn.start?.();
    turn.start = undefined;
  }

  /** These turns, those behind them in a line, those behind any of those in another line, and so on. */
  private heldUpBy(turns: Turn[]): Set<Turn> {
    const found = new Set(turns);
    /** For each line, how much of its front has not been taken yet. */
    const left = new Map<string, number>();
    for (const turn of found) {
      for (const address of turn.addresses) {
        const line = this.lines.get(address) ?? [];
        const end = left.get(address) ?? line.length;
        const place = end > 0 ? line.lastIndexOf(turn, end - 1) : -1;
        if (place < 0) continue;
        for (const behind of line.slice(place, end)) found.add(behind);
        left.set(address, place);
      }
    }
    return found;
  }
}

export const isPromise = (value: unknown): value is PromiseLike<unknown> => typeof Object(value).then === 'function';
const callersOf = ({ caller }: Turn): Turn[] => (caller ? [caller, ...callersOf(caller)] : []);

function throwIfDropped(turn: Turn): void {
  if (callersOf(turn).some(({ hasFailed }) => hasFailed)) throw new Error(DROPPED);
}

/**
 * When two functions wait for each other's keys, the first to run out of time frees the write that the second waits for.
 * If that has begun, the second must get to finish, or half of its change would stay.
 */
async function timeUp(turn: Turn): Promise<never> {
  turn.hasFailed = true;
  if (turn.writes) await turn.writes.then(() => sleep(GRACE));
  throw new Error(TOO_LONG);
}
