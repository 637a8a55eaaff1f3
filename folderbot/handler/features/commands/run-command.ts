// What surrounds `run` in commands/command-base.ts: the lock, the ways out of it, and `commandFinished`.
import { inFile, isDeveloping } from '../../basics/developing';
import { messages } from '../../basics/messages';
import { Stop } from '../../basics/stop';
import type { Bot, Call, Command, CommandCall, FinishedCommand } from '../../basics/types/bot';
import type { CommandMessage } from '../../basics/types/message';
import { toPayload } from '../answers/payload';
import type { Listing } from './listing';
import { listSubcommands, turnTo } from './redirect';

const runNotes = (): typeof import('./run-notes') | undefined => (isDeveloping() ? require('./run-notes') : undefined);

/** Sees a use of a command through to its end, whatever that is. Never rejects. */
export function runCommand(command: Command, call: Call): Promise<void> {
  return inFile(command.file, () => new Run(command as Listing, call).toTheEnd());
}

/** Ends a use that does not get as far as `run`, such as one that is refused its form. */
export function turnAway(command: Command, call: Call, refusal: string): Promise<void> {
  return new Run(command as Listing, call).refuse(refusal);
}

class Run implements CommandCall {
  readonly message: CommandMessage;
  readonly text: string;
  readonly bot: Bot;
  wordCount = 0;
  private lock?: string;
  private isOver = false;

  constructor(
    private readonly command: Listing,
    private readonly call: Call,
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
      this.finish('ran');
    } catch (reason) {
      if (!(reason instanceof Stop)) await this.fail(reason);
      else await (reason.next ? this.handOver(reason.next) : this.refuse(reason.answer, reason.unsaid));
    }
  }

  readArguments(): unknown {
    const { command, call } = this;
    if (!command.options.callback || !command.ways[call.way]) {
      return listSubcommands(call, command).then((list) => Promise.reject(new Stop(list)));
    }
    this.lock = command.limits.enter(call);
    if (command.options.args) {
      const args = command.signature.read(call);
      return args instanceof Promise ? this.ifStillAllowed(args) : args;
    }
    const words = command.signature.words(call);
    this.wordCount = words.filter((word) => word !== '').length; // A trigger may leave some empty
    return words;
  }

  start(): void {
    this.command.limits.spend(this.call);
    this.call.start(this.command);
  }

  answer(answer: unknown): unknown {
    this.unlock();
    runNotes()?.atAnswer(this.command, this.call, answer);
    return this.call.answer(answer);
  }

  async refuse(answer: unknown, unsaid?: string): Promise<void> {
    this.unlock();
    runNotes()?.atRefusal(this.command, this.call);
    await this.call.refuse(answer);
    // Nobody asked for a trigger, so its refusal is no use of it.
    if (this.call.triggered) this.isOver = true;
    else this.finish('refused', toPayload(answer)?.content || unsaid || messages.prompt.cancel);
  }

  /** A prompt takes time, and meanwhile the person may have lost a role. */
  private async ifStillAllowed(reading: Promise<unknown>): Promise<unknown> {
    const args = await reading;
    const refusal = this.call.asked ? await this.command.refusalFor(this.message, this.bot) : undefined;
    if (refusal !== undefined) throw new Stop(refusal);
    return args;
  }

  /** The same call goes through another command's `run`, guards and all. */
  private handOver(next: NonNullable<Stop['next']>): Promise<void> {
    const target = turnTo(next, this.call);
    if (typeof target === 'string') return this.fail(new Error(target), target);
    this.finish('ran');
    return runCommand(target, this.call);
  }

  private async fail(error: unknown, logged = error): Promise<void> {
    this.unlock();
    this.bot.log(`${this.command.file}: the command "${this.command.name}" failed.`, logged);
    runNotes()?.atFailure(this.command, this.call, error);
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
