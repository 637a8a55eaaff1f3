// Type-level inference of the callback's `args` from their declaration. Nothing here exists at run time.
import type { Stop } from '../../basics/stop';
import type { CommandMessage } from '../../basics/types/message';
import type { ArgumentSpec, TypeName, TypeSpec } from './argument-options';
import type { ArgumentType, builtInTypes } from './built-in-types';
import type { Failure } from './failure';

/** What a function returns when it does not fail. */
export type Success<Result> = Exclude<Awaited<Result>, Failure | Stop | null | undefined>;

/** The value of a type: 'member' gives GuildMember, and ['red', ['grey', 'gray']] gives 'red' | 'grey'. */
export type ValueOf<Type> = Type extends TypeName
  ? Success<ReturnType<(typeof builtInTypes)[Type]['cast']>>
  : Type extends ArgumentType<infer Value>
    ? Value
    : Type extends RegExp
      ? RegExpMatchArray
      : Type extends readonly (infer Choice)[]
        ? FirstSpelling<Choice>
        : Success<ResultOf<Type>>;

type FirstSpelling<Choice> = Choice extends readonly string[] ? Choice[0] : Choice;

type AnyFunction = (...input: never[]) => unknown;

/** A function's result, or a plain value itself. */
type ResultOf<Source> = Source extends (...input: never[]) => infer Result
  ? Exclude<Awaited<Result>, Stop | Failure>
  : Source;

/** The value of an argument: that of its type, shaped by its other keys. */
export type ArgumentValue<Spec> = Spec extends TypeSpec
  ? ValueOf<Spec>
  : Spec extends { match: 'flag' }
    ? Spec extends { multipleFlags: true }
      ? number
      : boolean
    : OrAbsent<Spec, OneOrMany<Spec, Single<Spec>>>;

type Single<Spec> =
  | (Spec extends { type: infer Type } ? ValueOf<Type> : string)
  | (Spec extends { fallback: infer Fallback } ? ResultOf<Fallback> : never);

type Many = { match: 'separate' } | { multipleFlags: true } | { prompt: { infinite: true } };
type OneOrMany<Spec, Value> = Spec extends Many ? Value[] : Value;

// A default that fits the type adds nothing to it, so `default: []` leaves `string[]` as it is.
type OrAbsent<Spec, Value> = Spec extends { default: infer Default }
  ? Value | Exclude<ResultOf<Default>, Readonly<Value>>
  : Spec extends { optional: infer Optional }
    ? Value | (Optional extends true ? undefined : never)
    : Value;

/** Reads the next argument. If that fails, the person is told why and the command stops there. */
export interface Read {
  <const Spec extends ArgumentSpec>(argument: Spec): Promise<ArgumentValue<Spec>>;
  /** Every phrase of the message. Once you look at these, none counts as left over. */
  readonly phrases: string[];
}

/** Arguments by name, or a function that reads them one by one. */
export type Args = { readonly [name: string]: ArgumentSpec } | ((read: Read, message: CommandMessage) => unknown);

/** The callback's second parameter. With no `args`, TypeScript falls back on both forms at once: that means the words. */
export type Values<Declared> = [Declared] extends [AnyFunction]
  ? ResultOf<Declared>
  : [Extract<Declared, AnyFunction>] extends [never]
    ? { -readonly [Name in keyof Declared]: ArgumentValue<Declared[Name]> }
    : string[];
