import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import type { Draft } from './composer';
import { dispatch, useView } from './connection';
import { moveFocus } from './controls/popup';
import { Icon } from './icon';
import { ChatMessage } from './messages/message';
import { formatTime, useNow } from './messages/time';
import { useAutoScroll } from './scrolling';

export function Chat({ onDraft }: { onDraft: (draft: Draft) => void }) {
  const { here, me, messages, older, botTypingUntil } = useView();
  const { scrollerRef, contentRef, scrollToBottom } = useAutoScroll();
  const mine = messages.findLast(({ author, usedBy }) => (usedBy?.person ?? author).id === me.id);
  useEffect(scrollToBottom, [mine?.id]);

  /** The message to keep in view when older ones are inserted above it. */
  const scrollAnchor = useRef<Element | null>(undefined);
  const showOlder = () => {
    scrollAnchor.current = contentRef.current?.querySelector('article');
    void dispatch('showOlder', {});
  };
  useLayoutEffect(() => {
    scrollAnchor.current?.scrollIntoView({ block: 'center' });
    scrollAnchor.current = undefined;
  }, [messages.length]);

  return (
    <>
      <header class="place">
        <Icon name={here.kind} />
        <h2 class="clipped">{here.name}</h2>
        <span class="topic clipped" title={here.topic}>
          {here.topic}
        </span>
        <Clock />
        {here.kind === 'voice' && <VoiceButton />}
      </header>
      <div class="chat" ref={scrollerRef}>
        <div ref={contentRef} role="log" aria-label="Messages" onKeyDown={(event) => moveFocus(event, 'article')}>
          {older > 0 ? (
            <button type="button" class="tool older" onClick={showOlder}>
              Show older messages ({older})
            </button>
          ) : (
            <Welcome />
          )}
          {messages.map((message, index) => (
            <ChatMessage
              key={message.id}
              message={message}
              previous={messages[index - 1]}
              isNewest={index === messages.length - 1}
              onDraft={onDraft}
            />
          ))}
          {botTypingUntil && <Typing until={botTypingUntil} />}
        </div>
      </div>
    </>
  );
}

function VoiceButton() {
  const { here, voice } = useView();
  const isIn = voice === here.id;
  return (
    <button type="button" class="tool" onClick={() => dispatch('enter', { line: `:voice ${isIn ? 'off' : here.id}` })}>
      {isIn ? 'Leave voice' : 'Join voice'}
    </button>
  );
}

/** Shown once `:wait` has moved the simulated clock ahead. */
function Clock() {
  const time = useNow();
  return time - Date.now() > 30_000 ? <span class="clock">It is now {formatTime(time, 's')}</span> : null;
}

function Typing({ until }: { until: number }) {
  const { bot } = useView();
  return useNow() < until ? <small class="typing">{bot.name} is typing…</small> : null;
}

function Welcome() {
  const { examples, prefix } = useView();
  return (
    <section class="welcome">
      <h2>Talk to your bot</h2>
      <p>These are your real commands, in a simulated Discord.</p>
      <dl>
        <dt>Try</dt>
        <dd>
          {examples.map((line) => (
            <button key={line} type="button" class="example" onClick={() => dispatch('enter', { line })}>
              {line}
            </button>
          ))}
          Type <kbd>{prefix}</kbd> or <kbd>/</kbd> to see every command, and <kbd>:</kbd> for the controls.
        </dd>
        <dt>Be someone</dt>
        <dd>Click a person to chat with their roles. Right-click a message to reply, react or edit.</dd>
        <dt>Write</dt>
        <dd>
          Save a file in <code>commands/</code> and it works at once.
        </dd>
      </dl>
    </section>
  );
}
