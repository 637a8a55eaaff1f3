/** A link, which must stay whole to work, or a sign that could start markup or a list. */
const MARKUP =
  /(https?:\/\/[^\s<[\]*|`\\]*[^\s<[\]*|`\\.,:;"')])|[\\*_~`|[\]]|(?<=^[^\S\n]*)(?:>|#(?=#*\s)|-(?=#?\s))|(?<=^[^\S\n]*\d+)\.(?=\s)/gm;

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
