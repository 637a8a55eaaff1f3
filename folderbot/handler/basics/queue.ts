/** Runs tasks one after another, in a separate queue for each key. A task that fails does not block the next. */
export class Queue {
  private readonly tails = new Map<string, Promise<unknown>>();

  add<Value>(task: () => Promise<Value>, key = ''): Promise<Value> {
    const result = (this.tails.get(key) ?? Promise.resolve()).then(task);
    const tail: Promise<unknown> = result
      .catch(() => {})
      .then(() => this.tails.get(key) === tail && this.tails.delete(key));
    this.tails.set(key, tail);
    return result;
  }

  async idle(): Promise<void> {
    while (this.tails.size > 0) await Promise.all(this.tails.values());
  }
}
