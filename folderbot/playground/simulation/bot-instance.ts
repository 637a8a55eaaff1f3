// A bot instance: the real Bot, instrumented for the simulation. It guarantees:
// - Each event is emitted in a new async context, so the timers that follow from it are fake timers of this instance.
// - The idle detector tracks everything that goes through `bot.inFlight`, and each event that goes to a collector.
// - An event of a feedback loop reaches no listener, and gets a development note.
// - After `destroy()`, none of its timers fires, and it logs nothing and is not waited for, though its promises may run on.
import { currentFile, withCurrentFile } from '../../handler/basics/dev-mode';
import { formatLogEntry } from '../../handler/basics/log';
import { enableLanguageContext } from '../../handler/basics/messages';
import type { Report } from '../../handler/basics/report';
import { Bot, type BotOptions } from '../../handler/bot/bot';
import { note } from '../../handler/diagnostics/notes';
import { closePrompts } from '../../handler/features/arguments/conversation';
import { isUnsimulated } from '../discord/api-errors';
import { noteHttpsDownloads } from './downloads';
import { loopingEvent, traceEvent } from './feedback-loops';
import type { IdleDetector } from './idle-detector';
import { notePastedIds } from './pasted-ids';
import type { Pitfalls } from './pitfalls';
import { AsyncContext } from './time/async-context';
import { TimerGroup } from './time/fake-timers';

/** Receives the bot's log. `failed` marks an entry about a thrown error or a failed reload. */
export type Print = (entry: string, failed: boolean) => void;

/** One bot, from a start to the next restart. */
export interface BotInstance {
  bot: Bot;
  timers: TimerGroup;
  /** Whether the last reload failed, so that the bot is older than its files. */
  isStale(): boolean;
  /** Starts a graceful shutdown: the bot takes no more commands, and ends its open prompts. */
  beginShutdown(): void;
  /** Stops the bot as the exit of its process would. */
  destroy(): Promise<void>;
}

interface Observers {
  print: Print;
  idleDetector: IdleDetector;
  pitfalls: Pitfalls;
}

export function createBotInstance(
  options: Omit<BotOptions, 'print'>,
  { print, idleDetector, pitfalls }: Observers,
): BotInstance {
  enableLanguageContext(); // The bots of a test file share one process
  const timers = new TimerGroup();
  let destroyed = false;
  let isStale = false;
  let isLoading = false;

  class SimulatedBot extends Bot {
    override emit(event: string | symbol, ...args: unknown[]): boolean {
      if (this.listenerCount(event) === 0) return super.emit(event as never, ...args);
      const looping = event !== 'error' && loopingEvent();
      if (looping) {
        if (looping === 'messageCreate') note(this, 'answersItself');
        else note(this, 'setsItselfOff', { about: looping });
        return false;
      }
      const context = new AsyncContext(timers);
      idleDetector.trackEvent(context, this.listeners(event));
      return context.run(() => traceEvent(String(event), () => super.emit(event as never, ...args)));
    }

    /** A listener that the author's code adds at run time, as a collector does, runs with that file as the current file. */
    override on(event: string | symbol, listener: (...args: never[]) => unknown): this {
      const file = isLoading ? undefined : currentFile();
      if (file) pitfalls.checkIntent(String(event));
      // `off` finds a wrapper by its `listener` property. The wrapper from `once` has one already, so it is not wrapped again.
      const wrapper = (...args: never[]) => withCurrentFile(file ?? '', () => listener.apply(this, args));
      const added = file && !('listener' in listener) ? Object.assign(wrapper, { listener }) : listener;
      return super.on(event as never, added as never);
    }

    override load(report?: Report): void {
      isLoading = true;
      try {
        super.load(report);
      } finally {
        isLoading = false;
      }
      notePastedIds(this, options);
    }

    override reload(): boolean {
      isStale = !timers.run(() => super.reload());
      return !isStale;
    }

    // A test may call this itself, from outside any async context.
    override later(...args: Parameters<Bot['later']>): Promise<void> {
      return timers.run(() => super.later(...args));
    }

    override log(text: string, error?: unknown): void {
      // An error about an unsimulated feature has already been reported.
      if (destroyed || isUnsimulated(error)) return;
      print(formatLogEntry(text, error), error !== undefined || text.includes('Nothing was reloaded'));
    }
  }

  const bot = timers.run(() => new SimulatedBot(options));
  noteHttpsDownloads(bot, timers);
  const add = bot.inFlight.add.bind(bot.inFlight);
  bot.inFlight.add = (promise, file, subject) =>
    add(destroyed ? promise : idleDetector.track(promise, subject), file, subject);
  return {
    bot,
    timers,
    isStale: () => isStale,
    beginShutdown() {
      bot.stopping = true;
      closePrompts(bot);
    },
    destroy() {
      destroyed = true;
      timers.dispose();
      return bot.destroy();
    },
  };
}
