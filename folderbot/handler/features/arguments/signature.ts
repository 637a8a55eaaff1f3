import { messages } from '../../basics/messages';
import { Queue } from '../../basics/queue';
import { quietly } from '../../basics/quietly';
import { orStop, Stop } from '../../basics/stop';
import { type Translations, translateUsage } from '../../basics/translations';
import type { Call } from '../../basics/types/bot';
import type { Sendable } from '../../basics/types/message';
import {
  type Argument,
  inFull,
  keepDurationsApart,
  mergeDefaults,
  takesDuration,
  toArgument,
  translate,
  usageOf,
} from './argument';
import type { ArgumentDefaults, ArgumentSpec } from './argument-options';
import { Failure, isFailure } from './failure';
import type { Args, Read } from './infer';
import { NamedInput, TextInput } from './input';
import { Reader } from './reader';
import { flagKey, phrasesOf, type Syntax, tokenize, toWords } from './tokenize';

/** The keys of a command that say what input it takes. */
export interface InputOptions {
  /**
   * What follows the name, shown when the input is wrong. With `args`, it is worked out for you.
   * @example expectedArgs: '<num1> <num2>'
   */
  expectedArgs?: string;
  /** The fewest words it takes; 0 by default. @example minArgs: 2 */
  minArgs?: number;
  /** The most words it takes; no limit by default. @example maxArgs: 2 */
  maxArgs?: number | null;
  /** Splits the input on this instead of on spaces. @example separator: '|' */
  separator?: string;
  /** The flags that an `args` function reads. @example flags: ['--loud'] */
  flags?: string | readonly string[];
  /** The options that an `args` function reads. @example optionFlags: ['--color'] */
  optionFlags?: string | readonly string[];
}

/**
 * Stops the command from inside `args`, and says this.
 * @example if (answer === 'no') return cancel('Never mind.');
 */
export function cancel(answer?: Sendable): Stop {
  return new Stop(answer);
}

/**
 * Hands the unread input to another command, which applies its own guards.
 * @example return continueWith('help');
 */
export function continueWith(command: string): Stop {
  return new Stop(undefined, { name: command, text: '' });
}

/** An `args` function has turned out to read two durations in a row, after the first took the words of both. */
class JoinedTooMuch {
  constructor(readonly turn: number) {}
}

/** What a command takes: plain words, arguments by name, or a function that reads them. */
export class Signature {
  /** Empty unless `args` is an object. */
  readonly arguments: Argument[];
  private readonly usageAsWritten: string;
  private readonly syntax: Syntax;
  private readonly defaults: ArgumentDefaults;
  /** Whether each argument is one phrase, of a type that needs nothing else. */
  private readonly isPlain: boolean;

  constructor(
    readonly options: InputOptions & { args?: Args; translations?: Translations },
    layers: { argumentDefaults?: ArgumentDefaults }[],
  ) {
    const { args, expectedArgs, separator, flags = [], optionFlags = [], translations } = options;
    this.defaults = mergeDefaults(layers.map((layer) => layer.argumentDefaults));
    const specs = Object.entries(typeof args === 'object' ? args : {});
    // The loader has reported any that throws, and builds this command only to find its other mistakes.
    this.arguments = specs.flatMap(([name, spec]) => quietly(() => toArgument(name, spec, this.defaults)) ?? []);
    keepDurationsApart(this.arguments);
    if (translations) for (const argument of this.arguments) translate(argument, translations);

    this.isPlain =
      typeof args === 'object' &&
      this.arguments.every(({ match, many, type }) => match === 'phrase' && !many && type.parse) &&
      !this.arguments.slice(0, -1).some(({ joinsWords }) => joinsWords);

    const usages = this.arguments.map(usageOf).filter(Boolean);
    this.usageAsWritten = expectedArgs ?? usages.join(separator ? ` ${separator} ` : ' ');

    const kinds = new Map<string, 'flag' | 'option'>();
    for (const flag of [flags].flat()) kinds.set(flagKey(flag), 'flag');
    for (const flag of [optionFlags].flat()) kinds.set(flagKey(flag), 'option');
    for (const { flags, match } of this.arguments) {
      for (const flag of flags) kinds.set(flag, match === 'flag' ? 'flag' : 'option');
    }
    this.syntax = { flags: kinds, separator };
  }

