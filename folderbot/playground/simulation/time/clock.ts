// The virtual clock, of which the process has one. `advance()` guarantees:
// - Calls run one at a time, and the clock never goes back.
// - Timers fire in the order of their due times, and on a tie in the order in which they were set. That includes timers
//   that are set on the way. Other groups stay on their real timers.
// - The clock is frozen at a timer's due time until the work that it started is idle, and only then does the next fire.
// - The exception is work that takes over MAX_FREEZE: clock and timers then run at real speed until it is idle.
//
// Importing this file installs the fake `Date` and timers, so that a test's mock timers go on top and come off cleanly.
import { Queue } from '../../../handler/basics/queue';
import { nextImmediate, sleep } from '../../../handler/basics/timers';
import { freezeAt, installFakeDate, now, unfreeze } from './fake-date';
import type { FakeTimer, OnPromise, TimerGroup } from './fake-timers';
import { installFakeTimers } from './install-timers';

/** The longest that the clock stays frozen for the work of one timer, in real milliseconds. */
const MAX_FREEZE = 250;
const queue = new Queue();

installFakeDate();
installFakeTimers();

interface IdleHooks {
  /** Whether the work that a timer started is still going on. */
  isBusy(): boolean;
  onPromise: OnPromise;
}

/** Moves the clock forward at once, and fires the timers of these groups that fall due on the way. */
export function advance(milliseconds: number, groups: TimerGroup[], { isBusy, onPromise }: IdleHooks): Promise<void> {
  const setPaused = (paused: boolean) => {
    if (paused) freezeAt(now());
    else unfreeze();
    for (const group of groups) group.setPaused(paused);
  };
  const untilIdle = async () => {
    const started = performance.now();
    await nextImmediate();
    for (let polls = 0; isBusy(); polls++) {
      // Slow work may depend on timers of its own, such as a timeout.
      if (groups[0].paused && performance.now() - started > MAX_FREEZE) setPaused(false);
      await (polls < 100 ? nextImmediate() : sleep(1));
    }
    if (!groups[0].paused) setPaused(true);
  };

  return queue.add(async () => {
    installFakeDate();
    setPaused(true);
    const end = now() + milliseconds;
    try {
      for (let timer = nextTimer(groups); timer && timer.dueAt <= end; timer = nextTimer(groups)) {
        freezeAt(timer.dueAt);
        timer.fire(onPromise);
        await untilIdle();
      }
      freezeAt(end);
    } finally {
      setPaused(false);
    }
  });
}

function nextTimer(groups: TimerGroup[]): FakeTimer | undefined {
  let next: FakeTimer | undefined;
  for (const { pending } of groups) {
    const timer = pending.at(-1);
    if (timer && (!next || timer.isBefore(next))) next = timer;
  }
  return next;
}
