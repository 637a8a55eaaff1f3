/** Follows each saved run from the command that asks for it to the message that it posts. */
export class Reminders {
  rung = 0;
  readonly waiting = new Set<string>();

  /** Hears every message of the bot's. Returns what is wrong with it, if anything. */
  hear(content: string): string | undefined {
    if (!content.startsWith('ring ')) return undefined;
    this.rung++;
    return this.waiting.delete(content.slice('ring '.length)) ? undefined : `"${content}" was posted twice.`;
  }
}