  get usage(): string {
    return translateUsage(this.usageAsWritten, this.options.translations);
  }

  /** The `args` of a command that declares none. */
  words({ groups, text }: Call): string[] {
    return groups ?? (this.syntax.separator ? phrasesOf(text, this.syntax.separator) : toWords(text));
  }

  /** What the person should have typed. After a click or a form, there is no such thing. */
  usageFor({ message, prefix, name }: Call): string | undefined {
    const hasForm = message.slash && this.arguments.some(({ options }) => options.form);
    return message.click || hasForm ? undefined : `${prefix}${name} ${this.usage}`.trimEnd();
  }

  /** Gives the callback's typed `args`, or a promise of them that may end in a Stop. */
  read(call: Call): unknown {
    return (this.isPlain && !call.values && !call.groups && this.readAtOnce(call.text)) || this.readInFull(call);
  }

  /** The usual case, one good phrase for each argument, costs half as much with no Reader and no promise. */
  private readAtOnce(text: string): object | undefined {
    const tokens = tokenize(text, this.syntax);
    if (tokens.length !== this.arguments.length) return undefined;
    const named: Record<string, unknown> = {};
    for (const [at, { name, type }] of this.arguments.entries()) {
      named[name] = type.parse?.(tokens[at].value);
      if (isFailure(named[name])) return undefined;
    }
    return named;
  }

  /** `apart` lists the reads of an `args` function that must leave the next word alone. */
  private async readInFull(call: Call, apart: number[] = []): Promise<unknown> {
    const { args } = this.options;
    const given = typeof args === 'object' && call.values;
    const text = new TextInput(given ? { ...call, text: '' } : call, this.syntax);
    const reader = new Reader(call, given ? new NamedInput(given, this.syntax.separator) : text, this);
    try {
      const named: Record<string, unknown> = {};
      // An option's words are its own, even if an argument that takes all the rest is read first.
      for (const argument of this.arguments)
        if (argument.joinsWords && argument.match === 'option') text.offer(argument);
      for (const argument of this.arguments) named[argument.name] = await reader.read(argument, true);
      for (const argument of reader.undecided) named[argument.name] = await reader.decide(argument);
      const values =
        typeof args === 'function' ? orStop(await args(this.readFunction(reader, text, apart), call.message)) : named;
      if (values instanceof Failure) {
        await reader.stop(messages.unusable, { phrase: call.text, failure: values }, this.defaults);
      }
      return reader.refuseLeftOver() ?? values;
    } catch (reason) {
      if (reason instanceof JoinedTooMuch) return this.readInFull(call, [...apart, reason.turn]);
      throw reason instanceof Stop && reason.next
        ? new Stop(undefined, { ...reason.next, text: text.unread() })
        : reason;
    } finally {
      reader.close();
    }
  }

  /** The `read` that an `args` function gets. Reads take turns, even if the author does not await each one. */
  private readFunction(reader: Reader, text: TextInput, apart: number[]): Read {
    const turns = new Queue();
    let position = 0;
    let turn = 0;
    let joinedLast = false;
    const read = (spec: ArgumentSpec) => {
      const options = inFull(spec);
      const name = options.description ?? [options.flag ?? []].flat()[0] ?? messages.unnamed(++position);
      const argument = toArgument(name, options, this.defaults);
      if (options.form) throw new Error('A form opens before an "args" function runs. Use "form" in an "args" object.');
      if (argument.flags.some((flag) => this.syntax.flags.get(flag) !== argument.match)) {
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
}
