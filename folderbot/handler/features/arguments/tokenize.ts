import { foldCase, splitWords, stripInvisible } from '../../basics/text';

/** A span of the text, from `start` up to `end`. */
export interface Token {
  kind: 'phrase' | 'flag' | 'option';
  /** A phrase without its quotes, or an option's value. */
  value: string;
  /** The flag's or the option's name, normalized by `flagKey`. */
  flag: string;
  start: number;
  end: number;
}

export interface Syntax {
  flags: ReadonlyMap<string, 'flag' | 'option'>;
  separator?: string;
}

/** Normalizes a flag's spelling. Phones turn two hyphens into a dash. */
export function flagKey(flag: string): string {
  return foldCase(flag).replace(/^[—–]/, '--').replace(/：$/, ':');
}

const DOUBLE = '"“”„‟＂';
/** Each opening quote, and those that close it. Single quotes are left out: they are too often apostrophes. */
const QUOTES = new Map([
  ...[...DOUBLE].map((quote) => [quote, DOUBLE] as const),
  ...Object.entries({ '«': '»', '»': '«»', '「': '」', '『': '』' }),
]);

const MENTION_BEFORE_MENTION = /^<(@[!&]?|#)\d+>(?=\p{Cf}*<[@#])/u;

/**
 * Splits on whitespace, ignoring quotes. Invisible characters alone are dropped, and are stripped from numbers and
 * mentions.
 */
export function toWords(text: string): string[] {
  if (stripInvisible(text) === text) return splitWords(text);
  return splitWords(text).flatMap((word) => {
    const visible = stripInvisible(word);
    return visible ? [/^([\d.,+-]+|<[@#].+>)$/.test(visible) ? visible : word] : [];
  });
}

/** Splits text into phrases, flags and options, in linear time. */
export function tokenize(text: string, { flags, separator }: Syntax): Token[] {
  if (separator) return splitOn(separator, text, flags);
  const tokens: Token[] = [];
  for (let at = skipWhitespace(text, 0); at < text.length; at = skipWhitespace(text, at)) {
    let token = flagAt(text, at, flags);
    if (token?.kind === 'option') {
      const valueAt = skipWhitespace(text, token.end);
      const hasValue = valueAt < text.length && (valueAt === token.end || !flagAt(text, valueAt, flags));
      if (hasValue) token = { ...phraseAt(text, valueAt), kind: 'option', flag: token.flag, start: at };
    }
    token ??= phraseAt(text, at);
    tokens.push(token);
    at = token.end;
  }
  return tokens;
}

/** The phrases of text that has no flags. */
export function phrasesOf(text: string, separator?: string): string[] {
  return tokenize(text, { flags: new Map(), separator }).map(({ value }) => value);
}

function splitOn(separator: string, text: string, flags: Syntax['flags']): Token[] {
  const tokens: Token[] = [];
  let offset = 0;
  for (const untrimmed of text.split(separator)) {
    const part = untrimmed.trim();
    const start = offset + untrimmed.length - untrimmed.trimStart().length;
    const token: Token = { kind: 'phrase', value: part, flag: '', start, end: start + part.length };
    const flag = flagAt(part, 0, flags);
    const isFlag = flag && (flag.kind === 'option' || flag.end === part.length);
    if (stripInvisible(part).trim()) {
      tokens.push(isFlag ? { ...token, kind: flag.kind, flag: flag.flag, value: part.slice(flag.end).trim() } : token);
    }
    offset += untrimmed.length + separator.length;
  }
  return tokens;
}

/** The flag that starts here. For an option, the token ends where its value may start. */
function flagAt(text: string, start: number, flags: Syntax['flags']): Token | undefined {
  if (flags.size === 0) return undefined;
  const word = text.slice(start, endOfWord(text, start));
  const key = flagKey(word);
  const kind = flags.get(key);
  if (kind) return { kind, value: '', flag: key, start, end: start + word.length };

  const head = word.slice(0, word.search(/[:：=]/) + 1);
  if (!head) return undefined;
  const flag = [head, head.replace(/=$/, '')].map(flagKey).find((each) => flags.get(each) === 'option');
  return flag ? { kind: 'option', value: '', flag, start, end: start + head.length } : undefined;
}

function phraseAt(text: string, start: number): Token {
  const closers = QUOTES.get(text[start]);
  if (!closers) {
    const end = endOfWord(text, start);
    return { kind: 'phrase', value: text.slice(start, end), flag: '', start, end };
  }
  // A quote closes only at the end of a word, so that 5'11" stays text.
  let close = start + 1;
  while (close < text.length && !(closers.includes(text[close]) && endsWord(text, skipInvisible(text, close + 1)))) {
    close++;
  }
  const inside = text.slice(start + 1, close);
  // French puts spaces inside its quotes.
  const value = text[start] === '«' ? inside.trim() : inside;
  return { kind: 'phrase', value, flag: '', start, end: Math.min(close + 1, text.length) };
}

/**
 * Also skips invisible characters that stand alone, or before a quote or a mention. Before a word, they belong to it.
 */
function skipWhitespace(text: string, start: number): number {
  let at = start;
  for (let next = skipInvisible(text, at); at < text.length; next = skipInvisible(text, at)) {
    if (!endsWord(text, next)) return next > at && (text[next] === '<' || QUOTES.has(text[next])) ? next : at;
    at = next + 1;
  }
  return text.length;
}

function skipInvisible(text: string, start: number): number {
  let at = start;
  // The byte-order mark is invisible, but is whitespace to JavaScript, and is treated as whitespace here.
  while (text.charCodeAt(at) > 126 && !stripInvisible(text[at]) && !endsWord(text, at)) at++;
  return at;
}

function endsWord(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  // Nearly all text is visible ASCII, which spares the RegExp.
  return at >= text.length || code === 32 || (!(code > 32 && code < 127) && /\s/.test(text[at]));
}

/** Phones put no space between two mentions, and each is still a word. */
function endOfWord(text: string, start: number): number {
  const mention = text[start] === '<' && MENTION_BEFORE_MENTION.exec(text.slice(start, start + 50));
  if (mention) return start + mention[0].length;
  let at = start;
  while (!endsWord(text, at)) at++;
  return at;
}
