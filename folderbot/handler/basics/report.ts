import { closestMatch } from './text';

/** A mistake in the bot's own files or settings. It is shown as it is, with no stack trace. */
export class SetupError extends Error {}

interface Problem {
  file: string;
  text: string;
  fatal: boolean;
}

/** Collects problems, so that an author sees all of them at once, each under its file. */
export class Report {
  constructor(
    private readonly file = '',
    private readonly prefix = '',
    private readonly problems: Problem[] = [],
    private readonly deferred: ((bot: object) => void)[] = [],
  ) {}

  in(file: string): Report {
    return new Report(file, '', this.problems, this.deferred);
  }

  /** Narrows the place down within the file, as in `Argument "points"`. */
  at(place: string): Report {
    return new Report(this.file, `${this.prefix}${place}: `, this.problems, this.deferred);
  }

  error(text: string): void {
    this.problems.push({ file: this.file, text: this.prefix + text, fatal: true });
  }

  warn(text: string): void {
    this.problems.push({ file: this.file, text: `Warning: ${this.prefix}${text}`, fatal: false });
  }

  has(text: string): boolean {
    return this.problems.some((problem) => problem.file === this.file && problem.text === this.prefix + text);
  }

  /** Queues an action that needs the bot until `runDeferred`, since the loaders have no reference to the bot. */
  defer(action: (bot: object, file: string) => void): void {
    this.deferred.push((bot) => action(bot, this.file));
  }

  runDeferred(bot: object): void {
    for (const action of this.deferred) action(bot);
  }

  get errorCount(): number {
    return this.problems.filter((problem) => problem.fatal).length;
  }

  /** Throws if there is an error. Otherwise returns the warnings as text, which may be empty. */
  throwIfErrors(): string {
    const byFile = new Map<string, string>();
    for (const { file, text } of this.problems) byFile.set(file, `${byFile.get(file) ?? file}\n  ${text}`);
    const text = [...byFile.values()].join('\n\n');
    if (this.errorCount > 0) throw new SetupError(text);
    return text;
  }
}

/** `Unknown type "numbr". Did you mean "number"?`, or else the advice, which by default lists the names. */
export function unknownName(
  what: string,
  typed: unknown,
  names: string[],
  advice = `Use one of: ${names.join(', ')}.`,
): string {
  const meant = closestMatch(String(typed), names);
  return `Unknown ${what} "${String(typed)}". ${meant ? `Did you mean "${meant}"?` : advice}`;
}
