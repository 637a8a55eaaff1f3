// Step 3 of a message's path, after chat/dispatch.ts or bot/route-interaction.ts: calls `run` in the bot's own
// commands/command-base.ts (step 4), and passes it the `CommandCall` below. `run` checks the guards, and then calls:
//
// - `readArguments()`, which checks the cooldown, acquires the lock and parses the input, prompting if need be;
// - `start()`, which consumes a use of the cooldown, just before the callback;
// - `answer()` or `refuse()`, which release the lock and send through the `Call`, such as chat/chat-call.ts (step 5).
//
// Whatever `run` throws ends here: a `Stop` becomes a refusal or a redirect, and an error is logged. However a run
// ends, its lock is released, and `commandFinished` is emitted at most once.

import { withCurrentFile } from '../../basics/dev-mode';
import { linter } from '../../basics/diagnostics';
import { messages } from '../../basics/messages';
import { Stop } from '../../basics/stop';
import type { CommandCall, FinishedCommand } from '../../basics/types/bot';
import type { CommandMessage } from '../../basics/types/message';
import { toPayload } from '../answers/payload';
import { assertNotRefused, COMMAND_BASE, CommandBaseError, refused } from '../guards/fail-closed';
import type { HandlerBot, HandlerCall, Listing } from './listing';
import { listSubcommands, redirectCall } from './redirect';

/** Runs a command, and handles every outcome. Never rejects. */
export function runCommand(command: Listing, call: HandlerCall): Promise<void> {
  return withCurrentFile(command.file, () => new Invocation(command, call).execute());
}

/** Refuses a call that never reaches `run`, such as one whose guards fail before its form opens. */
export function refuseCommand(command: Listing, call: HandlerCall, refusal: string): Promise<void> {
  return new Invocation(command, call).sendRefusal(refusal);
}

class Invocation implements CommandCall {
  readonly message: CommandMessage;
  readonly text: string;
  readonly bot: HandlerBot;
  wordCount = 0;
  private lockKey?: string;
  private isFinished = false;
  /** Set while the arguments are being read, so that `start` can detect a missing `await`. */
  private pendingArgs?: Promise<unknown>;
  /** Set once `run` has called `refuse`. It resolves when the refusal has been sent. */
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

  async execute(): Promise<void> {
    try {
      this.call.ephemeral ||= this.command.ephemeral;
      await this.command.run(this);
    } catch (reason) {
      await this.handleThrown(reason);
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
    this.lockKey = command.limits.acquire(call);
    if (command.options.args) {
      const args = command.signature.read(call);
      if (args instanceof Promise) this.pendingArgs = this.recheckGuardsAfter(args);
      return this.pendingArgs ?? args;
    }
    const words = command.signature.words(call);
    this.wordCount = words.filter((word) => word !== '').length; // A trigger may leave some empty
    return words;
  }

  start(): void {
    if (this.refusal) assertNotRefused(this.message);
    if (this.pendingArgs) {
      this.pendingArgs.catch(() => {});
      throw new CommandBaseError('It did not wait for the arguments. Put await before call.readArguments().');
    }
    this.command.limits.consume(this.call);
    this.call.start(this.command);
  }

  answer(answer: unknown): unknown {
    if (answer instanceof Promise) return answer.then((value) => this.answer(value));
    this.releaseLock();
    linter()?.onAnswer(this.command, this.call, answer);
    return this.call.answer(answer);
  }

  refuse(reason: unknown): Promise<void> {
    if (reason instanceof Promise)
      throw new CommandBaseError('Its refusal is a promise. Put await before refusalFor().');
    refused.add(this.message);
    this.refusal = this.sendRefusal(reason);
    return this.refusal;
  }

  async sendRefusal(answer: unknown, silentReason?: string): Promise<void> {
    this.releaseLock();
    linter()?.onRefusal(this.command, this.call, answer);
    await this.call.refuse(answer);
    // Nobody asked for a trigger, so its refusal emits no `commandFinished`.
    if (this.call.triggered) this.isFinished = true;
    else this.finish('refused', toPayload(answer)?.content || silentReason || messages.prompt.cancel);
  }

  private async handleThrown(reason: unknown): Promise<void> {
    if (reason instanceof Stop) {
      return reason.next ? this.redirect(reason.next) : this.sendRefusal(reason.answer, reason.reason);
    }
    if (!(reason instanceof CommandBaseError)) return this.fail(reason);
    this.bot.log(`${COMMAND_BASE}: run() was stopped before the callback of "${this.command.name}". ${reason.message}`);
    if (!this.refusal) await this.sendRefusal(messages.failed);
  }

  /** A prompt takes time, and meanwhile the person may have lost a role. */
  private async recheckGuardsAfter(pendingArgs: Promise<unknown>): Promise<unknown> {
    const args = await pendingArgs;
    const refusal = this.call.asked ? await this.command.refusalFor(this.message, this.bot) : undefined;
    if (refusal !== undefined) throw new Stop(refusal);
    this.pendingArgs = undefined;
    return args;
  }

  /** For `continueWith`: passes the same call through another command's `run`, guards included. */
  private redirect(next: NonNullable<Stop['next']>): Promise<void> {
    const target = redirectCall(next, this.call);
    if (typeof target === 'string') return this.fail(new Error(target), target);
    this.finish('ran');
    return runCommand(target, this.call);
  }

  private async fail(error: unknown, logged = error): Promise<void> {
    this.releaseLock();
    this.bot.log(`${this.command.file}: the command "${this.command.name}" failed.`, logged);
    linter()?.onFailure(this.command, this.call, error);
    await this.call.refuse(messages.failed);
    this.finish('failed', error);
  }

  private releaseLock(): void {
    this.command.limits.release(this.call, this.lockKey);
    this.lockKey = undefined;
  }

  private finish(outcome: FinishedCommand['outcome'], reason?: unknown): void {
    const { command, message, text, bot, isFinished } = this;
    this.releaseLock();
    this.isFinished = true;
    if (isFinished || bot.listenerCount('commandFinished') === 0) return;
    try {
      bot.emit('commandFinished', { command, message, text, outcome, reason });
    } catch (error) {
      bot.log('A commandFinished listener failed.', error);
    }
  }
}
