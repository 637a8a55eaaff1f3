// Where arguments get their text: from a message, or from values that Discord collected by name.
import type { Call, Values } from '../../basics/types/bot';
import type { Argument } from './argument';
import { Failure, isFailure } from './failure';
import { hasFallingUnits, isAmountAndUnit, parseBoolean } from './parsers';
import { attachmentsOf } from './resolvers';
import { type Carried, ClickValues } from './serialize';
import { phrasesOf, type Syntax, type Token, tokenize } from './tokenize';

/** Text that an argument may take. */
export interface Piece {
  value: string;
  /** The tokens that it is made of, if it has several. */
  parts?: Piece[];
  /** 'phrase' if another argument could take it instead. */
  kind?: Token['kind'];
  taken?: boolean;
  /** What a button or a menu carried, of which `value` is the text. */
  carried?: Carried;
}

export interface Input {
  /** What this argument may take, in order. It marks what it does take as `taken`. */
  offer(argument: Argument): Piece[];
  /** Comes before `offer`, where words may belong together. */
  joinUnits?(argument: Argument): Promise<void>;
  /** The first thing that nothing took. */
  leftOver(): Piece | undefined;
}

interface TextToken extends Token, Omit<Piece, 'kind'> {
  /** A trigger's group that matched nothing. It makes one argument absent, so that the next ones keep their places. */
  holdsPlace?: boolean;
  /** Whether it is several words of a duration. */
  isJoined?: boolean;
}

export class TextInput implements Input {
  /** How many parts have been joined to a duration. */
  joins = 0;
  private readonly text: string;
  private readonly tokens: TextToken[];
  private files?: Piece[];
  /** Once something has seen all the text, none of it is left over. */
  private seenWhole = false;

  constructor(
    private readonly call: Call,
    private readonly syntax: Syntax,
  ) {
    const { groups } = call;
    this.text = groups?.join(' ') ?? call.text;
    this.tokens = groups ? tokensOf(groups) : tokenize(this.text, syntax);
  }

  offer(argument: Argument): Piece[] {
    const pieces = this.piecesFor(argument);
    if (!argument.joinsWords || this.call.groups || this.syntax.separator) return pieces;
    for (const piece of pieces) if (!piece.taken) this.joinDuration(piece as TextToken);
    return pieces.filter((piece) => this.tokens.includes(piece as TextToken));
  }

  /** Makes one token of `10 minutes`, wherever the argument would refuse `10`. */
  async joinUnits(argument: Argument): Promise<void> {
    const { type, match, options } = argument;
    if (!type.readsDuration || options.fallback || this.call.groups || this.syntax.separator) return;
    if (!['phrase', 'unordered', 'separate', 'option'].includes(match)) return;
    const pieces = this.piecesFor(argument) as TextToken[];
    const cast = ({ value }: Piece) => type.cast(this.call.message, value);
    for (const piece of pieces) {
      const [unit] = this.wordsAfter(piece, 1);
      if (!unit || !isAmountAndUnit(piece.value, unit.value)) continue;
      const alone = await cast(piece);
      if (!(alone instanceof Failure && alone.problem)) continue;
      // An unordered argument refuses a phrase only if no other one fits.
      const others = match === 'unordered' ? await Promise.all(this.piecesFor(argument).map(cast)) : [];
      if (others.every(isFailure)) this.merge(piece, [unit]);
    }
  }

  /** Makes one token of `2h 15m`. */
  private joinDuration(first: TextToken): void {
    if (!hasFallingUnits(first.value)) return;
    // One more part has up to three words, as in `and 15 minutes`.
    for (let count = 1; count <= 3; count++) {
      const words = this.wordsAfter(first, count);
      if (words.length === 0 || !hasFallingUnits(textOf([first, ...words]))) continue;
      this.merge(first, words);
      this.joins++;
      count = 0;
    }
  }

  /** So many free phrases right after this token, or none if one of them all is in quotes. */
  private wordsAfter(first: TextToken, count: number): TextToken[] {
    const at = this.tokens.indexOf(first);
    const words = at < 0 ? [] : this.tokens.slice(at + 1, at + count + 1);
    const isBare = ({ value, end, isJoined }: TextToken) =>
      isJoined || (value !== '' && this.text.endsWith(value, end));
    return words.length === count && words.every(isFreePhrase) && [first, ...words].every(isBare) ? words : [];
  }

