// The two kinds of input for arguments: a message's tokens, or named values from an interaction.
import type { Call, Values } from '../../basics/types/bot';
import type { Argument } from './argument';
import { Failure, isFailure } from './failure';
import { hasDescendingUnits, isAmountAndUnit, parseBoolean } from './parsers';
import { attachmentsOf } from './resolvers';
import { type ButtonValue, ClickValues } from './round-trip';
import { phrasesOf, type Syntax, type Token, tokenize } from './tokenize';

/** Text that an argument may consume. */
export interface Candidate {
  value: string;
  /** The tokens that it spans, if there are several. */
  parts?: Candidate[];
  /** 'phrase' if another argument could take it instead. */
  kind?: Token['kind'];
  consumed?: boolean;
  /** The serialized form of `value`, if it came from a button or a menu. */
  buttonValue?: ButtonValue;
}

export interface Input {
  /** This argument's candidates, in order. The parser marks those that it uses as `consumed`. */
  candidatesFor(argument: Argument): Candidate[];
  /** Called before `candidatesFor`, to merge an amount with its unit. */
  joinUnits?(argument: Argument): Promise<void>;
  firstUnconsumed(): Candidate | undefined;
}

interface TextToken extends Token, Omit<Candidate, 'kind'> {
  /**
   * A trigger's capture group that matched nothing. It makes one argument absent, so that later arguments keep their
   * positions.
   */
  isPlaceholder?: boolean;
  /** Whether it was merged from several words of a duration. */
  isJoined?: boolean;
}

export class TextInput implements Input {
  /** How many parts have been joined to a duration. */
  joins = 0;
  private readonly text: string;
  private readonly tokens: TextToken[];
  private files?: Candidate[];
  /** Set once an argument has read the whole text. No phrase then counts as left over. */
  private allowsExtraPhrases = false;

  constructor(
    private readonly call: Call,
    private readonly syntax: Syntax,
  ) {
    const { groups } = call;
    this.text = groups?.join(' ') ?? call.text;
    this.tokens = groups ? tokensOf(groups) : tokenize(this.text, syntax);
  }

  candidatesFor(argument: Argument): Candidate[] {
    const candidates = this.matching(argument);
    if (!argument.joinsWords || this.call.groups || this.syntax.separator) return candidates;
    for (const candidate of candidates) if (!candidate.consumed) this.joinDuration(candidate as TextToken);
    return candidates.filter((candidate) => this.tokens.includes(candidate as TextToken));
  }

  /** Merges `10 minutes` into one token, wherever the argument would reject `10` alone. */
  async joinUnits(argument: Argument): Promise<void> {
    const { type, match, options } = argument;
    if (!type.readsDuration || options.fallback || this.call.groups || this.syntax.separator) return;
    if (!['phrase', 'unordered', 'separate', 'option'].includes(match)) return;
    const candidates = this.matching(argument) as TextToken[];
    const cast = ({ value }: Candidate) => type.cast(this.call.message, value);
    for (const candidate of candidates) {
      const [unit] = this.wordsAfter(candidate, 1);
      if (!unit || !isAmountAndUnit(candidate.value, unit.value)) continue;
      const alone = await cast(candidate);
      if (!(alone instanceof Failure && alone.problem)) continue;
      // An unordered argument rejects a phrase only if no other phrase fits.
      const others = match === 'unordered' ? await Promise.all(this.matching(argument).map(cast)) : [];
      if (others.every(isFailure)) this.merge(candidate, [unit]);
    }
  }

  /** Merges `2h 15m` into one token. */
  private joinDuration(first: TextToken): void {
    if (!hasDescendingUnits(first.value)) return;
    // Each further part has up to three words, as in `and 15 minutes`.
    for (let count = 1; count <= 3; count++) {
      const words = this.wordsAfter(first, count);
      if (words.length === 0 || !hasDescendingUnits(textOf([first, ...words]))) continue;
      this.merge(first, words);
      this.joins++;
      count = 0;
    }
  }

  /** The `count` unconsumed phrases directly after this token, or none if the token or any of them is quoted. */
  private wordsAfter(first: TextToken, count: number): TextToken[] {
    const at = this.tokens.indexOf(first);
    const words = at < 0 ? [] : this.tokens.slice(at + 1, at + count + 1);
    const isUnquoted = ({ value, end, isJoined }: TextToken) =>
      isJoined || (value !== '' && this.text.endsWith(value, end));
    return words.length === count && words.every(isFreePhrase) && [first, ...words].every(isUnquoted) ? words : [];
  }

  private merge(first: TextToken, words: TextToken[]): void {
    Object.assign(first, { value: textOf([first, ...words]), end: words.at(-1)?.end, isJoined: true });
    this.tokens.splice(this.tokens.indexOf(first) + 1, words.length);
  }

