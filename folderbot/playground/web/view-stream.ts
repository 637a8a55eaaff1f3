import type { ServerResponse } from 'node:http';
import { realTimers } from '../../handler/basics/timers';
import type { PageState } from './page-state';
import { buildView } from './view';

/** Changes come in bursts, so those within this many milliseconds share one view. */
const BATCH_DELAY = 25;

/** Pushes a new view to each open tab after every change, as server-sent events. */
export class ViewStream {
  private readonly tabs = new Set<ServerResponse>();
  /** Tabs that missed a view because their buffer was full. They get the latest view on 'drain'. */
  private readonly backpressured = new WeakSet<ServerResponse>();
  private isScheduled = false;

  constructor(private readonly state: PageState) {
    state.on('change', () => this.schedule());
  }

  add(tab: ServerResponse): void {
    this.tabs.add(tab);
    tab.on('close', () => this.tabs.delete(tab));
    tab.on('drain', () => this.backpressured.delete(tab) && this.schedule());
    tab.write('retry: 1000\n\n');
    this.schedule();
  }

  private schedule(): void {
    if (this.isScheduled || this.tabs.size === 0) return;
    this.isScheduled = true;
    realTimers.setTimeout(() => {
      this.isScheduled = false;
      // Not logged to the panel: that would emit a change, and so fail again in a loop.
      this.send().catch((error) => process.stderr.write(`The page could not be drawn.\n${error?.stack}\n`));
    }, BATCH_DELAY);
  }

  private async send(): Promise<void> {
    const event = `data: ${JSON.stringify(await buildView(this.state))}\n\n`;
    for (const tab of this.tabs) {
      if (tab.writableNeedDrain) this.backpressured.add(tab);
      else tab.write(event);
    }
  }
}
