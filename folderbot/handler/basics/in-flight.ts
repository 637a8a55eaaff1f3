export interface InFlightTask {
  /** Never rejects. */
  done: Promise<void>;
  file: string;
  /** What its event was about, such as a message or an interaction. */
  subject: unknown;
  /** Its place among the fresh, so that it can leave without a search. */
  index: number;
  /** What it is filed under, once it is. */
  keys?: unknown[];
}

const ALL = 'all';

/** The commands, listeners and jobs that are still at work. */
export class InFlight {
  // A Map that changed with every command would cost more than all the rest of the handler. Most work ends before anyone
  // asks about it, so it waits in a list, and is filed only when someone does.
  private readonly fresh: InFlightTask[] = [];
  private readonly filed = new Map<unknown, Set<InFlightTask>>();

  constructor(private readonly onError: (file: string, error: unknown) => void) {}

  get tasks(): InFlightTask[] {
    return [...this.findBy(ALL)];
  }

  add(promise: Promise<unknown>, file: string, subject?: unknown): void {
    const item: InFlightTask = {
      file,
      subject,
      index: this.fresh.length,
      done: promise.then(
        () => this.remove(item),
        (error) => {
          this.remove(item);
          this.onError(file, error);
        },
      ),
    };
    this.fresh.push(item);
  }

  /** The work on this message, or for the person or in the channel with this ID. */
  findBy(wanted: unknown): ReadonlySet<InFlightTask> {
    for (const item of this.fresh.splice(0)) {
      const { author, user, channelId } = Object(item.subject);
      item.keys = [ALL, item.subject, (author ?? user)?.id, channelId];
      for (const key of item.keys) this.filed.set(key, (this.filed.get(key) ?? new Set<InFlightTask>()).add(item));
    }
    return this.filed.get(wanted) ?? new Set();
  }

  private remove(item: InFlightTask): void {
    if (item.keys) {
      for (const key of item.keys) {
        if (this.filed.get(key)?.delete(item) && this.filed.get(key)?.size === 0) this.filed.delete(key);
      }
      return;
    }
    this.fresh[item.index] = this.fresh[this.fresh.length - 1];
    this.fresh[item.index].index = item.index;
    this.fresh.pop();
  }
}
