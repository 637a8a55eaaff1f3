// The handler's only interface to diagnostics/, which explains an author's mistakes. That folder is a layer above its
// callers, so this file declares the interface, and requires the implementation on first use.
import { isDevMode } from './dev-mode';
import type { Report } from './report';
import type { Rule } from './rules';
import type { Bot, Call } from './types/bot';
import type { CommandMessage } from './types/message';

/** The result of requiring one of the author's files. */
export interface LoadResult {
  path: string;
  /** The path from the bot's folder. */
  file: string;
  /** The report, narrowed to this file. */
  report: Report;
  exported?: unknown;
  /** The export that holds the command, listener or job. */
  options?: unknown;
  failure?: { error: unknown };
  /** By path, the text of this file and of the helpers that ran with it. `isNew` is false for an unchanged one. */
  sources: Map<string, { source: string; isNew: boolean }>;
}

export type FileKind = 'Command' | 'Defaults' | 'Event' | 'Job' | 'Messages';

/** Errors and warnings while loading. Every bot gets these. */
export interface Explainer {
  /** Reports why a file failed or exports the wrong thing, and any outdated code in it. Returns whether it is usable. */
  checkFile(result: LoadResult, kind: FileKind, root: string): boolean;
  /** Throws for the bot's own index, which a test would start by importing it. */
  assertImportable(path: string, source: string): void;
  /** Warns of files and folders in places where the bot does not look. */
  checkLayout(root: string, report: Report): void;
  /** Reports a command that was written for another handler, and returns its options as they would be here. */
  convertForeignCommand(options: Record<string, unknown>, file: string, guardKeys: string[], report: Report): object;
  unknownKey(owner: 'command' | 'argument', key: string, report: Report): void;
  /** The keys that were once rows of the author's `guards`. */
  earlierGuardKeys(root: string): Set<string>;
  eventName: Rule;
  timeZoneName: Rule;
}

/** As much of a loaded command as the linter reads. */
export interface LintedCommand {
  options: { callback?: unknown; args?: unknown };
  layers: Partial<Record<'requiredRoles' | 'requiredChannel', string | readonly string[]>>[];
  isDataExecute: boolean;
}

/** Notes on code that runs, but will not do what was meant. Each hook only observes, and only dev mode has them. */
export interface Linter {
  onBot(bot: Bot): void;
  onFiles(files: LoadResult[]): void;
  onUnloadedFile(path: string, report: Report): void;
  onOptions(kind: 'command' | 'listener' | 'job', options: Record<string, unknown>, report: Report): void;
  onInteraction(message: CommandMessage): void;
  onAnswer(command: LintedCommand, call: Call, answer: unknown): void;
  onRefusal(command: LintedCommand, call: Call, answer: unknown): void;
  onFailure(command: LintedCommand, call: Call, error: unknown): void;
  /** For the result of a function whose return value is not sent. */
  onResult(kind: 'listener' | 'job' | 'execute', callback: unknown, result: unknown, bot: object): void;
  onUndefinedButtonValue(name: string): void;
  onGuardVerdict(key: string, verdict: unknown, file: string | undefined, bot: object): void;
  onPrivateUpdate(bot: object): void;
  onLater(job: string, when: number | Date, bot: object): void;
}

let loadedExplainer: Explainer | undefined;
let loadedLinter: Linter | undefined;

export function explainer(): Explainer {
  loadedExplainer ??= require('../diagnostics/explainer').explainer as Explainer;
  return loadedExplainer;
}

export function linter(): Linter | undefined {
  if (isDevMode()) loadedLinter ??= require('../diagnostics/linter').linter;
  return loadedLinter;
}
