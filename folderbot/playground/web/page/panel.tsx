// What the terminal would show: what the bot did, what Discord would reject, and the log.
import { useEffect, useState } from 'preact/hooks';
import type { Entry } from '../protocol';
import { useView } from './connection';
import { Icon } from './icon';
import { useNewestInSight } from './scrolling';

const LABELS: Record<Entry['kind'], string> = {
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
  const { frame, content, showNewest } = useNewestInSight();
  // Nobody should wait for an answer that a closed panel is explaining.
  const urgent = log.findLast(({ kind }) => kind === 'note' || kind === 'rejected' || kind === 'failure');
  useEffect(() => {
    // An error or a long note starts with its file, which a few lines of panel would scroll out of sight.
    const isLong = urgent?.kind === 'failure' || urgent?.text.includes('\n');
    if (isLong && size !== 'tall') setSize('grown');
    else if (size === 'closed') setSize('usual');
    showNewest();
  }, [urgent?.id]);
  // The chat gets its room back once the log has moved on, as after a good save.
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
      <div class="entries" role="log" ref={frame}>
        <div ref={content}>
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

/** The panel is a few lines high. So it folds a message to one line, and a stack trace below its first place. */
function EntryText({ kind, text }: Omit<Entry, 'id'>) {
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
