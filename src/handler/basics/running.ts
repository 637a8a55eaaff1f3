export interface Work {
  /** Never rejects. */
  done: Promise<void>;
  file: string;
  /** What its event was about, such as a message or an interaction. */
  subject: unknown;
  /** Its place in the list, so that it can leave without a search. */
  index: number;
}

/** The commands, listeners and jobs that are still at work. */
export class Running {
  // A Map or a Set that changes with every command costs more than all the rest of the handler.
  readonly work: Work[] = [];
  private served?: Set<string | undefined>;

  constructor(private readonly onError: (file: string, error: unknown) => void) {}

  add(promise: Promise<unknown>, file: string, subject?: unknown): void {
    const item: Work = {
      file,
      subject,
      index: this.work.length,
      done: promise.then(
        () => this.remove(item),
        (error) => {
          this.remove(item);
          this.onError(file, error);
        },
      ),
    };
    this.work.push(item);
    this.served = undefined;
  }

  /** Whether any of it is for this person, or in this channel. Only the first of many questions in a row costs a scan. */
  serves(id: string): boolean {
    this.served ??= new Set(
      this.work.flatMap(({ subject }) => {
        const { author, user, channelId } = Object(subject);
        return [(author ?? user)?.id, channelId];
      }),
    );
    return this.served.has(id);
  }

  private remove({ index }: Work): void {
    this.work[index] = this.work[this.work.length - 1];
    this.work[index].index = index;
    this.work.pop();
    this.served = undefined;
  }
}
