// A select menu, in a message or a form. The browser's own cannot show descriptions, or send several picks at once.
import { useState } from 'preact/hooks';
import type { Choice } from '../../protocol';
import { Icon } from '../icon';
import { Emoji } from '../messages/markdown';
import { type Anchor, anchorOf, Popup } from './popup';

interface SelectProps {
  id?: string;
  placeholder?: string;
  choices: Choice[];
  values: string[];
  min?: number;
  max?: number;
  disabled?: boolean;
  onChoose: (values: string[]) => void;
}

export function Select(props: SelectProps) {
  const { id, placeholder = 'Make a selection', choices, values, min = 1, max = 1, disabled, onChoose } = props;
  const [anchor, setAnchor] = useState<Anchor>();
  const [picked, setPicked] = useState(values);
  const shown = choices.filter(({ value }) => values.includes(value)).map(({ label }) => label);

  function finish(result: string[]) {
    setAnchor(undefined);
    onChoose(result);
  }

  function pick(value: string) {
    const without = picked.filter((other) => other !== value);
    const isPicked = without.length < picked.length;
    if (max === 1) finish(isPicked && min === 0 ? [] : [value]);
    else setPicked(isPicked ? without : [...picked, value]);
  }

  return (
    <>
      <button
        id={id}
        type="button"
        class={`select ${shown.length > 0 ? '' : 'empty'}`}
        aria-haspopup="listbox"
        disabled={disabled}
        onClick={(event) => {
          setPicked(values);
          setAnchor(anchorOf(event));
        }}
      >
        <span class="clipped">{shown.join(', ') || placeholder}</span>
        <Icon name="down" />
      </button>
      {anchor && (
        <Popup label={placeholder} anchor={anchor} onClose={() => setAnchor(undefined)}>
          <div class="choices" role="listbox" aria-multiselectable={max > 1} style={{ width: `${anchor.width}px` }}>
            {choices.map(({ label, value, description, emoji }) => (
              <button
                key={value}
                type="button"
                role="option"
                class="item"
                aria-selected={picked.includes(value)}
                onClick={() => pick(value)}
              >
                {emoji && <Emoji emoji={emoji} />}
                <span>
                  {label}
                  {description && <small>{description}</small>}
                </span>
                <Icon name="check" />
              </button>
            ))}
          </div>
          {max > 1 && (
            <footer>
              Choose {min === max ? min : `${min} to ${max}`}
              <button
                type="button"
                class="button primary"
                disabled={picked.length < min || picked.length > max}
                onClick={() => finish(picked)}
              >
                Done
              </button>
            </footer>
          )}
        </Popup>
      )}
    </>
  );
}
