export interface Job {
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
  readonly jobs: Job[] = [];
  private served?: Set<string | undefined>;

  constructor(private readonly onError: (file: string, error: unknown) => void) {}

  add(work: Promise<unknown>, file: string, subject?: unknown): void {
    const job: Job = {
      file,
      subject,
      index: this.jobs.length,
      done: work.then(
        () => this.remove(job),
        (error) => {
          this.remove(job);
          this.onError(file, error);
        },
      ),
    };
    this.jobs.push(job);
    this.served = undefined;
  }

  /** Whether any of it is for this person, or in this channel. Only the first of many questions in a row costs a scan. */
  serves(id: string): boolean {
    this.served ??= new Set(
      this.jobs.flatMap(({ subject }) => {
        const { author, user, channelId } = Object(subject);
        return [(author ?? user)?.id, channelId];
      }),
    );
    return this.served.has(id);
  }

  private remove({ index }: Job): void {
    this.jobs[index] = this.jobs[this.jobs.length - 1];
    this.jobs[index].index = index;
    this.jobs.pop();
    this.served = undefined;
  }
}
