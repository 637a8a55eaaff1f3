/** A URL is not escaped, since that would break it. */
const LINK = /https?:\/\/[^\s<[\]*|`\\]*[^\s<[\]*|`\\.,:;"')]/;
/** A channel, a server's emoji or a timestamp, after its `<`. None of them pings or hides anything. */
const HARMLESS = /(?:#\d{17,20}|a?:\w{1,32}:\d{17,20}|t:-?\d{1,13}(?::[tTdDfFsSR])?)>/;
const ANYWHERE = /[\\*_~`|[\]]/;
/**
 * A quote, a heading or a list. The lookbehind runs only after the marker matched, or a long line would take quadratic
 * time.
 */
const AT_LINE_START = /(?=[>#-])(?<=^[^\S\n]*)(?:>|#(?=#*\s)|-(?=#?\s))|\.(?<=^[^\S\n]*\d+\.)(?=\s)/;
const MARKUP = new RegExp(`(${LINK.source}|<${HARMLESS.source})|${ANYWHERE.source}|${AT_LINE_START.source}`, 'gm');
const MENTION = new RegExp(`<(?=[@#:/a-z])(?!${HARMLESS.source})|@(?=everyone|here)`, 'g');

/**
 * Makes someone's text or name safe to repeat: it formats nothing, hides no link and pings nobody. A channel, a
 * server's emoji or a timestamp in it still shows as one.
 * @example callback: (message, args, text) => `You said ${plain(text)}`
 */
export function plain(text: string): string {
  // Discord looks for mentions in the raw text, where a backslash means nothing. An invisible space breaks them.
  return String(text)
    .replace(MARKUP, (markup, kept) => kept ?? `\\${markup}`)
    .replace(MENTION, '$&\u200b');
}
