export interface Job {
  /** Never rejects. */
  done: Promise<void>;
  /** What its event was about, such as a message or an interaction. */
  subject: unknown;
}

/** The listeners that are still at work, commands among them. */
export class Running {
  // A Map or a Set that changes with every command costs more than all the rest of the handler.
  readonly jobs: Job[] = [];

  constructor(private readonly onError: (file: string, error: unknown) => void) {}

  add(work: Promise<unknown>, file: string, subject?: unknown): void {
    const job: Job = {
      subject,
      done: work.then(
        () => this.remove(job),
        (error) => {
          this.remove(job);
          this.onError(file, error);
        },
      ),
    };
    this.jobs.push(job);
  }

  /** Whether any of it is for this person. */
  serves(userId: string): boolean {
    return this.jobs.some(({ subject }) => (Object(subject).author ?? Object(subject).user)?.id === userId);
  }

  private remove(job: Job): void {
    this.jobs[this.jobs.indexOf(job)] = this.jobs[this.jobs.length - 1];
    this.jobs.pop();
  }
}
