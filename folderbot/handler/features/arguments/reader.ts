import { messages } from '../../basics/messages';
import { Stop, throwIfStop } from '../../basics/stop';
import type { Call } from '../../basics/types/bot';
import type { Argument } from './argument';
import type { ArgumentDefaults, Mistake } from './argument-options';
import { assertSame, castPiece } from './carried-values';
import { Conversation } from './conversation';
import { Failure, fail, isFailure } from './failure';
import type { Input, Piece } from './input';
import { prompt } from './prompt';
import { explain, word } from './wording';

interface Misfit extends Required<Mistake> {
  argument: Argument;
  piece: Piece;
}

/** Reads the arguments of one call. Input that cannot be used ends in a thrown Stop. */
export class Reader {
  private conversation?: Conversation;
  private closed = false;
  /** Unordered arguments that found no phrase, and wait to see what the others leave. */
  readonly undecided: Argument[] = [];
  /** Phrases that an argument left for a later one. If none takes them, they were meant for it after all. */
  private passedOn: Misfit[] = [];
  /** What the person has answered, by the number of the read and then in order. */
  private readonly answers: unknown[][][] = [];
  private reads = 0;
  private prompts = 0;

  constructor(
    private readonly call: Call,
    private input: Input,
    private readonly signature: { usageFor(call: Call): string | undefined },
  ) {}

  async read(argument: Argument, mayWait = false): Promise<unknown> {
    const { match, many, repeats, type } = argument;
    this.reads++;
    this.prompts = 0;
    if (type.readsDuration) await this.input.joinUnits?.(argument);
    const pieces = this.input.offer(argument);
    // A button brings all the answers that an infinite prompt has collected.
    const limit = many && !repeats && pieces[0]?.carried ? Infinity : argument.limit;
    if (match === 'flag') {
      pieces.forEach(take);
      return many ? Math.min(pieces.length, limit) : pieces.length > 0;
    }

    const values: unknown[] = [];
    let doubtful: Misfit | undefined;
    for (const piece of pieces) {
      if (values.length === limit) break;
      const value = throwIfStop(await castPiece(argument, this.call.message, piece));
      if (!isFailure(value)) {
        take(piece);
        values.push(value);
        continue;
      }

      const misfit = { argument, piece, phrase: piece.value, failure: value ?? fail() };
      if (match === 'unordered' && piece.kind === 'phrase') {
        if (misfit.failure.problem) doubtful ??= misfit;
        this.passedOn.push(misfit);
      } else if (mayPassOn(misfit)) {
        this.passedOn.push(misfit);
        break;
      } else values.push(...(await this.invalid(misfit)));
    }

    if (values.length === 0 && doubtful) values.push(...(await this.invalid(doubtful)));
    if (values.length > 0) return shaped(argument, values);
    if (!mayWait || match !== 'unordered' || pieces.length === 0) return this.missing(argument);
    this.undecided.push(argument);
    return undefined;
  }

  /** Goes back to the first read. No question is then asked a second time. */
  rewind(input: Input): void {
    this.input = input;
    this.passedOn = [];
    this.reads = 0;
  }

  /** A phrase that no other argument took was meant for this one. */
  async decide(argument: Argument): Promise<unknown> {
    const misfit = this.passedOn.find((passed) => passed.argument === argument && !passed.piece.taken);
    return misfit ? shaped(argument, await this.invalid(misfit)) : this.missing(argument);
  }

  /** Stops the command if there is input that no argument took. */
  refuseLeftOver(): Promise<never> | undefined {
    const piece = this.input.leftOver();
    if (!piece) return undefined;
    const misfit = this.passedOn.find((passed) => (passed.piece.parts?.[0] ?? passed.piece) === piece);
    if (misfit) return this.refuse(misfit.argument, misfit);
    throw new Stop(
      messages.withUsage(messages.leftOver(piece.value, !this.call.message.click), this.signature.usageFor(this.call)),
    );
  }

  async stop(problem: string, mistake: Mistake, { otherwise, modifyOtherwise }: ArgumentDefaults): Promise<never> {
    const wording = otherwise ?? messages.withUsage(problem, this.signature.usageFor(this.call));
    throw new Stop(await word(this.call.message, mistake, wording, modifyOtherwise), undefined, problem);
  }

  close(): void {
    this.closed = true;
    this.conversation?.close();
  }

  private async missing(argument: Argument): Promise<unknown> {
    const { options, required, many } = argument;
    const mistake = { phrase: '' };
    if (options.otherwise !== undefined) return this.refuse(argument, mistake);
    if (typeof options.default === 'function') {
      const value = throwIfStop(await options.default(this.call.message));
      return value instanceof Failure ? this.refuse(argument, { ...mistake, failure: value }) : value;
    }
    // A copy, so that a callback that changes the array does not change the next call's default.
    if (!required) return Array.isArray(options.default) ? [...options.default] : options.default;
    return shaped(argument, await this.askOrRefuse(argument, mistake, many));
  }

  /** Gives what takes the place of an invalid piece: one value, or all the answers to an infinite prompt. */
  private async invalid({ argument, piece, phrase, failure }: Misfit): Promise<unknown[]> {
    const { options, limit, many } = argument;
    take(piece);
    if (options.otherwise !== undefined) return this.refuse(argument, { phrase, failure });
    if (!options.fallback) return this.askOrRefuse(argument, { phrase, failure }, many && limit === 1);
    const value = throwIfStop(await options.fallback(this.call.message, { phrase, failure }));
    return value instanceof Failure
      ? this.refuse(argument, { phrase, failure: value })
      : [assertSame(argument, piece, value)];
  }

  private async askOrRefuse(argument: Argument, mistake: Mistake, collect: boolean): Promise<unknown[]> {
    if (!argument.prompt || !this.call.ask) return this.refuse(argument, mistake);
    // A read that was not awaited can get here after the command has stopped.
    if (this.closed) throw new Stop();
    this.conversation ??= new Conversation(this.call);
    this.answers[this.reads] ??= [];
    const [answers, at] = [this.answers[this.reads], this.prompts++];
    answers[at] ??= await prompt(this.conversation, argument, mistake, collect);
    return [...answers[at]];
  }

  private refuse(argument: Argument, { phrase, failure }: Mistake): Promise<never> {
    const { otherwise = argument.defaults.otherwise, modifyOtherwise = argument.defaults.modifyOtherwise } =
      argument.options;
    return this.stop(explain(argument, { phrase, failure }), { phrase, failure }, { otherwise, modifyOtherwise });
  }
}

/** An argument that may be left out, and has no plan for invalid input, passes on a phrase of another kind. */
function mayPassOn({ argument: { required, prompt, options }, piece, failure }: Misfit): boolean {
  const hasPlan = prompt || options.fallback || options.otherwise !== undefined;
  return !required && !hasPlan && piece.kind === 'phrase' && !failure.problem;
}

function shaped({ many }: Argument, values: unknown[]): unknown {
  return many ? values : values[0];
}

function take(piece: Piece): void {
  piece.taken = true;
  if (piece.parts) for (const part of piece.parts) part.taken = true;
}
