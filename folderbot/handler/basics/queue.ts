/** Runs jobs one after another, in a separate line for each key. A job that fails does not hold up the next. */
export class Queue {
  private readonly lastJobs = new Map<string, Promise<unknown>>();

  add<Value>(job: () => Promise<Value>, key = ''): Promise<Value> {
    const result = (this.lastJobs.get(key) ?? Promise.resolve()).then(job);
    const last: Promise<unknown> = result
      .catch(() => {})
      .then(() => this.lastJobs.get(key) === last && this.lastJobs.delete(key));
    this.lastJobs.set(key, last);
    return result;
  }

  async idle(): Promise<void> {
    while (this.lastJobs.size > 0) await Promise.all(this.lastJobs.values());
  }
}
