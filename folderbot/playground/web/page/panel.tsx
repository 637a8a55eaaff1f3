// What the terminal would show: what the bot did, what Discord would reject, and the log.
import { useEffect, useState } from 'preact/hooks';
import type { LogEntry } from '../protocol';
import { useView } from './connection';
import { Icon } from './icon';
import { useAutoScroll } from './scrolling';

const LABELS: Record<LogEntry['kind'], string> = {
  post: 'said',
  did: 'did',
  info: 'info',
  log: 'log',
  note: 'note',
  rejected: 'rejected',
  failure: 'error',
};

export function Panel() {
  const { log } = useView();
  const [size, setSize] = useState<'closed' | 'usual' | 'grown' | 'tall'>('usual');
  const { scrollerRef, contentRef, scrollToBottom } = useAutoScroll();
  // Opens the panel for a problem, so that nobody waits for a response while the explanation is hidden.
  const urgent = log.findLast(({ kind }) => kind === 'note' || kind === 'rejected' || kind === 'failure');
  useEffect(() => {
    // An error or a long note starts with its file, which a few lines of panel would scroll out of sight.
    const isLong = urgent?.kind === 'failure' || urgent?.text.includes('\n');
    if (isLong && size !== 'tall') setSize('grown');
    else if (size === 'closed') setSize('usual');
    scrollToBottom();
  }, [urgent?.id]);
  // Shrinks the panel again when an ordinary log entry follows, as after a successful reload.
  const newest = log.at(-1);
  useEffect(() => {
    if (newest?.kind === 'log' && size === 'grown') setSize('usual');
  }, [newest?.id]);
  const isLarge = size === 'grown' || size === 'tall';

  return (
    <section class={`panel ${size}`} aria-label="Behind the scenes">
      <header>
        <button
          type="button"
          aria-expanded={size !== 'closed'}
          onClick={() => setSize(size === 'closed' ? 'usual' : 'closed')}
        >
          <Icon name="down" />
          Behind the scenes
        </button>
        <button type="button" onClick={() => setSize(isLarge ? 'usual' : 'tall')}>
          {isLarge ? 'Smaller' : 'Larger'}
        </button>
      </header>
      <div class="entries" role="log" ref={scrollerRef}>
        <div ref={contentRef}>
          {log.length === 0 && <p class="empty">What the bot does, its log and any mistakes appear here.</p>}
          {log.map(({ id, kind, text }) => (
            <div key={id} class={`entry ${kind}`}>
              <span class="kind">{LABELS[kind]}</span>
              <EntryText kind={kind} text={text} />
            </div>
          ))}
        </div>
      </div>
    </section>
  );
}

/**
 * The panel is only a few lines high, so this collapses a message to one line, and a stack trace after its first frame.
 */
function EntryText({ kind, text }: Omit<LogEntry, 'id'>) {
  const [, start, rest] = text.match(/^(.*?\n +at [^\n]*)\n(.+)$/s) ?? [];
  if (kind !== 'post' && !rest) return <samp>{text}</samp>;
  return (
    <details>
      <summary tabIndex={kind === 'post' ? -1 : 0}>
        <samp>{kind === 'post' ? text : start}</samp>
      </summary>
      {kind !== 'post' && <samp>{rest}</samp>}
    </details>
  );
}
