import { currentFile, withCurrentFile } from '../../handler/basics/dev-mode';
import { formatLogEntry } from '../../handler/basics/log';
import { enableLanguageContext } from '../../handler/basics/messages';
import type { Report } from '../../handler/basics/report';
import { Bot, type BotOptions } from '../../handler/bot/bot';
import { note } from '../../handler/diagnostics/notes';
import { closePrompts } from '../../handler/features/arguments/conversation';
import { isUnsimulated } from '../discord/rules';
import { endlessEvent, withEvent } from './chain';
import { noteOwnDownloads } from './downloads';
import { notePastedIds } from './pasted-ids';
import type { Pitfalls } from './pitfalls';
import type { Settler } from './settle';
import { Task } from './time/task';
import { TimerGroup } from './time/timers';

/** Gets the bot's log. An entry has `failed` if it tells of a throw or of a file that would not load. */
export type Print = (entry: string, failed: boolean) => void;

/** One run of the bot, from a start to a restart. */
export interface Life {
  bot: Bot;
  timers: TimerGroup;
  /** Whether the last reload failed, so that the bot is older than its files. */
  isBehind(): boolean;
  /** Has it say goodbye to whoever it was asking something. */
  windDown(): void;
  /** Ends it as the end of its process would. */
  end(): Promise<void>;
}

interface Watchers {
  print: Print;
  settler: Settler;
  pitfalls: Pitfalls;
}

/** The real bot, with all that it does run as tasks, so that its timers are known and its work can be waited for. */
export function createLife(options: Omit<BotOptions, 'print'>, { print, settler, pitfalls }: Watchers): Life {
  enableLanguageContext(); // The bots of a test file share one process
  const timers = new TimerGroup();
  let ended = false;
  let isBehind = false;
  let isLoading = false;

  class SimulatedBot extends Bot {
    override emit(event: string | symbol, ...input: unknown[]): boolean {
      if (this.listenerCount(event) === 0) return super.emit(event as never, ...input);
      const endless = event !== 'error' && endlessEvent();
      if (endless) {
        if (endless === 'messageCreate') note(this, 'answersItself');
        else note(this, 'setsItselfOff', { about: endless });
        return false;
      }
      const task = new Task(timers);
      settler.hear(task, this.listeners(event));
      return task.run(() => withEvent(String(event), () => super.emit(event as never, ...input)));
    }

    /** What the author's code listens to by itself, as a collector does, counts as that file's work. */
    override on(event: string | symbol, listener: (...input: never[]) => unknown): this {
      const file = isLoading ? undefined : currentFile();
      if (file) pitfalls.checkWait(String(event));
      // With `listener`, `off` finds a wrapper. That of `once` has it already, and cannot be wrapped again.
      const wrapper = (...input: never[]) => withCurrentFile(file ?? '', () => listener.apply(this, input));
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
      isBehind = !timers.run(() => super.reload());
      return !isBehind;
    }

    // A test may call this itself, from outside any task.
    override later(...input: Parameters<Bot['later']>): Promise<void> {
      return timers.run(() => super.later(...input));
    }

    override log(text: string, error?: unknown): void {
      // Something unsimulated has had its note.
      if (ended || isUnsimulated(error)) return;
      print(formatLogEntry(text, error), error !== undefined || text.includes('Nothing was reloaded'));
    }
  }

  const bot = timers.run(() => new SimulatedBot(options));
  noteOwnDownloads(bot, timers);
  const add = bot.inFlight.add.bind(bot.inFlight);
  bot.inFlight.add = (work, file, subject) => add(ended ? work : settler.add(work, subject), file, subject);
  return {
    bot,
    timers,
    isBehind: () => isBehind,
    windDown() {
      bot.stopping = true;
      closePrompts(bot);
    },
    end() {
      ended = true;
      timers.end();
      return bot.destroy();
    },
  };
}
