// The list above the message box. What it offers comes from the server, as for Tab in the terminal.
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Suggestions } from '../protocol';
import { ask } from './connection';

/** Autocomplete runs the author's code, so it waits for a pause in the typing. */
const PAUSE = 60;

type Offer = Suggestions & { line: string };

export function useSuggestions(box: RefObject<HTMLTextAreaElement | null>, onLine: (line: string) => void) {
  const [offer, setOffer] = useState<Offer>();
  const [selected, setSelected] = useState(-1);
  /** The question that has no answer yet. A Tab that was pressed meanwhile is meant for that answer. */
  const asking = useRef<{ tabbed?: boolean }>(undefined);
  const candidates = offer?.items ?? [];

  function show(next?: Offer) {
    asking.current = undefined;
    setOffer(next);
    setSelected(-1);
  }
  const close = () => show();

  /** `line` is the text up to the caret. */
  function update(line: string) {
    if (!line) return close();
    const question: typeof asking.current = {};
    asking.current = question;
    setSelected(-1);
    setTimeout(async () => {
      const { result } = asking.current === question ? await ask('suggest', { line }) : {};
      if (asking.current !== question) return;
      if (question.tabbed && result) accept(0, { ...result, line });
      else show(result && { ...result, line });
    }, PAUSE);
  }

  function accept(index: number, from = offer) {
    const { current: input } = box;
    const text = from?.items[index]?.text;
    close();
    if (!input || !from || text === undefined) return;
    const line = from.line.slice(0, from.line.length - from.typed.length) + text;
    input.setRangeText(line, 0, input.selectionStart, 'end');
    onLine(input.value);
    update(line);
  }

  /** Whether the key was the list's. Enter is only once a line is selected, so that it sends what was typed. */
  function takes({ key, shiftKey }: KeyboardEvent): boolean {
    const { length } = candidates;
    if (['ArrowLeft', 'ArrowRight', 'Home', 'End'].includes(key)) close();
    if (shiftKey) return false;
    if (key === 'Tab' && asking.current) asking.current.tabbed = true;
    else if (length === 0) return false;
    else if (key === 'ArrowDown') setSelected((selected + 1) % length);
    else if (key === 'ArrowUp') setSelected(selected <= 0 ? length - 1 : selected - 1);
    else if (key === 'Tab' || (key === 'Enter' && selected >= 0)) accept(Math.max(selected, 0));
    else if (key === 'Escape') close();
    else return false;
    return true;
  }

  return { candidates, selected, update, accept, takes, close };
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
