// Every popup is a <dialog>, so the browser traps the focus inside it and closes it on Escape.
import { type ComponentChildren, Fragment } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

export type Anchor = Pick<DOMRect, 'left' | 'top' | 'bottom' | 'width'>;

export interface MenuItem {
  label: string;
  group?: string;
  run: () => unknown;
}

const MARGIN = 6;

/** The pointer for a right-click, and otherwise the element that was used. */
export function anchorOf(event: Event): Anchor {
  if (event instanceof MouseEvent && event.type === 'contextmenu' && event.clientX > 0) {
    return new DOMRect(event.clientX, event.clientY);
  }
  return (event.currentTarget as Element).getBoundingClientRect();
}

/** Lets the arrow keys, Home and End go through the elements that match, while one of them has the focus. */
export function moveFocus(event: KeyboardEvent, selector: string): void {
  const items = [...(event.currentTarget as Element).querySelectorAll<HTMLElement>(selector)];
  const at = items.indexOf(event.target as HTMLElement);
  const next = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: items.length - 1 }[event.key];
  if (at < 0 || next === undefined) return;
  event.preventDefault();
  items[next]?.focus();
}

/** Shows a dialog while its component is mounted, then restores the focus. */
export function useDialog() {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const { current: element } = dialog;
    element?.showModal();
    return () => element?.close();
  }, []);
  return dialog;
}

interface PopupProps {
  label: string;
  anchor: Anchor;
  children: ComponentChildren;
  onClose: () => void;
}

export function Popup({ label, anchor, children, onClose }: PopupProps) {
  const dialog = useDialog();
  useLayoutEffect(() => {
    if (!dialog.current) return;
    const { style, offsetWidth: width, offsetHeight: height } = dialog.current;
    const fitsBelow = anchor.bottom + height + 2 * MARGIN < innerHeight;
    style.left = `${Math.max(MARGIN, Math.min(anchor.left, innerWidth - width - MARGIN))}px`;
    style.top = `${Math.max(MARGIN, fitsBelow ? anchor.bottom + MARGIN : anchor.top - height - MARGIN)}px`;
  });
  return (
    <dialog
      ref={dialog}
      class="popup"
      aria-label={label}
      onCancel={(event) => {
        event.preventDefault();
        onClose();
      }}
      // A click on the backdrop arrives as a click on the dialog itself.
      onClick={({ target }) => target === dialog.current && onClose()}
      onContextMenu={(event) => {
        event.preventDefault();
        event.stopPropagation();
      }}
      onKeyDown={(event) => moveFocus(event, 'button:enabled')}
    >
      {children}
    </dialog>
  );
}

/** A context menu. Call `open` on a click or a right-click, and render `element`. */
export function useMenu(label: string, items: MenuItem[], above?: (close: () => void) => ComponentChildren) {
  const [anchor, setAnchor] = useState<Anchor>();
  const close = () => setAnchor(undefined);
  const open = (event: Event) => {
    if (items.length === 0) return;
    event.preventDefault();
    event.stopPropagation();
    setAnchor(anchorOf(event));
  };
  const element = anchor && (
    <Popup label={label} anchor={anchor} onClose={close}>
      {above?.(close)}
      <div role="menu">
        {items.map(({ label, group, run }, index) => (
          <Fragment key={index}>
            {group !== items[index - 1]?.group && <h3>{group}</h3>}
            <button
              type="button"
              role="menuitem"
              class="item"
              autofocus={index === 0}
              onClick={({ currentTarget }) => {
                // Closed first, so that the item's action can move the focus elsewhere.
                currentTarget.closest('dialog')?.close();
                close();
                run();
              }}
            >
              {label}
            </button>
          </Fragment>
        ))}
      </div>
    </Popup>
  );
  return { open, element };
}
