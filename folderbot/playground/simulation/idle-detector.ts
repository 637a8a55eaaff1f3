// Idle detection: tells when the bot has done all that it can do for now, since no fixed delay suits every command.
//
// It guarantees that `settle()`:
// - waits while the simulated Discord is busy (a REST request is in flight, or an interaction can still be answered), and
//   while any tracked operation (a command, listener or job) is active;
// - resolves only after IDLE_CHECKS idle checks in a row, each in its own turn of the event loop, so that one operation
//   can hand over to the next;
// - does not wait for an operation that is blocked on a person (a prompt or a collector), or that is in a long sleep;
// - waits for one operation for MAX_WAIT of real time at most, then logs that and stops tracking it.
//
// A promise does not tell what it is waiting for, so `isActive` infers that from the operation's async context: its
// pending sleeps, and the I/O that the process has opened since it last woke. notes/simulation.md has the known misses.

import type { EventEmitter } from 'node:events';
import { fieldsOf } from '../../handler/basics/rules';
import { nextImmediate, sleep } from '../../handler/basics/timers';
import type { Bot } from '../../handler/bot/bot';
import { promptsOf } from '../../handler/features/arguments/conversation';
import { AsyncContext, countActiveIo } from './time/async-context';
import { timersAreMocked } from './time/install-timers';

const IDLE_CHECKS = 4;
const MAX_WAIT = 30_000;
/** A sleep up to this long is waited out, until the sleeps of one async context add up to MAX_TOTAL_SLEEP. */
export const MAX_SHORT_SLEEP = 5000;
const MAX_TOTAL_SLEEP = 15_000;
/** How long an operation that seems asleep still counts as active. A test's mock timers hide its sleeps, so it then gets longer. */
const GRACE_PERIOD = 50;
const GRACE_PERIOD_IF_MOCKED = 1000;

interface Operation {
  context: AsyncContext;
  /** The ID of the message or interaction that it handles. */
  subjectId?: unknown;
  /** A collector's listeners return no promise to track, so only their sleeps and I/O show that they are active. */
  isCollectorEvent?: boolean;
  /** When the current `settle()` first found it active, in real time. */
  waitingSince?: number;
}

const isCollectorListener = ({ name }: { name: string }) => name.endsWith('handleCollect');
const idOf = (subject: unknown) => fieldsOf(subject).id;

export class IdleDetector {
  private readonly operations = new Set<Operation>();
  /** The listener of each open discord.js collector, with the ID of the newest async context when it was added. */
  private readonly collectors = new Map<object, number>();

  constructor(
    private readonly bot: () => Bot,
    private readonly isDiscordBusy: () => boolean,
  ) {}

  /** Starts to watch a new bot instance, and forgets the previous one. */
  attach(bot: EventEmitter): void {
    this.operations.clear();
    this.collectors.clear();
    bot.on('newListener', (_, listener: () => void) => {
      if (isCollectorListener(listener)) this.collectors.set(listener, AsyncContext.lastId);
    });
    bot.on('removeListener', (_, listener: () => void) => this.collectors.delete(listener));
  }

  /** Tracks a promise of the current async context until it settles. */
  track(promise: Promise<unknown>, subject?: unknown): Promise<unknown> {
    const operation = { context: AsyncContext.current ?? new AsyncContext({}), subjectId: idOf(subject) };
    this.operations.add(operation);
    return promise.finally(() => this.operations.delete(operation));
  }

  /** Tracks an event that is about to be emitted, if a collector is among its listeners. */
  trackEvent(context: AsyncContext, listeners: { name: string }[]): void {
    if (listeners.some(isCollectorListener)) this.operations.add({ context, isCollectorEvent: true });
  }

  /** Resolves once the bot is idle, waiting for a person, or in a long sleep. */
  async settle(): Promise<void> {
    for (let idleChecks = 0; idleChecks < IDLE_CHECKS; idleChecks = this.isBusy() ? 0 : idleChecks + 1) {
      await (idleChecks === 0 ? sleep(1) : nextImmediate());
    }
    this.onIdle();
  }

  /** One check, for use while the virtual clock advances. No sleep counts as busy, since the clock will fire it. */
  isBusyWhileAdvancing(): boolean {
    if (this.isBusy(true)) return true;
    this.onIdle();
    return false;
  }

  /** The state of the operation that handles a message or an interaction, or undefined if none is unfinished. */
  stateOf(id: string): 'asleep' | 'waiting' | undefined {
    const operation = [...this.operations].find(({ subjectId }) => subjectId === id);
    return operation && (sleepsOf(operation.context).length > 0 ? 'asleep' : 'waiting');
  }

  private isBusy(isAdvancing = false): boolean {
    if (this.isDiscordBusy()) return true;
    if (this.operations.size === 0) return false;
    const prompts = [...promptsOf(this.bot()).values()].filter(({ waiting }) => waiting);
    const promptedIds = new Set(prompts.map(({ call }) => idOf(call.message)));
    const newestCollector = [...this.collectors.values()].at(-1) ?? -1;
    const activeIo = countActiveIo();

    const active = [...this.operations].filter((operation) => {
      const { subjectId, context, isCollectorEvent } = operation;
      // Either its prompt is open, or a collector that was opened since it began is still open.
      const isBlockedOnPerson = (subjectId && promptedIds.has(subjectId)) || context.id <= newestCollector;
      return (isCollectorEvent || !isBlockedOnPerson) && isActive(operation, activeIo, isAdvancing);
    });
    for (const operation of active) {
      operation.waitingSince ??= performance.now();
      if (performance.now() - operation.waitingSince < MAX_WAIT) continue;
      this.operations.delete(operation);
      this.bot().log(`Stopped waiting for a command after ${MAX_WAIT / 1000} seconds.`);
    }
    return active.length > 0;
  }

  private onIdle(): void {
    for (const operation of this.operations) {
      operation.waitingSince = undefined;
      if (operation.isCollectorEvent) this.operations.delete(operation);
      // I/O that opens from now on cannot belong to a context that is asleep.
      if (sleepsOf(operation.context).length > 0) operation.context.ioBaseline = Infinity;
    }
  }
}

/** Leaves out unref'd timers, such as the timeouts of prompts and collectors. */
const sleepsOf = ({ sleeps }: AsyncContext) => [...sleeps].filter((timer) => timer.hasRef());

function isActive({ context, isCollectorEvent }: Operation, activeIo: number, isAdvancing: boolean): boolean {
  const sleeps = sleepsOf(context);
  const isMocked = timersAreMocked();
  if (sleeps.length === 0 && !isCollectorEvent && !isMocked) return true;
  // What looks like a long sleep may be the timeout of a request.
  if (activeIo > context.ioBaseline) return true;
  if (isAdvancing) return false;
  if (sleeps.some(({ delay }) => delay <= MAX_SHORT_SLEEP && context.totalSleep + delay <= MAX_TOTAL_SLEEP))
    return true;
  return !isCollectorEvent && performance.now() - context.wokeAt < (isMocked ? GRACE_PERIOD_IF_MOCKED : GRACE_PERIOD);
}
