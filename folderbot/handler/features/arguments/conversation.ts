import { messages } from '../../basics/messages';
import { perBot } from '../../basics/per-bot';
import { Stop } from '../../basics/stop';
import type { Call } from '../../basics/types/bot';
import type { ChatMessage, CommandMessage } from '../../basics/types/message';

interface Heard {
  message: ChatMessage;
  isCommand: boolean;
  settle(taken: boolean): void;
}

/** The questions that are waiting for an answer, by `promptKey`. */
export const promptsOf = perBot(() => new Map<string, Conversation>());

export function closePrompts(bot: object): void {
  for (const prompt of [...promptsOf(bot).values()]) prompt.close();
}

export function promptKey({ channel, author }: CommandMessage): string {
  return `${channel.id} ${author.id}`;
}

/**
 * Hears one person in one channel, from a call's first question until its arguments are read. Messages wait in an
 * inbox, so an answer that comes early, or while the last one is being looked up, is not lost.
 */
export class Conversation {
  private readonly inbox: Heard[] = [];
  private readonly key: string;
  private wake?: () => void;
  private closed = false;

  constructor(readonly call: Call) {
    const prompts = promptsOf(call.bot);
    if (call.bot.stopping) throw new Stop(messages.stopping);
    this.key = promptKey(call.message);
    prompts.get(this.key)?.close();
    prompts.set(this.key, this);
  }

  get waiting(): boolean {
    return this.wake !== undefined;
  }

  hear(message: ChatMessage, isCommand: boolean): Promise<boolean> {
    return new Promise((settle) => {
      this.inbox.push({ message, isCommand, settle });
      this.wake?.();
    });
  }

  async ask(question: unknown): Promise<void> {
    if (!this.closed && !(await this.call.ask?.(question))) this.close();
  }

  /** The next answer, or undefined if time runs out. Stops the command if the conversation ends some other way. */
  async next(time: number, breakout: boolean): Promise<ChatMessage | undefined> {
    if (this.inbox.length === 0 && !this.closed) await this.sleep(time);
    if (breakout && this.inbox[0]?.isCommand) this.close();
    if (this.closed) throw new Stop(this.call.bot.stopping ? messages.stopping : undefined);
    const heard = this.inbox.shift();
    heard?.settle(true);
    return heard?.message;
  }

  /** Hands back the messages that it did not get to. */
  close(): void {
    if (this.closed) return;
    this.closed = true;
    promptsOf(this.call.bot).delete(this.key);
    for (const heard of this.inbox.splice(0)) heard.settle(false);
    this.wake?.();
  }

  private sleep(time: number): Promise<void> {
    return new Promise((resume) => {
      const timer = setTimeout(() => this.wake?.(), time).unref();
      this.wake = () => {
        clearTimeout(timer);
        this.wake = undefined;
        resume();
      };
    });
  }
}
