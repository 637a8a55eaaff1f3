// Renders markdown as elements and text nodes, never as raw HTML, so that message text cannot inject markup.
import type { ComponentChildren } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { dispatch, useView } from '../connection';
import { cssColor } from '../person';
import { Link, safeHttpUrl } from './media';
import { type Node, parseMarkdown } from './parse';
import { Timestamp } from './time';

const link = ({ target, content, typed }: Node) =>
  safeHttpUrl(target) ? <Link url={target}>{renderNodes(content)}</Link> : (typed ?? `<${target}>`);

const RENDERERS: Record<string, (node: Node) => ComponentChildren> = {
  text: ({ content }) => content,
  br: () => '\n',
  newline: () => '\n',
  em: ({ content }) => <em>{renderNodes(content)}</em>,
  strong: ({ content }) => <strong>{renderNodes(content)}</strong>,
  underline: ({ content }) => <u>{renderNodes(content)}</u>,
  strikethrough: ({ content }) => <s>{renderNodes(content)}</s>,
  spoiler: ({ content }) => <Spoiler>{renderNodes(content)}</Spoiler>,
  inlineCode: ({ content }) => <code>{content}</code>,
  codeBlock: ({ content }) => <pre>{content}</pre>,
  blockQuote: ({ content }) => <blockquote>{renderNodes(content)}</blockquote>,
  heading: ({ level, content }) => <strong class={`heading level-${level}`}>{renderNodes(content)}</strong>,
  subtext: ({ content }) => <small>{renderNodes(content)}</small>,
  list: ({ start, items }) => {
    const lines = items.map((item: Node[], index: number) => <li key={index}>{renderNodes(item)}</li>);
    return start === undefined ? <ul>{lines}</ul> : <ol start={start}>{lines}</ol>;
  },
  link,
  url: (node) => <BareUrl node={node} />,
  autolink: link,
  user: ({ id }) => <Mention id={id} unknown="unknown-user" />,
  role: ({ id }) => <Mention id={id} unknown="unknown-role" />,
  channel: ({ id }) => <ChannelLink id={id} />,
  everyone: () => <span class="mention">@everyone</span>,
  here: () => <span class="mention">@here</span>,
  slashCommand: ({ fullName }) => <span class="mention">/{fullName}</span>,
  guildNavigation: ({ navigation }) => <span class="mention">{navigation}</span>,
  emoji: ({ name }) => <Emoji emoji={`:${name}:`} />,
  twemoji: ({ name }) => <Emoji emoji={name} />,
  timestamp: ({ timestamp, format }) => <Timestamp time={timestamp * 1000} style={format} />,
};

function renderNodes(nodes: Node[]): ComponentChildren {
  return nodes.map((node, index) => {
    // A block of code ends its line by itself.
    if (node.type === 'br' && nodes[index - 1]?.type === 'codeBlock') return null;
    return RENDERERS[node.type]?.(node);
  });
}

/** With `jumbo`, a text of nothing but emoji is drawn large. */
export function Markdown({ text, jumbo, children }: { text: string; jumbo?: boolean; children?: ComponentChildren }) {
  const [rendered, onlyEmoji] = useMemo(() => {
    const nodes = parseMarkdown(text);
    const visible = nodes.filter(({ type, content }) => type !== 'text' || content.trim());
    return [renderNodes(nodes), visible.length <= 30 && visible.every(({ type }) => type.endsWith('emoji'))];
  }, [text]);
  return (
    <div class={`markdown ${jumbo && onlyEmoji ? 'jumbo' : ''}`}>
      {rendered}
      {children}
    </div>
  );
}

/** A custom emoji's image is on Discord's CDN, so its `:name:` is shown instead. */
export function Emoji({ emoji }: { emoji: string }) {
  return <span class={emoji.startsWith(':') ? 'custom-emoji' : 'emoji'}>{emoji}</span>;
}

export function Spoiler({ hides = true, children }: { hides?: boolean; children: ComponentChildren }) {
  const [revealed, setRevealed] = useState(false);
  if (!hides) return <>{children}</>;
  if (revealed) return <span class="revealed">{children}</span>;
  return (
    <button type="button" class="spoiler" aria-label="Show the spoiler" onClick={() => setRevealed(true)}>
      <span inert>{children}</span>
    </button>
  );
}

/** A discord.com URL of a simulated channel or message opens that channel here, since it does not exist on Discord. */
function BareUrl({ node }: { node: Node }) {
  const [, channel = '', message] = node.target.match(/^https:\/\/discord\.com\/channels\/[^/]+\/(\d+)(\/\d+)?$/) ?? [];
  return useView().names[channel] ? <ChannelLink id={channel} after={message && ' › message'} /> : link(node);
}

function ChannelLink({ id, after }: { id: string; after?: string }) {
  const { name = 'unknown' } = useView().names[id] ?? {};
  return (
    <button type="button" class="mention" onClick={() => dispatch('go', { place: id })}>
      #{name}
      {after}
    </button>
  );
}

function Mention({ id, unknown }: { id: string; unknown: string }) {
  const { name = unknown, color } = useView().names[id] ?? {};
  return (
    <bdi class="mention" style={{ '--role': cssColor(color) }}>
      {name === '@everyone' ? name : `@${name}`}
    </bdi>
  );
}
