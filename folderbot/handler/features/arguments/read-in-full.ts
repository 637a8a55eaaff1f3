// Reads the arguments of a call that takes no shortcut: with flags, lookups, defaults, prompts or an `args` function.
import { messages } from '../../basics/messages';
import { Queue } from '../../basics/queue';
import { Stop, throwIfStop } from '../../basics/stop';
import type { Call } from '../../basics/types/bot';
import { type Argument, expandShorthand, takesDuration, toArgument } from './argument';
import type { ArgumentDefaults, ArgumentSpec } from './argument-options';
import { markExact, unrestorable } from './carried-values';
import { Failure } from './failure';
import type { Args, Read } from './infer';
import { NamedInput, TextInput } from './input';
import { Reader } from './reader';
import { wordsCarried } from './serialize';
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

export async function readInFull(signature: Readable, call: Call): Promise<unknown> {
  const { args } = signature.options;
  const given = typeof args === 'object' && call.values;
  let text = new TextInput(given ? { ...call, text: '' } : call, signature.syntax);
  const reader = new Reader(call, given ? new NamedInput(given, signature.syntax.separator) : text, signature);

  try {
    const named: Record<string, unknown> = {};
    // An option's words are its own, even if an argument that takes all the rest is read first.
    for (const argument of signature.arguments) {
      if (!argument.type.readsDuration || argument.match !== 'option') continue;
      await text.joinUnits(argument);
      text.offer(argument);
    }
    for (const argument of signature.arguments) named[argument.name] = await reader.read(argument, true);
    for (const argument of reader.undecided) named[argument.name] = await reader.decide(argument);
    markExact(signature.arguments, named);
    let values: unknown = named;
    // The reads that must leave the next word alone. Each new one makes the function start over.
    const apart: number[] = [];
    while (typeof args === 'function') {
      if (wordsCarried(call.values)) throw unrestorable('input');
      try {
        values = throwIfStop(await args(readFunction(signature, reader, text, apart), call.message));
        break;
      } catch (reason) {
        if (!(reason instanceof JoinedTooMuch)) throw reason;
        apart.push(reason.turn);
        text = new TextInput(call, signature.syntax);
        reader.rewind(text);
      }
    }
    if (values instanceof Failure) {
      await reader.stop(messages.unusable, { phrase: call.text, failure: values }, signature.defaults);
    }
    return reader.refuseLeftOver() ?? values;
  } catch (reason) {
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
  let abandoned: JoinedTooMuch | undefined;
  const read = (spec: ArgumentSpec) => {
    const options = expandShorthand(spec);
    const name = options.description ?? [options.flag ?? []].flat()[0] ?? messages.unnamed(++position);
    const argument = toArgument(name, options, signature.defaults);
    if (options.form) throw new Error('A form opens before an "args" function runs. Use "form" in an "args" object.');
    if (argument.flags.some((flag) => signature.syntax.flags.get(flag) !== argument.match)) {
      throw new Error('To read a flag or an option, give it a "flag" that is listed in "flags" or "optionFlags".');
    }
    return turns.add(async () => {
      if (joinedLast && takesDuration(argument)) abandoned ??= new JoinedTooMuch(turn);
      if (abandoned) throw abandoned;
      if (apart.includes(++turn)) argument.joinsWords = false;
      const { joins } = text;
      const value = await reader.read(argument);
      joinedLast = text.joins > joins;
      return value;
    });
  };
  return Object.defineProperty(read, 'phrases', { get: () => text.seeWhole().map((token) => token.value) }) as Read;
}
