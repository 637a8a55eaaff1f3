/** It must stay whole to work. */
const LINK = /https?:\/\/[^\s<[\]*|`\\]*[^\s<[\]*|`\\.,:;"')]/;
const ANYWHERE = /[\\*_~`|[\]]/;
/** A quote, a heading or a list. Each looks back only once it has its sign, or a long line would take quadratic time. */
const AT_LINE_START = /(?=[>#-])(?<=^[^\S\n]*)(?:>|#(?=#*\s)|-(?=#?\s))|\.(?<=^[^\S\n]*\d+\.)(?=\s)/;
const MARKUP = new RegExp(`(${LINK.source})|${ANYWHERE.source}|${AT_LINE_START.source}`, 'gm');

/**
 * Makes someone's text or name safe to repeat: it formats nothing, hides no link and pings nobody.
 * @example callback: (message, args, text) => `You said ${plain(text)}`
 */
export function plain(text: string): string {
  // Discord looks for mentions in the raw text, where a backslash means nothing. An invisible space breaks them.
  return String(text)
    .replace(MARKUP, (sign, link) => link ?? `\\${sign}`)
    .replace(/<(?=[@#:/a-z])|@(?=everyone|here)/g, '$&\u200b');
}
