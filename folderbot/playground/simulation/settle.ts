// Tells when the bot has done all that it can do for now: no fixed wait would suit every command.
import type { EventEmitter } from 'node:events';
import { nextImmediate, sleep } from '../../handler/basics/timers';
import type { Bot } from '../../handler/bot/bot';
import { promptsOf } from '../../handler/features/arguments/conversation';
import { timersAreFaked } from './time/replace-timers';
import { Task, transfers } from './time/task';

/** The most that any work is waited for. */
const PATIENCE = 30_000;
/** A sleep is waited out if it is no longer than this, until the sleeps of one command add up to the second figure. */
export const BRIEF = 5000;
const BRIEF_IN_ALL = 15_000;
/** How long work that seems asleep gets to show that it is not. Fake timers hide its sleeps, so then it gets longer. */
const GRACE = 50;
const GRACE_IF_FAKED = 1000;

interface Work {
  task: Task;
  /** The ID of the message or interaction that it is about. */
  about?: string;
  /** A collector's listeners give no promise, so their work shows only in its sleeps and transfers. */
  unseen?: boolean;
  waitedSince?: number;
}

const isCollector = ({ name }: { name: string }) => name.endsWith('handleCollect');

export class Settler {
  private readonly work = new Set<Work>();
  /** The listeners of discord.js's open collectors, with the turn in which each began. */
  private readonly collectors = new Map<object, number>();

  /** `isWaitedFor` tells whether Discord's side has something unfinished. */
  constructor(
    private readonly bot: () => Bot,
    private readonly isWaitedFor: () => boolean,
  ) {}

  /** Forgets the work of any bot before this one. */
  follow(bot: EventEmitter): void {
    this.work.clear();
    this.collectors.clear();
    bot.on(
      'newListener',
      (_, listener: () => void) => isCollector(listener) && this.collectors.set(listener, Task.turn),
    );
    bot.on('removeListener', (_, listener: () => void) => this.collectors.delete(listener));
  }

  /** Takes in something that the current task has started. */
  add(promise: Promise<unknown>, subject?: unknown): Promise<unknown> {
    const work = { task: Task.current ?? new Task({}), about: Object(subject).id };
    this.work.add(work);
    return promise.finally(() => this.work.delete(work));
  }

  /** Takes in an event that is about to go to these listeners. */
  hear(task: Task, listeners: { name: string }[]): void {
    if (listeners.some(isCollector)) this.work.add({ task, unseen: true });
  }

  /** Resolves once the bot is idle, waiting for a person, or in a long sleep. */
  async settle(): Promise<void> {
    for (let calm = 0; calm < 4; calm = this.isBusy() ? 0 : calm + 1) {
      await (calm === 0 ? sleep(1) : nextImmediate());
    }
    this.rest();
  }

  /** As settling, for one moment of skipped time, in which no sleep is waited for. */
  isBusyAtThisTime(): boolean {
    if (this.isBusy(true)) return true;
    this.rest();
    return false;
  }

  /** How any unfinished work on a message or an interaction stands. */
  stateOf(id: string): 'asleep' | 'waiting' | undefined {
    const work = [...this.work].find(({ about }) => about === id);
    return work && (sleepsOf(work.task).length > 0 ? 'asleep' : 'waiting');
  }

  private isBusy(skipping = false): boolean {
    if (this.isWaitedFor()) return true;
    if (this.work.size === 0) return false;
    const prompts = [...promptsOf(this.bot()).values()].filter(({ waiting }) => waiting);
    const prompted = new Set(prompts.map(({ call }) => Object(call.message).id));
    const newestCollector = [...this.collectors.values()].at(-1) ?? -1;
    const transfersNow = transfers();

    const busy = [...this.work].filter((work) => {
      // Work waits for a person if its prompt is open, or if a collector has started since it did.
      const waitsForPerson = (work.about && prompted.has(work.about)) || work.task.turn <= newestCollector;
      return (work.unseen || !waitsForPerson) && isActive(work, transfersNow, skipping);
    });
    for (const work of busy) {
      work.waitedSince ??= performance.now();
      if (performance.now() - work.waitedSince < PATIENCE) continue;
      this.work.delete(work);
      this.bot().log(`Stopped waiting for a command after ${PATIENCE / 1000} seconds.`);
    }
    return busy.length > 0;
  }

  private rest(): void {
    for (const work of this.work) {
      work.waitedSince = undefined;
      if (work.unseen) this.work.delete(work);
      // A connection that opens from now on is not the doing of someone who sleeps.
      if (sleepsOf(work.task).length > 0) work.task.transfersBefore = Infinity;
    }
  }
}

/** The timers of prompts and collectors are unreferenced, and are not sleeps. */
const sleepsOf = ({ sleeps }: Task) => [...sleeps].filter((sleep) => sleep.hasRef());

function isActive({ task, unseen }: Work, transfersNow: number, skipping: boolean): boolean {
  const sleeps = sleepsOf(task);
  const faked = timersAreFaked();
  if (sleeps.length === 0 && !unseen && !faked) return true;
  // What looks like a long sleep may be the time-out of a request.
  if (transfersNow > task.transfersBefore) return true;
  if (skipping) return false;
  if (sleeps.some(({ delay }) => delay <= BRIEF && task.slept + delay <= BRIEF_IN_ALL)) return true;
  return !unseen && performance.now() - task.awakeSince < (faked ? GRACE_IF_FAKED : GRACE);
}
