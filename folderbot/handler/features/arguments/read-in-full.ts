// Reads the arguments of a call that takes no shortcut: with flags, lookups, defaults, prompts or an `args` function.
import { messages } from '../../basics/messages';
import { Queue } from '../../basics/queue';
import { orStop, Stop } from '../../basics/stop';
import type { Call } from '../../basics/types/bot';
import { type Argument, inFull, takesDuration, toArgument } from './argument';
import type { ArgumentDefaults, ArgumentSpec } from './argument-options';
import { Failure } from './failure';
import type { Args, Read } from './infer';
import { NamedInput, TextInput } from './input';
import { Reader } from './reader';
import type { Syntax } from './tokenize';

/** What it takes from a Signature. */
interface Readable {
  options: { args?: Args };
  arguments: Argument[];
  syntax: Syntax;
  defaults: ArgumentDefaults;
  usageFor(call: Call): string | undefined;
}

/** An `args` function has turned out to read two durations in a row, after the first took the words of both. */
class JoinedTooMuch {
  constructor(readonly turn: number) {}
}

/** `apart` lists the reads of an `args` function that must leave the next word alone. */
export async function readInFull(signature: Readable, call: Call, apart: number[] = []): Promise<unknown> {
  const { args } = signature.options;
  const given = typeof args === 'object' && call.values;
  const text = new TextInput(given ? { ...call, text: '' } : call, signature.syntax);
  const reader = new Reader(call, given ? new NamedInput(given, signature.syntax.separator) : text, signature);
  try {
    const named: Record<string, unknown> = {};
    // An option's words are its own, even if an argument that takes all the rest is read first.
    for (const argument of signature.arguments)
      if (argument.joinsWords && argument.match === 'option') text.offer(argument);
    for (const argument of signature.arguments) named[argument.name] = await reader.read(argument, true);
    for (const argument of reader.undecided) named[argument.name] = await reader.decide(argument);
    const values =
      typeof args === 'function'
        ? orStop(await args(readFunction(signature, reader, text, apart), call.message))
        : named;
    if (values instanceof Failure) {
      await reader.stop(messages.unusable, { phrase: call.text, failure: values }, signature.defaults);
    }
    return reader.refuseLeftOver() ?? values;
  } catch (reason) {
    if (reason instanceof JoinedTooMuch) return readInFull(signature, call, [...apart, reason.turn]);
    throw reason instanceof Stop && reason.next ? new Stop(undefined, { ...reason.next, text: text.unread() }) : reason;
  } finally {
    reader.close();
  }
}

/** The `read` that an `args` function gets. Reads take turns, even if the author does not await each one. */
function readFunction(signature: Readable, reader: Reader, text: TextInput, apart: number[]): Read {
  const turns = new Queue();
  let position = 0;
  let turn = 0;
  let joinedLast = false;
  const read = (spec: ArgumentSpec) => {
    const options = inFull(spec);
    const name = options.description ?? [options.flag ?? []].flat()[0] ?? messages.unnamed(++position);
    const argument = toArgument(name, options, signature.defaults);
    if (options.form) throw new Error('A form opens before an "args" function runs. Use "form" in an "args" object.');
    if (argument.flags.some((flag) => signature.syntax.flags.get(flag) !== argument.match)) {
      throw new Error('To read a flag or an option, give it a "flag" that is listed in "flags" or "optionFlags".');
    }
    return turns.add(async () => {
      if (joinedLast && takesDuration(argument)) throw new JoinedTooMuch(turn);
      if (apart.includes(++turn)) argument.joinsWords = false;
      const { joins } = text;
      const value = await reader.read(argument);
      joinedLast = text.joins > joins;
      return value;
    });
  };
  return Object.defineProperty(read, 'phrases', { get: () => text.seeWhole().map((token) => token.value) }) as Read;
}
