// The connection to the server: views arrive as server-sent events, and actions are POSTed.
import { createContext } from 'preact';
import { useContext, useEffect, useState } from 'preact/hooks';
import type { ActionResult, Actions, EncodedFile, View } from '../protocol';

type Input<Name extends keyof Actions> = Parameters<Actions[Name]>[0];

export const ViewContext = createContext<View | undefined>(undefined);

export function useView(): View {
  return useContext(ViewContext) as View;
}

/** How far the simulation's clock is ahead of the browser's. */
let clockOffset = 0;

export function now(): number {
  return Date.now() + clockOffset;
}

/** The latest view, and whether the connection is lost. EventSource reconnects by itself. */
export function useViewStream(): { view?: View; stopped: boolean } {
  const [view, setView] = useState<View>();
  const [stopped, setStopped] = useState(false);
  useEffect(() => {
    let events: EventSource | undefined;
    // A browser allows six connections per origin, which hidden tabs from earlier runs would use up.
    const subscribeWhileVisible = () => {
      events?.close();
      if (document.hidden) return;
      events = new EventSource('/events');
      events.onerror = () => setStopped(true);
      events.onmessage = ({ data }) => {
        const next: View = JSON.parse(data);
        clockOffset = next.now - Date.now();
        setView(next);
        setStopped(false);
      };
    };
    subscribeWhileVisible();
    document.addEventListener('visibilitychange', subscribeWhileVisible);
  }, []);
  return { view, stopped };
}

export async function postAction<Name extends keyof Actions>(
  name: Name,
  input: Input<Name>,
): Promise<ActionResult<ReturnType<Actions[Name]>>> {
  try {
    const response = await fetch(`/${name}`, { method: 'POST', body: JSON.stringify(input) });
    return response.ok ? await response.json() : { refusal: await response.text() };
  } catch {
    return { refusal: 'That did not reach the bot.' };
  }
}

const STUCK_TIMEOUT = 5000;
const STUCK_MESSAGE = 'The bot is not responding. If a command is stuck in a loop, press Ctrl-C in its terminal.';

let showRefusal = (_text?: string) => {};
let queueTail: Promise<unknown> = Promise.resolve();

/** Returns the reason why the last action was refused, and a function that clears it. */
export function useRefusal(): [string | undefined, () => void] {
  const [refusal, setRefusal] = useState<string>();
  showRefusal = setRefusal;
  return [refusal, () => setRefusal(undefined)];
}

/**
 * Queues an action, and resolves to whether it succeeded. Actions run in order, so a message never overtakes a switch
 * of user.
 */
export function dispatch<Name extends keyof Actions>(name: Name, input: Input<Name>): Promise<boolean> {
  const done = queueTail.then(async () => {
    const stuck = setTimeout(showRefusal, STUCK_TIMEOUT, STUCK_MESSAGE);
    const { refusal } = await postAction(name, input);
    clearTimeout(stuck);
    showRefusal(refusal);
    return refusal === undefined;
  });
  queueTail = done;
  return done;
}

export function encodeFile(file: File): Promise<EncodedFile> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, base64: String(reader.result).split('base64,')[1] ?? '' });
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}