  private matching({ match, flags }: Argument): Candidate[] {
    switch (match) {
      case 'phrase':
        return this.nextPhrase();
      case 'separate':
      case 'unordered':
        return this.tokens.filter(isFreePhrase);
      case 'rest':
        return this.rawText(this.tokens.filter(isFreePhrase));
      case 'restContent':
        return this.rawText(this.remaining());
      case 'text':
        return this.rawText(this.allPhrases()).map(({ value }) => ({ value }));
      case 'content':
        this.allPhrases();
        for (const token of this.tokens) token.consumed ||= token.kind === 'option';
        return this.call.text ? [{ value: this.call.text }] : [];
      case 'flag':
      case 'option':
        return this.tokens.filter((token) => flags.includes(token.flag));
      case 'file':
        this.files ??= [...attachmentsOf(this.call.message).keys()].map((value) => ({ value }));
        return this.files.filter((file) => !file.consumed);
      case 'none':
        return [];
    }
  }

  firstUnconsumed(): Candidate | undefined {
    const token = this.tokens.find(
      ({ kind, consumed }) => !consumed && (kind === 'phrase' ? !this.allowsExtraPhrases : kind === 'option'),
    );
    return token?.kind === 'option' ? { value: this.text.slice(token.start, token.end) } : token;
  }

  /** Returns every phrase, consumed or not, and from then on allows extra phrases. */
  allPhrases(): TextToken[] {
    this.allowsExtraPhrases = true;
    return this.tokens.filter((token) => token.kind === 'phrase');
  }

  /** The unconsumed tokens, as typed. */
  unconsumedText(): string {
    return this.rawText(this.tokens.filter((token) => !token.consumed))[0]?.value ?? '';
  }

  private nextPhrase(): Candidate[] {
    const token = this.tokens.find((token) => isFreePhrase(token) || token.isPlaceholder);
    if (!token?.isPlaceholder) return token ? [token] : [];
    token.isPlaceholder = false;
    return [];
  }

  /** The tokens after the phrases that have been consumed, including flags and options. */
  private remaining(): TextToken[] {
    const next = this.tokens.find(isFreePhrase)?.start ?? Infinity;
    const from = this.tokens.findLast((token) => token.kind === 'phrase' && token.start < next)?.end ?? 0;
    return this.tokens.filter((token) => token.start >= from && !(token.kind === 'phrase' && token.consumed));
  }

  /** One candidate that spans these tokens as typed, each with the whitespace or separator before it. */
  private rawText(parts: TextToken[]): Candidate[] {
    const wanted = new Set(parts);
    let value = '';
    let gap = '';
    let end = 0;
    for (const token of this.tokens) {
      // Where a flag is skipped, a line break beside it is kept.
      if (!gap.includes('\n')) gap = this.text.slice(end, token.start);
      end = token.end;
      if (!wanted.has(token)) continue;
      value += (value && gap) + this.text.slice(token.start, end);
      gap = '';
    }
    return value ? [{ value, parts, kind: 'phrase' }] : [];
  }
}

const textOf = (tokens: TextToken[]): string => tokens.map(({ value }) => value).join(' ');

function isFreePhrase(token: TextToken): boolean {
  return token.kind === 'phrase' && !token.consumed;
}

function tokensOf(groups: string[]): TextToken[] {
  let end = -1;
  return groups.map((value) => {
    const start = end + 1;
    end = start + value.length;
    return { kind: 'phrase', value, flag: '', start, end, consumed: !value, isPlaceholder: !value };
  });
}

/**
 * A slash option, a button's value, a menu's selection or a form's field becomes a phrase, and goes through the same
 * type as in chat.
 */
export class NamedInput implements Input {
  private readonly offered: Candidate[] = [];

  constructor(
    private readonly values: Values,
    private readonly separator?: string,
  ) {}

  candidatesFor({ name, match, variadic }: Argument): Candidate[] {
    const given = this.values.get(name) ?? [];
    if (match === 'flag') {
      const count = parseBoolean(String(given)) ? 1 : Math.min(Number(given) || 0, MAX_MESSAGE_LENGTH);
      return Array.from({ length: count }, () => ({ value: '' }));
    }
    const click = this.values instanceof ClickValues ? this.values : undefined;
    if (click?.defaulted.has(name)) return [];
    const values = variadic && typeof given === 'string' ? phrasesOf(given, this.separator) : [given].flat();
    const buttonValues = click?.buttonValues.get(name);
    const candidates = values.map((value, at) => ({ value, buttonValue: buttonValues?.[at] }));
    this.offered.push(...candidates);
    return candidates;
  }

  firstUnconsumed(): Candidate | undefined {
    return this.offered.find((candidate) => !candidate.consumed);
  }
}

/** An upper bound on how often a flag can have been typed. */
const MAX_MESSAGE_LENGTH = 4000;

/** The highest count that a slash command offers for a flag with `multipleFlags`. */
export const MAX_FLAG_COUNT = 100;
