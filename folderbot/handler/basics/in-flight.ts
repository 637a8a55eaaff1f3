export interface InFlightTask {
  /** Never rejects. */
  done: Promise<void>;
  file: string;
  /** What its event was about, such as a message or an interaction. */
  subject: unknown;
  /** Its position in `unindexed`, for removal in constant time. */
  index: number;
  /** Its keys in `byKey`, once it has been indexed. */
  keys?: unknown[];
}

/** The fields by which a task is indexed. An event's subject may have any of them, or none. */
type Subject = { author?: { id: string } | null; user?: { id: string } | null; channelId?: string | null };

const ALL = 'all';

/** The commands, listeners and jobs that are still running. Shutdown, edits and cache eviction consult it. */
export class InFlight {
  // Each task is in exactly one of these. Updating a Map for every command would cost more than all the rest of the
  // handler, and most tasks end before any lookup. So a task starts in the array, and `findBy` indexes it on demand.
  private readonly unindexed: InFlightTask[] = [];
  private readonly byKey = new Map<unknown, Set<InFlightTask>>();

  constructor(private readonly onError: (file: string, error: unknown) => void) {}

  get tasks(): InFlightTask[] {
    return [...this.findBy(ALL)];
  }

  add(promise: Promise<unknown>, file: string, subject?: unknown): void {
    const task: InFlightTask = {
      file,
      subject,
      index: this.unindexed.length,
      done: promise.then(
        () => this.remove(task),
        (error) => {
          this.remove(task);
          this.onError(file, error);
        },
      ),
    };
    this.unindexed.push(task);
  }

  /** The tasks for this subject, or for the user or channel with this ID. */
  findBy(lookupKey: unknown): ReadonlySet<InFlightTask> {
    for (const task of this.unindexed.splice(0)) {
      const { author, user, channelId }: Subject = task.subject ?? {};
      task.keys = [ALL, task.subject, (author ?? user)?.id, channelId];
      for (const key of task.keys) this.byKey.set(key, (this.byKey.get(key) ?? new Set<InFlightTask>()).add(task));
    }
    return this.byKey.get(lookupKey) ?? new Set();
  }

  private remove(task: InFlightTask): void {
    if (task.keys) {
      for (const key of task.keys) {
        if (this.byKey.get(key)?.delete(task) && this.byKey.get(key)?.size === 0) this.byKey.delete(key);
      }
      return;
    }
    this.unindexed[task.index] = this.unindexed[this.unindexed.length - 1];
    this.unindexed[task.index].index = task.index;
    this.unindexed.pop();
  }
}
