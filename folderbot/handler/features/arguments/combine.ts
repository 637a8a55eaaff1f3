// Combinators, which build a type out of other types.
import { ApplicationCommandOptionType, type Awaitable } from 'discord.js';
import { messages } from '../../basics/messages';
import { SetupError } from '../../basics/report';
import { throwIfStop } from '../../basics/stop';
import type { CommandMessage } from '../../basics/types/message';
import type { TypeSpec } from './argument-options';
import { type ArgumentType, defineType, type SlashType, takesFile } from './built-in-types';
import { Failure, fail, invalid, isFailure } from './failure';
import type { Success, ValueOf } from './infer';
import { formatDate, formatNumber } from './parsers';
import { resolveType } from './resolve-type';
import { deserialize } from './round-trip';
import { phraseOf, type Serialized, SIGIL, serializesTo, textAfter } from './serialize';

/**
 * Runs a phrase through a type, inside a type of your own.
 * @example const members = await cast('members', message, phrase);
 */
export async function cast<const Type extends TypeSpec>(
  type: Type,
  message: CommandMessage,
  phrase: string,
): Promise<ValueOf<Type> | Failure> {
  const value = throwIfStop(await resolveType(type).cast(message, phrase));
  return isFailure(value) ? (value ?? fail()) : (value as ValueOf<Type>);
}

/** The counterpart of `cast` for a serialized value. */
async function deserializeAs(type: ArgumentType, message: CommandMessage, serialized: Serialized): Promise<unknown> {
  return throwIfStop(await deserialize(type, message, serialized)) ?? fail();
}

/**
 * Chains a step after a type. The resulting `deserialize` is only right for a step that accepts the type's own values.
 */
function andThen<Type extends TypeSpec, Next>(
  type: Type,
  step: (message: CommandMessage, value: ValueOf<Type>, phrase: string) => Awaitable<Next | Failure>,
): ArgumentType<Next> {
  const first = resolveType(type);
  return defineType<Next>(() => first.expected, {
    slash: first.slash,
    target: first.target,
    readsDuration: first.readsDuration,
    lossless: first.lossless,
    async deserialize(message, serialized) {
      const value = await deserializeAs(first, message, serialized);
      return value instanceof Failure ? value : step(message, value as ValueOf<Type>, phraseOf(serialized));
    },
    async cast(message, phrase) {
      const value = throwIfStop(await first.cast(message, phrase));
      return isFailure(value) ? (value ?? fail()) : step(message, value as ValueOf<Type>, phrase);
    },
  });
}

/**
 * Turns a value into another. The function may fail as a type does.
 * @example compose('integer', (message, minutes) => minutes * 60)
 */
export function compose<const Type extends TypeSpec, Result>(
  type: Type,
  next: (message: CommandMessage, value: ValueOf<Type>) => Result,
): ArgumentType<Success<Result>> {
  const composed = andThen<Type, Success<Result>>(type, async (message, value) => {
    const result: unknown = await next(message, value);
    if (!isFailure(result)) return result as Success<Result>;
    return new Failure(result?.value, result?.problem ?? messages.problems.rejected);
  });
  return Object.assign(composed, { deserialize: undefined, lossless: false });
}

/**
 * Takes only the values that pass a test.
 * @example validate('member', (message, member) => !member.user.bot)
 */
export function validate<const Type extends TypeSpec>(
  type: Type,
  test: (message: CommandMessage, value: ValueOf<Type>) => Awaitable<boolean>,
): ArgumentType<ValueOf<Type>> {
  const checked = andThen<Type, ValueOf<Type>>(type, async (message, value) =>
    (await test(message, value)) ? value : invalid(messages.problems.rejected),
  );
  return Object.assign(checked, { scale: resolveType(type).scale });
}

type Bound = number | bigint | Date;

/**
 * Takes values from min to max, both included. For text or a list, that is its length.
 * @example range('integer', 1, 10)
 */
export function range<const Type extends TypeSpec>(type: Type, min: Bound, max: Bound): ArgumentType<ValueOf<Type>> {
  if (!(min <= max)) {
    throw new SetupError("range() needs a min, then a max that is no smaller: range('integer', 1, 10).");
  }
  const inner = resolveType(type);
  const { slash, scale } = inner;
  const bounded = andThen<Type, ValueOf<Type>>(type, (_, value) => {
    const size = typeof value === 'string' || Array.isArray(value) ? [...value].length : (value as Bound);
    return size >= min && size <= max ? value : invalid(messages.problems.outOfRange);
  });
  return defineType(() => describeRange(inner, [min, max]), {
    cast: bounded.cast,
    deserialize: bounded.deserialize,
    lossless: inner.lossless,
    slash: slash && { ...slash, ...slashBounds(slash, scale, Number(min), Number(max)) },
    scale,
    readsDuration: inner.readsDuration,
  });
}

function describeRange({ expected, scale }: ArgumentType, bounds: Bound[]): string {
  const [from, to] = bounds.map((bound) => {
    if (bound instanceof Date) return formatDate(bound);
    if (bound === Infinity || bound === -Infinity) return undefined;
    return scale === 'duration' ? messages.duration(Number(bound)) : formatNumber(bound);
  });
  return from || to ? messages.expected[scale === 'length' ? 'length' : 'range'](expected, from, to) : expected;
}

