// The general path of argument parsing, with flags, resolvers, defaults, prompts and `args` functions. signature.ts has
// the fast path. Its invariants:
// - Arguments are parsed one at a time, in the order of their declaration, except that unordered ones may be deferred.
// - Input that no argument consumed is refused, unless an argument has read the whole text.
// - An `args` function may be run again from its start (see Backtrack), but no prompt is then shown twice.
import { messages } from '../../basics/messages';
import { Queue } from '../../basics/queue';
import { Stop, throwIfStop } from '../../basics/stop';
import type { Call } from '../../basics/types/bot';
import { type Argument, expandShorthand, takesDuration, toArgument } from './argument';
import type { ArgumentDefaults, ArgumentSpec } from './argument-options';
import { ArgumentParser } from './argument-parser';
import { Failure } from './failure';
import type { Args, Read } from './infer';
import { NamedInput, TextInput } from './input';
import { markExact, roundTripError, wordsFromButton } from './round-trip';
import type { Syntax } from './tokenize';

/** The part of a Signature that is needed here. */
interface SignatureLike {
  options: { args?: Args };
  arguments: Argument[];
  syntax: Syntax;
  defaults: ArgumentDefaults;
  usageFor(call: Call): string | undefined;
}

/** Thrown when an `args` function reads two durations in a row, and the first has consumed the words of both. */
class Backtrack {
  constructor(readonly readIndex: number) {}
}

export async function parseArguments(signature: SignatureLike, call: Call): Promise<unknown> {
  const { args } = signature.options;
  const namedValues = typeof args === 'object' && call.values;
  let text = new TextInput(namedValues ? { ...call, text: '' } : call, signature.syntax);
  const input = namedValues ? new NamedInput(namedValues, signature.syntax.separator) : text;
  const parser = new ArgumentParser(call, input, signature);

  try {
    const named: Record<string, unknown> = {};
    // An option claims the words of its duration first, or an earlier `rest` argument would consume them.
    for (const argument of signature.arguments) {
      if (!argument.type.readsDuration || argument.match !== 'option') continue;
      await text.joinUnits(argument);
      text.candidatesFor(argument);
    }
    for (const argument of signature.arguments) named[argument.name] = await parser.parse(argument, true);
    for (const argument of parser.deferred) named[argument.name] = await parser.parseDeferred(argument);
    markExact(signature.arguments, named);
    let values: unknown = named;
    // The indexes of the reads that must not join words. Each Backtrack adds one, and restarts the function.
    const noJoinAt: number[] = [];
    while (typeof args === 'function') {
      if (wordsFromButton(call.values)) throw roundTripError('input');
      try {
        values = throwIfStop(await args(createRead(signature, parser, text, noJoinAt), call.message));
        break;
      } catch (reason) {
        if (!(reason instanceof Backtrack)) throw reason;
        noJoinAt.push(reason.readIndex);
        text = new TextInput(call, signature.syntax);
        parser.rewind(text);
      }
    }
    if (values instanceof Failure) {
      await parser.stop(messages.unusable, { phrase: call.text, failure: values }, signature.defaults);
    }
    return parser.refuseUnconsumed() ?? values;
  } catch (reason) {
    if (!(reason instanceof Stop && reason.next)) throw reason;
    throw new Stop(undefined, { ...reason.next, text: text.unconsumedText() });
  } finally {
    parser.close();
  }
}

/** The `read` that an `args` function gets. Reads are queued, in case the author does not await each one. */
function createRead(signature: SignatureLike, parser: ArgumentParser, text: TextInput, noJoinAt: number[]): Read {
  const queue = new Queue();
  let position = 0;
  let readIndex = 0;
  let joinedLast = false;
  let backtrack: Backtrack | undefined;
  const read = (spec: ArgumentSpec) => {
    const options = expandShorthand(spec);
    const name = options.description ?? [options.flag ?? []].flat()[0] ?? messages.unnamed(++position);
    const argument = toArgument(name, options, signature.defaults);
    if (options.form) throw new Error('A form opens before an "args" function runs. Use "form" in an "args" object.');
    if (argument.flags.some((flag) => signature.syntax.flags.get(flag) !== argument.match)) {
      throw new Error('To read a flag or an option, give it a "flag" that is listed in "flags" or "optionFlags".');
    }
    return queue.add(async () => {
      if (joinedLast && takesDuration(argument)) backtrack ??= new Backtrack(readIndex);
      if (backtrack) throw backtrack;
      if (noJoinAt.includes(++readIndex)) argument.joinsWords = false;
      const { joins } = text;
      const value = await parser.parse(argument);
      joinedLast = text.joins > joins;
      return value;
    });
  };
  return Object.defineProperty(read, 'phrases', { get: () => text.allPhrases().map((token) => token.value) }) as Read;
}
