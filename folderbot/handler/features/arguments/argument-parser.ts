import { messages } from '../../basics/messages';
import { Stop, throwIfStop } from '../../basics/stop';
import type { Call } from '../../basics/types/bot';
import type { Argument } from './argument';
import type { ArgumentDefaults, Mistake } from './argument-options';
import { Conversation } from './conversation';
import { Failure, fail, isFailure } from './failure';
import type { Candidate, Input } from './input';
import { prompt } from './prompt';
import { describeMistake, renderText } from './render-text';
import { assertRoundTrip, castCandidate } from './round-trip';

interface ParseError extends Required<Mistake> {
  argument: Argument;
  candidate: Candidate;
}

/** Parses the arguments of one call. It throws a Stop for input that cannot be used. */
export class ArgumentParser {
  private conversation?: Conversation;
  private closed = false;
  /** Unordered arguments that matched no phrase. They are settled last, once the others have consumed theirs. */
  readonly deferred: Argument[] = [];
  /** Phrases that an argument skipped. If no later argument consumes one, its error is reported after all. */
  private skipped: ParseError[] = [];
  /** The answers to prompts, by `argumentIndex` and then `promptIndex`, so that they can be replayed after `rewind`. */
  private readonly answers: unknown[][][] = [];
  private argumentIndex = 0;
  private promptIndex = 0;

  constructor(
    private readonly call: Call,
    private input: Input,
    private readonly signature: { usageFor(call: Call): string | undefined },
  ) {}

  async parse(argument: Argument, mayDefer = false): Promise<unknown> {
    const { match, isArray, variadic, type } = argument;
    this.argumentIndex++;
    this.promptIndex = 0;
    if (type.readsDuration) await this.input.joinUnits?.(argument);
    const candidates = this.input.candidatesFor(argument);
    // A button holds all the answers that an infinite prompt had collected.
    const limit = isArray && !variadic && candidates[0]?.buttonValue ? Infinity : argument.limit;
    if (match === 'flag') {
      candidates.forEach(consume);
      return isArray ? Math.min(candidates.length, limit) : candidates.length > 0;
    }

    const values: unknown[] = [];
    let firstRejected: ParseError | undefined;
    for (const candidate of candidates) {
      if (values.length === limit) break;
      const value = throwIfStop(await castCandidate(argument, this.call.message, candidate));
      if (!isFailure(value)) {
        consume(candidate);
        values.push(value);
        continue;
      }

      const parseError = { argument, candidate, phrase: candidate.value, failure: value ?? fail() };
      if (match === 'unordered' && candidate.kind === 'phrase') {
        if (parseError.failure.problem) firstRejected ??= parseError;
        this.skipped.push(parseError);
      } else if (maySkip(parseError)) {
        this.skipped.push(parseError);
        break;
      } else values.push(...(await this.handleInvalid(parseError)));
    }

    if (values.length === 0 && firstRejected) values.push(...(await this.handleInvalid(firstRejected)));
    if (values.length > 0) return oneOrMany(argument, values);
    if (!mayDefer || match !== 'unordered' || candidates.length === 0) return this.handleMissing(argument);
    this.deferred.push(argument);
    return undefined;
  }

  /** Restarts at the first argument. Prompts that were answered are not shown again. */
  rewind(input: Input): void {
    this.input = input;
    this.skipped = [];
    this.argumentIndex = 0;
  }

  /** Settles a deferred argument: invalid if a phrase that it skipped is still unconsumed, and otherwise missing. */
  async parseDeferred(argument: Argument): Promise<unknown> {
    const parseError = this.skipped.find((each) => each.argument === argument && !each.candidate.consumed);
    return parseError ? oneOrMany(argument, await this.handleInvalid(parseError)) : this.handleMissing(argument);
  }

  /** Stops the command if there is input that no argument consumed. */
  refuseUnconsumed(): Promise<never> | undefined {
    const candidate = this.input.firstUnconsumed();
    if (!candidate) return undefined;
    const parseError = this.skipped.find((each) => (each.candidate.parts?.[0] ?? each.candidate) === candidate);
    if (parseError) return this.refuse(parseError.argument, parseError);
    const problem = messages.leftOver(candidate.value, !this.call.message.click);
    throw new Stop(messages.withUsage(problem, this.signature.usageFor(this.call)));
  }

  async stop(problem: string, mistake: Mistake, { otherwise, modifyOtherwise }: ArgumentDefaults): Promise<never> {
    const wording = otherwise ?? messages.withUsage(problem, this.signature.usageFor(this.call));
    throw new Stop(await renderText(this.call.message, mistake, wording, modifyOtherwise), undefined, problem);
  }

  close(): void {
    this.closed = true;
    this.conversation?.close();
  }

  private async handleMissing(argument: Argument): Promise<unknown> {
    const { options, required, isArray } = argument;
    const mistake = { phrase: '' };
    if (options.otherwise !== undefined) return this.refuse(argument, mistake);
    if (typeof options.default === 'function') {
      const value = throwIfStop(await options.default(this.call.message));
      return value instanceof Failure ? this.refuse(argument, { ...mistake, failure: value }) : value;
    }
    // A copy, so that a callback that changes the array does not change the next call's default.
    if (!required) return Array.isArray(options.default) ? [...options.default] : options.default;
    return oneOrMany(argument, await this.askOrRefuse(argument, mistake, isArray));
  }

  /** Returns the replacement for an invalid candidate: one value, or all the answers to an infinite prompt. */
  private async handleInvalid({ argument, candidate, phrase, failure }: ParseError): Promise<unknown[]> {
    const { options, limit, isArray } = argument;
    consume(candidate);
    if (options.otherwise !== undefined) return this.refuse(argument, { phrase, failure });
    if (!options.fallback) return this.askOrRefuse(argument, { phrase, failure }, isArray && limit === 1);
    const value = throwIfStop(await options.fallback(this.call.message, { phrase, failure }));
    return value instanceof Failure
      ? this.refuse(argument, { phrase, failure: value })
      : [assertRoundTrip(argument, candidate, value)];
  }

  private async askOrRefuse(argument: Argument, mistake: Mistake, collect: boolean): Promise<unknown[]> {
    if (!argument.prompt || !this.call.ask) return this.refuse(argument, mistake);
    // A read that was not awaited can get here after the command has stopped.
    if (this.closed) throw new Stop();
    this.conversation ??= new Conversation(this.call);
    this.answers[this.argumentIndex] ??= [];
    const [answers, at] = [this.answers[this.argumentIndex], this.promptIndex++];
    answers[at] ??= await prompt(this.conversation, argument, mistake, collect);
    return [...answers[at]];
  }

  private refuse(argument: Argument, { phrase, failure }: Mistake): Promise<never> {
    const mistake = { phrase, failure };
    const { otherwise = argument.defaults.otherwise, modifyOtherwise = argument.defaults.modifyOtherwise } =
      argument.options;
    return this.stop(describeMistake(argument, mistake), mistake, { otherwise, modifyOtherwise });
  }
}

/** An optional argument with no handler for invalid input skips a phrase of another kind. */
function maySkip({ argument: { required, prompt, options }, candidate, failure }: ParseError): boolean {
  const handlesInvalid = prompt || options.fallback || options.otherwise !== undefined;
  return !required && !handlesInvalid && candidate.kind === 'phrase' && !failure.problem;
}

function oneOrMany({ isArray }: Argument, values: unknown[]): unknown {
  return isArray ? values : values[0];
}

function consume(candidate: Candidate): void {
  candidate.consumed = true;
  if (candidate.parts) for (const part of candidate.parts) part.consumed = true;
}
