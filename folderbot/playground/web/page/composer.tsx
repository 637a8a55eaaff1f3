// The message box.
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { EncodedFile, Message } from '../protocol';
import { dispatch, encodeFile, useRefusal, useView } from './connection';
import { Icon } from './icon';
import { Avatar } from './person';
import { SuggestionList, useSuggestions } from './suggestions';

export interface Draft {
  line: string;
  files?: EncodedFile[];
  replyTo?: Message;
  editing?: Message;
}

export const EMPTY_DRAFT: Draft = { line: '' };

export function Composer({ draft, onDraft }: { draft: Draft; onDraft: (draft: Draft) => void }) {
  const { here, me } = useView();
  const { line, files = [], replyTo, editing } = draft;
  const textarea = useRef<HTMLTextAreaElement>(null);
  const fileInput = useRef<HTMLInputElement>(null);
  const history = useRef({ lines: [] as string[], at: 0 }).current;
  const [refusal, clearRefusal] = useRefusal();
  const suggestions = useSuggestions(textarea, (next) => onDraft({ ...draft, line: next }));

  useLayoutEffect(() => {
    // A reply or an edit is cancelled when the user or the channel changes.
    if (replyTo || editing) onDraft(editing ? EMPTY_DRAFT : { line, files });
  }, [here.id, me.id]);
  useLayoutEffect(() => textarea.current?.focus(), [here.id, me.id, replyTo, editing]);

  async function send() {
    if (!line.trim() && files.length === 0) return;
    history.at = history.lines.push(line);
    suggestions.close();
    onDraft(EMPTY_DRAFT);
    const done = await (editing
      ? dispatch('edit', { message: editing.id, line })
      : dispatch('enter', { line, files, replyTo: replyTo?.id }));
    if (!done && !textarea.current?.value) onDraft(draft);
  }

  function onKeyDown(event: KeyboardEvent) {
    const { key, shiftKey, isComposing } = event;
    if (isComposing) return;
    const step = { ArrowUp: -1, ArrowDown: 1 }[key];
    if (suggestions.handleKey(event)) event.preventDefault();
    else if (key === 'Enter' && !shiftKey) {
      event.preventDefault();
      void send();
    } else if (key === 'Escape') {
      clearRefusal();
      onDraft(editing ? EMPTY_DRAFT : { line });
    } else if (step && !editing && (line === '' || line === history.lines[history.at])) {
      event.preventDefault();
      history.at = Math.max(0, Math.min(history.lines.length, history.at + step));
      onDraft({ ...draft, line: history.lines[history.at] ?? '' });
    }
  }

  async function attach(added: FileList | null | undefined) {
    const read = await Promise.all([...(added ?? [])].map(encodeFile));
    if (read.length > 0) onDraft({ ...draft, line: textarea.current?.value ?? line, files: [...files, ...read] });
    if (fileInput.current) fileInput.current.value = '';
    textarea.current?.focus();
  }

  const place = `${here.kind === 'dm' ? '@' : '#'}${here.name}`;
  return (
    <div class="composer">
      <SuggestionList {...suggestions} />
      {refusal && <Banner kind="refusal" text={refusal} onClose={clearRefusal} />}
      {editing && <Banner text="Editing your message" onClose={() => onDraft(EMPTY_DRAFT)} />}
      {replyTo && <Banner text={`Replying to ${replyTo.author.name}`} onClose={() => onDraft({ line, files })} />}
      {files.map((file, index) => (
        <Banner
          key={index}
          text={`Attached: ${file.name}`}
          onClose={() => onDraft({ ...draft, files: files.toSpliced(index, 1) })}
        />
      ))}
      <div class="box">
        <Avatar person={me} />
        <textarea
          ref={textarea}
          rows={1}
          value={line}
          placeholder={here.canSend ? `Message ${place} as ${me.name}` : `${me.name} may not send messages here`}
          spellcheck={false}
          aria-label="Message box"
          aria-autocomplete="list"
          aria-controls="suggestions"
          aria-activedescendant={suggestions.selected < 0 ? undefined : `suggestion-${suggestions.selected}`}
          onInput={({ currentTarget: { value, selectionStart } }) => {
            history.at = history.lines.length;
            onDraft({ ...draft, line: value });
            suggestions.update(value.slice(0, selectionStart));
          }}
          onKeyDown={onKeyDown}
          onBlur={suggestions.close}
          onClick={suggestions.close}
          onPaste={({ clipboardData }) => attach(clipboardData?.files)}
        />
        <input
          ref={fileInput}
          type="file"
          multiple
          hidden
          onChange={({ currentTarget }) => attach(currentTarget.files)}
        />
        <button
          type="button"
          aria-label="Attach a file"
          title="Attach a file"
          onClick={() => fileInput.current?.click()}
        >
          <Icon name="plus" />
        </button>
        <button type="button" aria-label="Send" title="Send" onClick={send}>
          <Icon name="send" />
        </button>
      </div>
    </div>
  );
}

function Banner({ kind = '', text, onClose }: { kind?: string; text: string; onClose: () => void }) {
  return (
    <p class={`strip ${kind}`} role={kind ? 'alert' : undefined}>
      <span>{text}</span>
      <button type="button" aria-label={kind ? 'Dismiss' : `Cancel: ${text}`} onClick={onClose}>
        <Icon name="close" />
      </button>
    </p>
  );
}
