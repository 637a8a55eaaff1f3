import { messages } from '../../basics/messages';
import { perBot } from '../../basics/per-bot';
import { Stop } from '../../basics/stop';
import type { Call } from '../../basics/types/bot';
import type { ChatMessage, CommandMessage } from '../../basics/types/message';

interface QueuedMessage {
  message: ChatMessage;
  isCommand: boolean;
  resolve(consumed: boolean): void;
}

/** The open conversations, by `promptKey`. */
export const promptsOf = perBot(() => new Map<string, Conversation>());

export function closePrompts(bot: object): void {
  for (const prompt of [...promptsOf(bot).values()]) prompt.close();
}

export function promptKey({ channel, author }: CommandMessage): string {
  return `${channel.id} ${author.id}`;
}

/**
 * Collects one user's messages in one channel, from a call's first prompt until its arguments are parsed. Messages are
 * queued, so an answer that comes early, or while the previous one is being resolved, is not lost.
 */
export class Conversation {
  private readonly queue: QueuedMessage[] = [];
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

  /** Queues a message. Resolves to whether it was consumed as an answer. */
  enqueue(message: ChatMessage, isCommand: boolean): Promise<boolean> {
    return new Promise((resolve) => {
      this.queue.push({ message, isCommand, resolve });
      this.wake?.();
    });
  }

  async ask(question: unknown): Promise<void> {
    if (!this.closed && !(await this.call.ask?.(question))) this.close();
  }

  /** The next answer, or undefined if time runs out. Stops the command if the conversation ends some other way. */
  async next(time: number, breakout: boolean): Promise<ChatMessage | undefined> {
    if (this.queue.length === 0 && !this.closed) await this.sleep(time);
    if (breakout && this.queue[0]?.isCommand) this.close();
    if (this.closed) throw new Stop(this.call.bot.stopping ? messages.stopping : undefined);
    const queued = this.queue.shift();
    queued?.resolve(true);
    return queued?.message;
  }

  /** Releases the messages that are still queued, so that they are dispatched as usual. */
  close(): void {
    if (this.closed) return;
    this.closed = true;
    promptsOf(this.call.bot).delete(this.key);
    for (const queued of this.queue.splice(0)) queued.resolve(false);
    this.wake?.();
  }

  private sleep(time: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.wake?.(), time).unref();
      this.wake = () => {
        clearTimeout(timer);
        this.wake = undefined;
        resolve();
      };
    });
  }
}
