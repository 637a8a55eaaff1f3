// Discord's markdown as a tree: the library's rules, with lists and the newer timestamp styles added.
import { rulesExtended as rules, SimpleMarkdown } from 'discord-markdown-parser';

type Rule = (typeof rules)[string];
export type Node = ReturnType<ReturnType<typeof SimpleMarkdown.parserFor>>[number];

const BULLET = /^( *)(?:[-*]|(\d{1,9})\.) +/;

/** The library misses the start of a line that follows a quote or a list. */
function atLineStart(pattern: RegExp): Rule['match'] {
  return (source, _state, before) => (before === '' || before.endsWith('\n') ? pattern.exec(source) : null);
}

const list: Rule = {
  order: rules.heading.order,
  match: atLineStart(/^ *(?:[-*]|\d{1,9}\.) +\S.*(?:\n(?: *(?:[-*]|\d{1,9}\.) | ) *\S.*)*\n?/),
  parse([whole], parse, state) {
    const [, indent = '', start] = whole.match(BULLET) ?? [];
    // Lines that are indented further belong to the item above them, as text or as a list of its own.
    const items = whole.trimEnd().split(new RegExp(`\\n(?= {0,${indent.length}}\\S)`));
    return {
      start: start && Number(start),
      items: items.map((item) => parse(item.replace(BULLET, ''), { ...state, prevCapture: null })),
    };
  },
};

const parser = SimpleMarkdown.parserFor({
  ...rules,
  list,
  heading: { ...rules.heading, match: atLineStart(/^(#{1,3}) +(.+)\n?/) },
  subtext: { ...rules.subtext, match: atLineStart(/^-# +(.+)\n?/) },
  blockQuote: {
    ...rules.blockQuote,
    match: (source, state, before) =>
      state.inQuote ? null : atLineStart(/^ *>>> [\s\S]*|^ *> .*(?:\n *> .*)*\n?/)(source, state, before),
  },
  timestamp: { ...rules.timestamp, match: (source) => /^<t:(-?\d{1,13})(?::([tTdDfFsSR]))?>/.exec(source) },
  // Where a link is not one, it is shown as it was typed.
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
