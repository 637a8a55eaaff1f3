import { Stop } from '../../basics/stop';
import { type Translations, translateUsage } from '../../basics/translations';
import { tryOrUndefined } from '../../basics/try-or-undefined';
import type { Call } from '../../basics/types/bot';
import type { Sendable } from '../../basics/types/message';
import { type Argument, mergeDefaults, separateAdjacentDurations, toArgument, translate, usageOf } from './argument';
import type { ArgumentDefaults } from './argument-options';
import { isFailure } from './failure';
import type { Args } from './infer';
import { parseArguments } from './parse-arguments';
import { wordsFromButton } from './round-trip';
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

/** What a command takes: plain words, arguments by name, or a function that reads them. */
export class Signature {
  /** Empty unless `args` is an object. */
  readonly arguments: Argument[];
  private readonly usageAsWritten: string;
  readonly syntax: Syntax;
  readonly defaults: ArgumentDefaults;
  /** Whether each argument is a single phrase, of a type that has a synchronous `parse`. */
  private readonly hasFastPath: boolean;

  constructor(
    readonly options: InputOptions & { args?: Args; translations?: Translations },
    layers: { argumentDefaults?: ArgumentDefaults }[],
  ) {
    const { args, expectedArgs, separator, flags = [], optionFlags = [], translations } = options;
    this.defaults = mergeDefaults(layers.map((layer) => layer.argumentDefaults));
    const specs = Object.entries(typeof args === 'object' ? args : {});
    // The loader has already reported an argument that throws, and builds this command only to find its other mistakes.
    this.arguments = specs.flatMap(([name, spec]) => tryOrUndefined(() => toArgument(name, spec, this.defaults)) ?? []);
    separateAdjacentDurations(this.arguments);
    if (translations) for (const argument of this.arguments) translate(argument, translations);

    this.hasFastPath =
      typeof args === 'object' &&
      this.arguments.every(({ match, isArray, type }) => match === 'phrase' && !isArray && type.parse) &&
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
  words({ groups, values, text }: Call): string[] {
    const { separator } = this.syntax;
    return groups ?? wordsFromButton(values) ?? (separator ? phrasesOf(text, separator) : toWords(text));
  }

  /** The usage line, or undefined after a click or a form, where nothing was typed. */
  usageFor({ message, prefix, name }: Call): string | undefined {
    const hasForm = message.slash && this.arguments.some(({ options }) => options.form);
    return message.click || hasForm ? undefined : `${prefix}${name} ${this.usage}`.trimEnd();
  }

  /** Returns the callback's typed `args`, or a promise of them that may reject with a Stop. */
  read(call: Call): unknown {
    const isFast = this.hasFastPath && !call.values && !call.groups;
    return (isFast && this.parseFast(call.text)) || parseArguments(this, call);
  }

  /**
   * The fast path: one valid phrase for each argument. With no ArgumentParser and no promise, it costs half as much.
   */
  private parseFast(text: string): object | undefined {
    const tokens = tokenize(text, this.syntax);
    if (tokens.length !== this.arguments.length) return undefined;
    const named: Record<string, unknown> = {};
    for (const [at, { name, type }] of this.arguments.entries()) {
      const { value } = tokens[at];
      named[name] = type.parse?.(value);
      // Text with spaces around it needs `markExact`.
      if (isFailure(named[name]) || value !== value.trim()) return undefined;
    }
    return named;
  }
}
