// The one clock of the process. Loading this file puts it in place: a test's fake timers then go on top, and come off again.

import { Queue } from '../../../handler/basics/queue';
import { nextImmediate, sleep } from '../../../handler/basics/timers';
import { now, replaceDate, resume, stopAt } from './date';
import { replaceTimers } from './replace-timers';
import type { OnWork, Timer, TimerGroup } from './timers';

/** For how long the clock stands still while the work of one timer goes on. */
const STANDSTILL = 250;
const skips = new Queue();

replaceDate();
replaceTimers();

interface Watcher {
  isBusy(): boolean;
  onWork: OnWork;
}

/**
 * Lets that much time pass at once. Each timer of these groups fires at its own time, once the work that the one before
 * set off is done.
 */
export function skip(milliseconds: number, groups: TimerGroup[], { isBusy, onWork }: Watcher): Promise<void> {
  const hold = (held: boolean) => {
    if (held) stopAt(now());
    else resume();
    for (const group of groups) group.hold(held);
  };
  const finishWork = async () => {
    const started = performance.now();
    await nextImmediate();
    for (let turns = 0; isBusy(); turns++) {
      // Slow work may depend on timers of its own, such as a time-out.
      if (groups[0].held && performance.now() - started > STANDSTILL) hold(false);
      await (turns < 100 ? nextImmediate() : sleep(1));
    }
    if (!groups[0].held) hold(true);
  };

  return skips.add(async () => {
    replaceDate();
    hold(true);
    const end = now() + milliseconds;
    try {
      for (let timer = nextOf(groups); timer && timer.due <= end; timer = nextOf(groups)) {
        stopAt(timer.due);
        timer.fire(onWork);
        await finishWork();
      }
      stopAt(end);
    } finally {
      hold(false);
    }
  });
}

function nextOf(groups: TimerGroup[]): Timer | undefined {
  let next: Timer | undefined;
  for (const { waiting } of groups) {
    const timer = waiting.at(-1);
    if (timer && (!next || timer.isBefore(next))) next = timer;
  }
  return next;
}
