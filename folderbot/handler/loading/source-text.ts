// Reads a file of code as text: its encoding, its lines, and which parts of it are code at all.
import { isUtf8 } from 'node:buffer';

export const lineAt = (source: string, index: number): number => source.slice(0, index).split('\n').length;

/** Node reads every file as UTF-8, and garbles any other without a word. This throws instead. */
export function decode(path: string, bytes: Buffer): string {
  const source = bytes.toString();
  const isUtf16 = /^(\ufffd\ufffd|.?\0)/s.test(source);
  if (!isUtf16 && isUtf8(bytes)) return source;
  // A garbled comment does no harm.
  const index = isUtf16 ? 0 : blankOut(source, { text: false }).indexOf('\ufffd');
  if (index < 0) return source;
  const error = new Error(`It is saved ${isUtf16 ? 'as UTF-16' : 'in an old encoding'}. Save the file as UTF-8.`);
  // It starts with its place, as Node's own syntax errors do.
  error.stack = `${path}:${lineAt(source, index)}\n${error.stack}`;
  throw error;
}

const COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//;
const STRING = /'[^'\\\n]*(?:\\[\s\S][^'\\\n]*)*'|"[^"\\\n]*(?:\\[\s\S][^"\\\n]*)*"/;
/** A slash starts a RegExp only where it cannot divide. */
const REGEXP = /\/(?<=(?:[(,=:[!&|?{;>]|return)\s*\/)(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\//;
const TOKEN = new RegExp(`(${COMMENT.source})|${STRING.source}|${REGEXP.source}|[\`{}]`, 'g');
/** From a backtick, or the brace that ends a value, to the template's end or its next value. */
const TEMPLATE_PART = /.(?:\\.|[^\\])*?(?:`|\$\{|$)/sy;

/** The source with spaces in place of its comments and, if asked, its strings. All else stays where it is. */
export function blankOut(source: string, { text }: { text: boolean }): string {
  const characters = source.split('');
  const open: string[] = [];
  for (let token = TOKEN.exec(source); token; token = TOKEN.exec(source)) {
    const [found, comment] = token;
    if (found === '`' || (found === '}' && open.pop() === '${')) {
      TEMPLATE_PART.lastIndex = token.index;
      const part = TEMPLATE_PART.exec(source)?.[0] ?? found;
      if (part.endsWith('${')) open.push('${');
      TOKEN.lastIndex = token.index + part.length;
    } else if (found === '{') open.push(found);
    const isCode = TOKEN.lastIndex === token.index + 1;
    if (comment || (text && !isCode)) characters.fill(' ', token.index, TOKEN.lastIndex);
  }
  return characters.join('');
}
