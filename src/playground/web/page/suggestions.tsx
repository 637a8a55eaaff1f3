// The list above the message box. What it offers comes from the server, as for Tab in the terminal.
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Suggestions } from '../protocol';
import { ask } from './connection';

/** Autocomplete runs the author's code, so it waits for a pause in the typing. */
const PAUSE = 60;

export function useSuggestions(box: RefObject<HTMLTextAreaElement | null>, onLine: (line: string) => void) {
  const [offer, setOffer] = useState<Suggestions & { start: string }>();
  const [selected, setSelected] = useState(-1);
  const latest = useRef(0);
  const candidates = offer?.candidates ?? [];

  function close() {
    latest.current++;
    setOffer(undefined);
    setSelected(-1);
  }

  /** `line` is the text up to the caret. */
  function update(line: string) {
    if (!line) return close();
    const turn = ++latest.current;
    setSelected(-1);
    setTimeout(async () => {
      const { result } = turn === latest.current ? await ask('suggest', { line }) : {};
      if (turn !== latest.current) return;
      setOffer(result && { ...result, start: line.slice(0, line.length - result.typed.length) });
      setSelected(-1);
    }, PAUSE);
  }

  function accept(index: number) {
    const { current: input } = box;
    if (!input || !offer) return;
    const line = offer.start + candidates[index].text;
    input.setRangeText(line, 0, input.selectionStart, 'end');
    onLine(input.value);
    close();
    update(line);
  }

  /** Whether the key was the list's. Enter is only once a line is selected, so that it sends what was typed. */
  function takes({ key, shiftKey }: KeyboardEvent): boolean {
    const { length } = candidates;
    if (length === 0 || shiftKey) return false;
    if (key === 'ArrowDown') setSelected((selected + 1) % length);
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
        {candidates.map(({ text, label, description }, index) => (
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
            <strong>{label ?? text}</strong>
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
