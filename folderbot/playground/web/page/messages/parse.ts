// Discord's markdown as a tree: the library's rules, with lists, `:smile:` and the newer timestamp styles added.
import * as emojiByKind from 'discord-emoji';
import { rulesExtended as rules, SimpleMarkdown } from 'discord-markdown-parser';

type Rule = (typeof rules)[string];
export type Node = ReturnType<ReturnType<typeof SimpleMarkdown.parserFor>>[number];

const BULLET = /^( *)(?:[-*]|(\d{1,9})\.) +/;

const MAX_DEPTH = 11;

/**
 * A block-level rule, matched at the start of a line. The library's own miss the line after a quote or a list, and have
 * no depth limit.
 */
function block(pattern: RegExp, { order, parse }: Pick<Rule, 'order' | 'parse'>): Rule {
  return {
    order,
    match: (source, { depth = 0 }, before) =>
      depth < MAX_DEPTH && (before === '' || before.endsWith('\n')) ? pattern.exec(source) : null,
    parse: (capture, inner, state) => parse(capture, inner, { ...state, depth: (state.depth ?? 0) + 1 }),
  };
}

const quote = block(/^ *>>> [\s\S]*|^ *> .*(?:\n *> .*)*\n?/, rules.blockQuote);

const list = block(/^ *(?:[-*]|\d{1,9}\.) +\S.*(?:\n(?: *(?:[-*]|\d{1,9}\.) | ) *\S.*)*\n?/, {
  order: rules.heading.order,
  parse([whole], parse, state) {
    const [, indent = '', start] = whole.match(BULLET) ?? [];
    // Lines that are indented further belong to the item above them, as text or as a list of its own.
    const items = whole.trimEnd().split(new RegExp(`\\n(?= {0,${indent.length}}\\S)`));
    return {
      start: start && Number(start),
      items: items.map((item) => parse(item.replace(BULLET, ''), { ...state, prevCapture: null })),
    };
  },
});

const EMOJI = new Map(Object.values(emojiByKind).flatMap((table) => Object.entries(table)));

const namedEmoji: Rule = {
  order: rules.twemoji.order,
  match(source) {
    const found = /^:([\w+-]+):/.exec(source);
    return found && EMOJI.has(found[1]) ? found : null;
  },
  parse: ([, name]) => ({ type: 'twemoji', name: EMOJI.get(name) }),
};

const parser = SimpleMarkdown.parserFor({
  ...rules,
  list,
  namedEmoji,
  heading: block(/^(#{1,3}) +(.+)\n?/, rules.heading),
  subtext: block(/^-# +(.+)\n?/, rules.subtext),
  blockQuote: {
    ...quote,
    match: (source, state, before) => (state.inQuote ? null : quote.match(source, state, before)),
  },
  timestamp: { ...rules.timestamp, match: (source) => /^<t:(-?\d{1,13})(?::([tTdDfFsSR]))?>/.exec(source) },
  // Keeps the source text, which is shown if the link's URL is invalid.
  link: { ...rules.link, parse: (capture, ...rest) => ({ ...rules.link.parse(capture, ...rest), typed: capture[0] }) },
});

export function parseMarkdown(text: string): Node[] {
  try {
    return parser(text, { inline: true });
  } catch {
    // Markup can be nested deeper than the stack goes.
    return [{ type: 'text', content: text }];
  }
}
