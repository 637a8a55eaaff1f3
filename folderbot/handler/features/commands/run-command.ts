// What surrounds `run` in commands/command-base.ts: the lock, the ways out of it, and `commandFinished`.

import { withCurrentFile } from '../../basics/dev-mode';
import { linter } from '../../basics/diagnostics';
import { messages } from '../../basics/messages';
import { Stop } from '../../basics/stop';
import type { CommandCall, FinishedCommand } from '../../basics/types/bot';
import type { CommandMessage } from '../../basics/types/message';
import { toPayload } from '../answers/payload';
import { assertNotRefused, COMMAND_BASE, refused, StarterError } from '../guards/fail-closed';
import type { HandlerBot, HandlerCall, Listing } from './listing';
import { listSubcommands, redirectCall } from './redirect';

/** Sees a use of a command through to its end, whatever that is. Never rejects. */
export function runCommand(command: Listing, call: HandlerCall): Promise<void> {
  return withCurrentFile(command.file, () => new Run(command, call).toTheEnd());
}

/** Ends a use that does not get as far as `run`, such as one that is refused its form. */
export function refuseCommand(command: Listing, call: HandlerCall, refusal: string): Promise<void> {
  return new Run(command, call).sendRefusal(refusal);
}

class Run implements CommandCall {
  readonly message: CommandMessage;
  readonly text: string;
  readonly bot: HandlerBot;
  wordCount = 0;
  private lock?: string;
  private isOver = false;
  /** The arguments, until they have been read. */
  private reading?: Promise<unknown>;
  /** Set once `run` has refused. It resolves when the person has been told. */
  private refusal?: Promise<void>;

  constructor(
    private readonly command: Listing,
    private readonly call: HandlerCall,
  ) {
    this.message = call.message;
    this.text = call.text;
    this.bot = call.bot;
  }

  get usage(): string | undefined {
    return this.command.signature.usageFor(this.call);
  }

  async toTheEnd(): Promise<void> {
    try {
      this.call.ephemeral ||= this.command.ephemeral;
      await this.command.run(this);
    } catch (reason) {
      await this.recover(reason);
    }
    if (this.refusal) {
      refused.delete(this.message);
      await this.refusal;
    }
    this.finish('ran');
  }

  readArguments(): unknown {
    const { command, call } = this;
    if (this.refusal) assertNotRefused(this.message);
    if (!command.options.callback || !command.ways[call.source]) {
      return listSubcommands(call, command).then((list) => Promise.reject(new Stop(list)));
    }
    this.lock = command.limits.enter(call);
    if (command.options.args) {
      const args = command.signature.read(call);
      if (args instanceof Promise) this.reading = this.ifStillAllowed(args);
      return this.reading ?? args;
    }
    const words = command.signature.words(call);
    this.wordCount = words.filter((word) => word !== '').length; // A trigger may leave some empty
    return words;
  }

  start(): void {
    if (this.refusal) assertNotRefused(this.message);
    if (this.reading) {
      this.reading.catch(() => {});
      throw new StarterError('It did not wait for the arguments. Put await before call.readArguments().');
    }
    this.command.limits.spend(this.call);
    this.call.start(this.command);
  }

  answer(answer: unknown): unknown {
    if (answer instanceof Promise) return answer.then((value) => this.answer(value));
    this.unlock();
    linter()?.onAnswer(this.command, this.call, answer);
    return this.call.answer(answer);
  }

  refuse(reason: string): Promise<void> {
    refused.add(this.message);
    this.refusal = this.sendRefusal(reason);
    return this.refusal;
  }

  async sendRefusal(answer: unknown, unsaid?: string): Promise<void> {
    this.unlock();
    linter()?.onRefusal(this.command, this.call, answer);
    await this.call.refuse(answer);
    // Nobody asked for a trigger, so its refusal is no use of it.
    if (this.call.triggered) this.isOver = true;
    else this.finish('refused', toPayload(answer)?.content || unsaid || messages.prompt.cancel);
  }

  private async recover(reason: unknown): Promise<void> {
    if (reason instanceof Stop) {
      return reason.next ? this.handOver(reason.next) : this.sendRefusal(reason.answer, reason.reason);
    }
    if (!(reason instanceof StarterError)) return this.fail(reason);
    this.bot.log(`${COMMAND_BASE}: run() was stopped before the callback of "${this.command.name}". ${reason.message}`);
    if (!this.refusal) await this.sendRefusal(messages.failed);
  }

  /** A prompt takes time, and meanwhile the person may have lost a role. */
  private async ifStillAllowed(reading: Promise<unknown>): Promise<unknown> {
    const args = await reading;
    const refusal = this.call.asked ? await this.command.refusalFor(this.message, this.bot) : undefined;
    if (refusal !== undefined) throw new Stop(refusal);
    this.reading = undefined;
    return args;
  }

  /** The same call goes through another command's `run`, guards and all. */
  private handOver(next: NonNullable<Stop['next']>): Promise<void> {
    const target = redirectCall(next, this.call);
    if (typeof target === 'string') return this.fail(new Error(target), target);
    this.finish('ran');
    return runCommand(target, this.call);
  }

  private async fail(error: unknown, logged = error): Promise<void> {
    this.unlock();
    this.bot.log(`${this.command.file}: the command "${this.command.name}" failed.`, logged);
    linter()?.onFailure(this.command, this.call, error);
    await this.call.refuse(messages.failed);
    this.finish('failed', error);
  }

  private unlock(): void {
    this.command.limits.leave(this.call, this.lock);
    this.lock = undefined;
  }

  private finish(outcome: FinishedCommand['outcome'], reason?: unknown): void {
    const { command, message, text, bot, isOver } = this;
    this.unlock();
    this.isOver = true;
    if (isOver || bot.listenerCount('commandFinished') === 0) return;
    try {
      bot.emit('commandFinished', { command, message, text, outcome, reason });
    } catch (error) {
      bot.log('A commandFinished listener failed.', error);
    }
  }
}
