// The page's line to the server: views come down it, and actions go up.
import { createContext } from 'preact';
import { useContext, useEffect, useState } from 'preact/hooks';
import type { Actions, Outcome, SentFile, View } from '../protocol';

type Input<Name extends keyof Actions> = Parameters<Actions[Name]>[0];

export const ViewContext = createContext<View | undefined>(undefined);

export function useView(): View {
  return useContext(ViewContext) as View;
}

/** How far the simulation's clock is ahead of the browser's. */
let lead = 0;

export function now(): number {
  return Date.now() + lead;
}

/** The newest view, and whether the server has gone since. The browser keeps trying to reach it again. */
export function useServer(): { view?: View; stopped: boolean } {
  const [view, setView] = useState<View>();
  const [stopped, setStopped] = useState(false);
  useEffect(() => {
    let events: EventSource | undefined;
    // A browser gives one address six connections, which tabs left over from earlier runs would use up.
    const followWhileVisible = () => {
      events?.close();
      if (document.hidden) return;
      events = new EventSource('/events');
      events.onerror = () => setStopped(true);
      events.onmessage = ({ data }) => {
        const next: View = JSON.parse(data);
        lead = next.now - Date.now();
        setView(next);
        setStopped(false);
      };
    };
    followWhileVisible();
    document.addEventListener('visibilitychange', followWhileVisible);
  }, []);
  return { view, stopped };
}

export async function ask<Name extends keyof Actions>(
  name: Name,
  input: Input<Name>,
): Promise<Outcome<ReturnType<Actions[Name]>>> {
  try {
    const response = await fetch(`/${name}`, { method: 'POST', body: JSON.stringify(input) });
    return response.ok ? await response.json() : { refusal: await response.text() };
  } catch {
    return { refusal: 'That did not reach the bot.' };
  }
}

const PATIENCE = 5000;
const STUCK = 'The bot is not responding. If a command is stuck in a loop, press Ctrl-C in its terminal.';

let showRefusal = (_text?: string) => {};
let lastAction: Promise<unknown> = Promise.resolve();

/** Why the last action could not be done, and the way to put that away. */
export function useRefusal(): [string | undefined, () => void] {
  const [refusal, setRefusal] = useState<string>();
  showRefusal = setRefusal;
  return [refusal, () => setRefusal(undefined)];
}

/** Gives whether it was done. Actions go one by one, so that a line never overtakes the click on a person before it. */
export function act<Name extends keyof Actions>(name: Name, input: Input<Name>): Promise<boolean> {
  const done = lastAction.then(async () => {
    const stuck = setTimeout(showRefusal, PATIENCE, STUCK);
    const { refusal } = await ask(name, input);
    clearTimeout(stuck);
    showRefusal(refusal);
    return refusal === undefined;
  });
  lastAction = done;
  return done;
}

export function toSentFile(file: File): Promise<SentFile> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, base64: String(reader.result).split('base64,')[1] ?? '' });
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}
