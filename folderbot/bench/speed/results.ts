import { median } from '../figures';
import type { Case } from './cases';

/** Every sample of a run, by contestant. */
export class Results {
  private readonly lists = new Map<string, number[]>();

  /** In microseconds. Push to add one. */
  messageSamples(id: string, commands: number, { depth, kind }: Case): number[] {
    return this.list(`${id} ${commands} ${depth} ${kind}`);
  }

  /** In milliseconds. The first of them is the project's first start ever. */
  startSamples(id: string): number[] {
    return this.list(id);
  }

  /** Like `startUp`, NaN for a contestant who was left out. */
  message(id: string, commands: number, which: Case): number {
    return median(this.messageSamples(id, commands, which));
  }

  startUp(id: string): number {
    return median(this.startSamples(id).slice(1));
  }

  private list(key: string): number[] {
    const list = this.lists.get(key) ?? [];
    this.lists.set(key, list);
    return list;
  }
}