/** Bounds that Discord cannot express are left to the bot, which checks them all in any case. */
function slashBounds({ type }: SlashType, scale: ArgumentType['scale'], min: number, max: number): Partial<SlashType> {
  const [low, high] = type === ApplicationCommandOptionType.Number ? [min, max] : [Math.ceil(min), Math.floor(max)];
  const fit = (bound: number, floor: number, ceiling: number) =>
    bound >= floor && bound <= ceiling ? bound : undefined;
  const { MIN_SAFE_INTEGER: floor, MAX_SAFE_INTEGER: ceiling } = Number;
  if (scale === 'value') return { min_value: fit(low, floor, ceiling), max_value: fit(high, floor, ceiling) };
  return scale === 'length' ? { min_length: fit(low, 1, 6000), max_length: fit(high, 1, 6000) } : {};
}

/**
 * Gives `{ tag, value }`, to tell the branches of a union apart.
 * @example union(tagged('person', 'member'), tagged('group', 'role'))
 */
export function tagged<const Tag, const Type extends TypeSpec>(
  tag: Tag,
  type: Type,
): ArgumentType<{ tag: Tag; value: ValueOf<Type> }> {
  const inner = resolveType(type);
  const wrapped = andThen(type, (_, value) => ({ tag, value }));
  return withPairDeserializer(wrapped, SIGIL.tag, async (message, name, serialized) => {
    const value = name === String(tag) ? await deserializeAs(inner, message, serialized) : undefined;
    return isFailure(value) ? value : { tag, value };
  });
}

/**
 * Gives `{ input, value }`: the phrase beside what it became.
 * @example withInput('duration')
 */
export function withInput<const Type extends TypeSpec>(
  type: Type,
): ArgumentType<{ input: string; value: ValueOf<Type> }> {
  const inner = resolveType(type);
  const wrapped = andThen(type, (_, value, input) => ({ input, value }));
  return withPairDeserializer(wrapped, SIGIL.input, async (message, input, serialized) => {
    let value = inner.deserialize || inner.lossless ? await deserializeAs(inner, message, serialized) : undefined;
    // Parsing the input again is the last resort, since it may mean something else by now, or in another language.
    if (!inner.lossless && !serializesTo(value, serialized)) value = await cast(inner, message, input);
    return value instanceof Failure ? value : { input, value };
  });
}

/**
 * `tagged` and `withInput` values are serialized as a pair: the tag or the input after its sigil, and then the value.
 */
function withPairDeserializer<Value>(
  type: ArgumentType<Value>,
  sigil: string,
  deserializePair: (message: CommandMessage, text: string, serialized: Serialized) => unknown,
): ArgumentType<Value> {
  const { deserialize: deserializeSingle } = type;
  type.deserialize = (message, serialized) => {
    if (!Array.isArray(serialized)) return deserializeSingle?.(message, serialized);
    const text = serialized.length === 2 ? textAfter(sigil, serialized[0]) : undefined;
    return text === undefined ? undefined : deserializePair(message, text, serialized[1]);
  };
  return type;
}

function resolveAll(specs: readonly TypeSpec[]): ArgumentType[] {
  const types = specs.map(resolveType);
  if (types.length === 0 || types.some(takesFile)) {
    throw new SetupError(
      "union() and product() need types that read a phrase. Give 'attachment' an argument of its own.",
    );
  }
  return types;
}

/**
 * The first of these types that fits.
 * @example union('integer', ['all'])
 */
export function union<const Types extends readonly TypeSpec[]>(...specs: Types): ArgumentType<ValueOf<Types[number]>> {
  const types = resolveAll(specs);
  return {
    get expected() {
      return messages.expected.anyOf(types.map((type) => type.expected));
    },
    readsDuration: types.some((type) => type.readsDuration),
    // The first type that accepts the value need not be the type that produced it.
    async deserialize(message, serialized) {
      let rejection: Failure | undefined;
      for (const type of types) {
        const value = await deserializeAs(type, message, serialized);
        if (serializesTo(value, serialized)) return value;
        if (value instanceof Failure && value.problem) rejection ??= value;
      }
      return Array.isArray(serialized) ? rejection : undefined;
    },
    async cast(message, phrase) {
      const failures: Failure[] = [];
      for (const type of types) {
        const value = await cast(type, message, phrase);
        if (!(value instanceof Failure)) return value as ValueOf<Types[number]>;
        failures.push(value);
      }
      return failures.find(({ problem }) => problem) ?? failures.find(({ value, hint }) => value !== undefined || hint);
    },
  };
}

type ValuesOf<Types> = { -readonly [Index in keyof Types]: ValueOf<Types[Index]> };

/**
 * One phrase through all of these types, as an array.
 * @example product('integer', 'string')
 */
export function product<const Types extends readonly TypeSpec[]>(...specs: Types): ArgumentType<ValuesOf<Types>> {
  const types = resolveAll(specs);
  return {
    get expected() {
      return messages.expected.allOf(types.map((type) => type.expected));
    },
    readsDuration: types.some((type) => type.readsDuration),
    lossless: types.every((type) => type.lossless),
    async deserialize(message, serialized) {
      if (!Array.isArray(serialized) || serialized.length !== types.length) return undefined;
      const values = await Promise.all(types.map((type, at) => deserializeAs(type, message, serialized[at])));
      return values.find((value) => value instanceof Failure) ?? values;
    },
    async cast(message, phrase) {
      const values = await Promise.all(types.map((type) => cast(type, message, phrase)));
      return values.find((value) => value instanceof Failure) ?? (values as ValuesOf<Types>);
    },
  };
}
