// The list above the message box. What it offers comes from the server, as for Tab in the terminal.
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Suggestions } from '../protocol';
import { postAction } from './connection';

/** Autocomplete runs the author's code, so it waits for a pause in the typing. */
const DEBOUNCE_DELAY = 60;

type Completion = Suggestions & { line: string };

export function useSuggestions(textarea: RefObject<HTMLTextAreaElement | null>, onLine: (line: string) => void) {
  const [completion, setCompletion] = useState<Completion>();
  const [selected, setSelected] = useState(-1);
  /** The request in flight. `tabbed` records a Tab pressed meanwhile, which accepts the first result. */
  const pending = useRef<{ tabbed?: boolean }>(undefined);
  const candidates = completion?.items ?? [];

  function show(next?: Completion) {
    pending.current = undefined;
    setCompletion(next);
    setSelected(-1);
  }
  const close = () => show();

  /** `line` is the text up to the caret. */
  function update(line: string) {
    if (!line) return close();
    const request: typeof pending.current = {};
    pending.current = request;
    setSelected(-1);
    setTimeout(async () => {
      const { result } = pending.current === request ? await postAction('suggest', { line }) : {};
      if (pending.current !== request) return;
      if (request.tabbed && result) accept(0, { ...result, line });
      else show(result && { ...result, line });
    }, DEBOUNCE_DELAY);
  }

  function accept(index: number, from = completion) {
    const { current: input } = textarea;
    const text = from?.items[index]?.text;
    close();
    if (!input || !from || text === undefined) return;
    const line = from.line.slice(0, from.line.length - from.typed.length) + text;
    input.setRangeText(line, 0, input.selectionStart, 'end');
    onLine(input.value);
    update(line);
  }

  /**
   * Returns whether the list handled the key. Enter is handled only with a selection; otherwise it sends the typed
   * text.
   */
  function handleKey({ key, shiftKey }: KeyboardEvent): boolean {
    const { length } = candidates;
    if (['ArrowLeft', 'ArrowRight', 'Home', 'End'].includes(key)) close();
    if (shiftKey) return false;
    if (key === 'Tab' && pending.current) pending.current.tabbed = true;
    else if (length === 0) return false;
    else if (key === 'ArrowDown') setSelected((selected + 1) % length);
    else if (key === 'ArrowUp') setSelected(selected <= 0 ? length - 1 : selected - 1);
    else if (key === 'Tab' || (key === 'Enter' && selected >= 0)) accept(Math.max(selected, 0));
    else if (key === 'Escape') close();
    else return false;
    return true;
  }

  return { candidates, selected, update, accept, handleKey, close };
}

export function SuggestionList({ candidates, selected, accept }: ReturnType<typeof useSuggestions>) {
  const list = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    list.current?.children[selected]?.scrollIntoView({ block: 'nearest' });
  }, [selected]);
  if (candidates.length === 0) return null;
  return (
    <div class="suggestions">
      <div id="suggestions" role="listbox" aria-label="Suggestions" tabIndex={-1} ref={list}>
        {candidates.map(({ text, description }, index) => (
          <div
            key={index}
            id={`suggestion-${index}`}
            role="option"
            tabIndex={-1}
            aria-selected={index === selected}
            onMouseDown={(event) => {
              // The message box keeps the focus.
              event.preventDefault();
              accept(index);
            }}
          >
            <strong>{text}</strong>
            <span class="clipped">{description}</span>
          </div>
        ))}
      </div>
      <p>
        <kbd>↑</kbd> <kbd>↓</kbd> choose <kbd>Tab</kbd> complete <kbd>Esc</kbd> close
      </p>
    </div>
  );
}