  private merge(first: TextToken, words: TextToken[]): void {
    Object.assign(first, { value: textOf([first, ...words]), end: words.at(-1)?.end, isJoined: true });
    this.tokens.splice(this.tokens.indexOf(first) + 1, words.length);
  }

  private piecesFor({ match, flags }: Argument): Piece[] {
    switch (match) {
      case 'phrase':
        return this.nextPhrase();
      case 'separate':
      case 'unordered':
        return this.tokens.filter(isFreePhrase);
      case 'rest':
        return this.joined(this.tokens.filter(isFreePhrase));
      case 'restContent':
        return this.joined(this.remaining());
      case 'text':
        return this.joined(this.seeWhole()).map(({ value }) => ({ value }));
      case 'content':
        this.seeWhole();
        for (const token of this.tokens) token.taken ||= token.kind === 'option';
        return this.call.text ? [{ value: this.call.text }] : [];
      case 'flag':
      case 'option':
        return this.tokens.filter((token) => flags.includes(token.flag));
      case 'file':
        this.files ??= [...attachmentsOf(this.call.message).keys()].map((value) => ({ value }));
        return this.files.filter((file) => !file.taken);
      case 'none':
        return [];
    }
  }

  leftOver(): Piece | undefined {
    const token = this.tokens.find(
      ({ kind, taken }) => !taken && (kind === 'phrase' ? !this.seenWhole : kind === 'option'),
    );
    return token?.kind === 'option' ? { value: this.text.slice(token.start, token.end) } : token;
  }

  /** Gives every phrase, taken or not. */
  seeWhole(): TextToken[] {
    this.seenWhole = true;
    return this.tokens.filter((token) => token.kind === 'phrase');
  }

  /** What nothing has taken, as typed. */
  unread(): string {
    return this.joined(this.tokens.filter((token) => !token.taken))[0]?.value ?? '';
  }

  private nextPhrase(): Piece[] {
    const token = this.tokens.find((candidate) => isFreePhrase(candidate) || candidate.holdsPlace);
    if (!token?.holdsPlace) return token ? [token] : [];
    token.holdsPlace = false;
    return [];
  }

  /** From just after the phrases that have been read, with flags and options. */
  private remaining(): TextToken[] {
    const next = this.tokens.find(isFreePhrase)?.start ?? Infinity;
    const from = this.tokens.findLast((token) => token.kind === 'phrase' && token.start < next)?.end ?? 0;
    return this.tokens.filter((token) => token.start >= from && !(token.kind === 'phrase' && token.taken));
  }

  /** The tokens as they were typed, each with the space or separator that stood before it. */
  private joined(parts: TextToken[]): Piece[] {
    const wanted = new Set(parts);
    let value = '';
    let gap = '';
    let end = 0;
    for (const token of this.tokens) {
      // Where a flag drops out, a line break beside it stays.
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
  return token.kind === 'phrase' && !token.taken;
}

function tokensOf(groups: string[]): TextToken[] {
  let end = -1;
  return groups.map((value) => {
    const start = end + 1;
    end = start + value.length;
    return { kind: 'phrase', value, flag: '', start, end, taken: !value, holdsPlace: !value };
  });
}

/** A slash option, a button's value, a pick or a form's text becomes a phrase, and goes through the same type as in chat. */
export class NamedInput implements Input {
  private readonly offered: Piece[] = [];

  constructor(
    private readonly values: Values,
    private readonly separator?: string,
  ) {}

  offer({ name, match, repeats }: Argument): Piece[] {
    const given = this.values.get(name) ?? [];
    if (match === 'flag') {
      const count = parseBoolean(String(given)) ? 1 : Math.min(Number(given) || 0, LONGEST_MESSAGE);
      return Array.from({ length: count }, () => ({ value: '' }));
    }
    const values = repeats && typeof given === 'string' ? phrasesOf(given, this.separator) : [given].flat();
    const carried = this.values instanceof ClickValues ? this.values.carried.get(name) : undefined;
    const pieces = values.map((value, at) => ({ value, carried: carried?.[at] }));
    this.offered.push(...pieces);
    return pieces;
  }

  leftOver(): Piece | undefined {
    return this.offered.find((piece) => !piece.taken);
  }
}

/** No flag can have been typed more often than this. */
const LONGEST_MESSAGE = 4000;

/** The highest count that a slash command offers for a flag with `multipleFlags`. */
export const MOST_FLAGS = 100;
