import type { ServerResponse } from 'node:http';
import { realTimers } from '../../handler/basics/timers';
import type { PageState } from './page-state';
import { viewOf } from './view';

/** Changes come in bursts, and one view shows them all. */
const GATHER = 25;

/** Sends each open tab a new view whenever something has changed. */
export class Feed {
  private readonly tabs = new Set<ServerResponse>();
  /** Tabs that had not read the last view when the next was ready. They get the newest once they have. */
  private readonly behind = new WeakSet<ServerResponse>();
  private due = false;

  constructor(private readonly state: PageState) {
    state.on('change', () => this.schedule());
  }

  add(tab: ServerResponse): void {
    this.tabs.add(tab);
    tab.on('close', () => this.tabs.delete(tab));
    tab.on('drain', () => this.behind.delete(tab) && this.schedule());
    tab.write('retry: 1000\n\n');
    this.schedule();
  }

  private schedule(): void {
    if (this.due || this.tabs.size === 0) return;
    this.due = true;
    realTimers.setTimeout(() => {
      this.due = false;
      // Not into the panel: that would be a change, and fail again.
      this.send().catch((error) => process.stderr.write(`The page could not be drawn.\n${error?.stack}\n`));
    }, GATHER);
  }

  private async send(): Promise<void> {
    const event = `data: ${JSON.stringify(await viewOf(this.state))}\n\n`;
    for (const tab of this.tabs) {
      if (tab.writableNeedDrain) this.behind.add(tab);
      else tab.write(event);
    }
  }
}
