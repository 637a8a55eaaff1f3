// One message: its header, body and context menu.
import { Component, type ComponentChildren } from 'preact';
import type { Message, Person } from '../../protocol';
import type { Draft } from '../composer';
import { dispatch, useView } from '../connection';
import { type MenuItem, useMenu } from '../controls/popup';
import { Question } from '../controls/question';
import { Icon } from '../icon';
import { usePersonMenuItems } from '../people';
import { Avatar, PersonName } from '../person';
import { Components } from './components';
import { Embed } from './embed';
import { Emoji, Markdown, Spoiler } from './markdown';
import { FileCard, FilesContext, Picture } from './media';
import { PollCard } from './poll';
import { formatMoment, formatTime } from './time';

/** Messages from one person share a heading when they follow each other this closely. */
const GROUPING_WINDOW = 7 * 60_000;
const QUICK_REACTIONS = ['👍', '❤️', '😂', '🎉', '✅', '⭐'];

interface MessageProps {
  message: Message;
  previous?: Message;
  isNewest: boolean;
  onDraft: (draft: Draft) => void;
}

export function ChatMessage({ message, previous, isNewest, onDraft }: MessageProps) {
  const { id, author, time, replyTo, usedBy, reactions } = message;
  const react = (emoji: string, on: boolean) => dispatch('react', { message: id, emoji, on });
  const menu = useMenu('Message', useMessageMenuItems(message, onDraft), (close) => {
    const answer = (emoji: string) => {
      close();
      void react(emoji, true);
    };
    return (
      message.private || <Question label="Add a reaction" examples={QUICK_REACTIONS} action="React" onAnswer={answer} />
    );
  });
  const isNewDay = previous && formatTime(previous.time, 'd') !== formatTime(time, 'd');
  const continues =
    previous?.author.id === author.id &&
    time - previous.time < GROUPING_WINDOW &&
    !(replyTo || usedBy || isNewDay || message.pinned || message.private || previous.private);
  const classes = [continues && 'continues', message.private && 'private', message.mentionsMe && 'mentions-me'];

  return (
    <>
      {isNewDay && <p class="new-day">{formatTime(time, 'D')}</p>}
      <article
        class={['message', ...classes].filter(Boolean).join(' ')}
        // Tab stops at the newest message only. The arrow keys lead to the others.
        tabIndex={isNewest ? 0 : -1}
        onContextMenu={menu.open}
        onKeyDown={(event) => event.key === 'Enter' && event.target === event.currentTarget && menu.open(event)}
      >
        {usedBy ? (
          <ReplyHeader person={usedBy.person}>
            used <span class="mention">{usedBy.command}</span>
          </ReplyHeader>
        ) : (
          replyTo && (
            <ReplyHeader person={replyTo.author}>
              {replyTo.content ? <Markdown text={replyTo.content} /> : <em>A message with no text</em>}
            </ReplyHeader>
          )
        )}
        {!continues && <Heading message={message} />}
        <ErrorBoundary key={JSON.stringify(message.embeds)}>
          <Body message={message} />
        </ErrorBoundary>
        {reactions.length > 0 && (
          <div class="reactions">
            {reactions.map(({ emoji, by, mine }) => (
              <button
                key={emoji}
                type="button"
                title={by.join(', ')}
                aria-pressed={mine}
                onClick={() => react(emoji, !mine)}
              >
                <Emoji emoji={emoji} /> {by.length}
              </button>
            ))}
          </div>
        )}
        {message.private && (
          <small class="only-you">
            <Icon name="eye" /> Only you can see this •
            <button type="button" onClick={() => dispatch('hide', { message: id })}>
              Dismiss message
            </button>
          </small>
        )}
        <button type="button" class="more" tabIndex={-1} aria-label="More" aria-haspopup="menu" onClick={menu.open}>
          <Icon name="more" />
        </button>
        {menu.element}
      </article>
    </>
  );
}

function useMessageMenuItems(message: Message, onDraft: MessageProps['onDraft']): MenuItem[] {
  const { id, typed, content } = message;
  const { contextMenuCommands } = useView();
  const copy = { label: 'Copy text', run: () => navigator.clipboard.writeText(content) };
  if (message.private) return [copy];
  return [
    { label: 'Reply', run: () => onDraft({ line: '', replyTo: message }) },
    ...(typed === undefined
      ? []
      : [
          { label: 'Edit', run: () => onDraft({ line: typed, editing: message }) },
          { label: 'Delete', run: () => dispatch('delete', { message: id }) },
        ]),
    copy,
    { label: 'Copy message ID', run: () => navigator.clipboard.writeText(id) },
    ...contextMenuCommands
      .filter(({ on }) => on === 'message')
      .map(({ name }) => ({ label: name, group: 'Apps', run: () => dispatch('rightClick', { name, message: id }) })),
  ];
}

/** The line above a message that shows the message or command that it responds to. */
function ReplyHeader({ person, children }: { person: Person; children: ComponentChildren }) {
  return (
    <div class="origin" inert>
      <Avatar person={person} />
      <PersonName person={person} />
      {children}
    </div>
  );
}

function Heading({ message: { author, time, pinned } }: { message: Message }) {
  const menu = useMenu(author.name, usePersonMenuItems(author));
  return (
    <header>
      <button type="button" class="author" tabIndex={-1} onClick={menu.open} onContextMenu={menu.open}>
        <Avatar person={author} />
        <PersonName person={author} />
      </button>
      <time title={formatTime(time, 'F')}>{formatMoment(time)}</time>
      {pinned && <small>📌 Pinned</small>}
      {menu.element}
    </header>
  );
}

function Body({ message }: { message: Message }) {
  const { id, author, content, edited, thinking, forwarded, files, embeds, stickers, poll, components } = message;
  if (thinking) return <p class="thinking">{author.name} is thinking…</p>;
  const mark = edited && <span class="edited"> (edited)</span>;
  return (
    <FilesContext.Provider value={files}>
      <div class="body">
        {content && (
          <Markdown text={content} jumbo>
            {mark}
          </Markdown>
        )}
        {forwarded && (
          <blockquote class="forwarded">
            <em>Forwarded</em>
            <Body message={forwarded} />
          </blockquote>
        )}
        {files
          .filter(({ isInline }) => !isInline)
          .map(({ name, url, isImage }) => (
            <Spoiler key={url} hides={name.startsWith('SPOILER_')}>
              {isImage ? <Picture class="picture" url={url} /> : <FileCard url={url} />}
            </Spoiler>
          ))}
        {embeds.map((embed, index) => (
          <Embed key={index} embed={embed} />
        ))}
        {stickers.map((name) => (
          <span key={name} class="sticker">
            <small>Sticker</small> {name}
          </span>
        ))}
        {poll && <PollCard poll={poll} message={id} />}
        <Components parts={components} message={message} />
        {!content && mark}
      </div>
    </FilesContext.Provider>
  );
}

/** A bot can send any JSON. One message that cannot be drawn must not take the page with it. */
class ErrorBoundary extends Component<{ children: ComponentChildren }, { failed?: boolean }> {
  static getDerivedStateFromError = () => ({ failed: true });

  render() {
    return this.state.failed ? <em>The page cannot draw this message.</em> : this.props.children;
  }
}
