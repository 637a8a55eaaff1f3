// The small interfaces through which the features know the bot and its commands.
import type {
  AutocompleteInteraction,
  Awaitable,
  Client,
  RESTPostAPIApplicationCommandsJSONBody,
  ReadonlyCollection,
} from 'discord.js';
import type { LocaleContext } from '../locales';
import type { CustomMessages, Messages } from '../messages';
import type { Config } from './config';
import type { ChatMessage, CommandMessage } from './message';
import type { Store } from './store';

/** How someone reaches a command. `click` is a button or a menu. */
export type InputSource = 'chat' | 'slash' | 'click' | 'rightClick';

/** A loaded command or subcommand. */
export interface Command {
  /** The name, then the aliases. */
  readonly names: string[];
  /** The name with those of its parents, as in `role mass add`. */
  readonly name: string;
  /** The same in this person's language: as they would type it in chat, or as Discord shows it to them after a slash. */
  nameFor(message: CommandMessage): string;
  /** This, `usage` and the arguments' texts are in the language of the person who is being answered. */
  readonly description: string;
  /** The top folder under commands/, or '' for a file directly in it. */
  readonly category: string;
  readonly file: string;
  /** What follows the name, as in `<member> [points]`. */
  readonly usage: string;
  /** `name` is the key in `args`, and `label` is that or its translation. */
  readonly arguments: readonly { name: string; label: string; description: string }[];
  readonly subcommands: Commands;
  readonly hidden: boolean;
  readonly editable: boolean;
  readonly ephemeral: boolean;
  readonly inChat: boolean;
  readonly inSlash: boolean;
  /** The ways that lead to its own callback. */
  readonly ways: Record<InputSource, boolean>;
  /** Its name in the right-click menu. */
  readonly contextMenu?: string;
  /** Its name and description, as the discord.js guide's help commands read them. A `{ data, execute }` command has all of its own. */
  readonly data: RESTPostAPIApplicationCommandsJSONBody & { description?: string };
  /** Only a `{ data, execute }` command has this. */
  readonly autocomplete?: (interaction: AutocompleteInteraction) => unknown;
  readonly trigger?: RegExp | ((message: ChatMessage) => Awaitable<boolean>);
  /** Why the guards would turn this person away here, or undefined if they would not. */
  refusalFor(message: CommandMessage, bot: Bot): Promise<string | undefined>;
  /** Runs it, from the guards to the answer, as commands/command-base.ts writes it. */
  run(call: CommandCall): Promise<unknown>;
}

/** A command, the words that named it, and the text after them. */
export interface CommandMatch<Kind extends Command = Command> {
  command: Kind;
  name: string;
  text: string;
}

/** Commands by name, with the methods of a discord.js Collection. `get` also takes an alias, in any letter case. */
export interface Commands extends Omit<ReadonlyCollection<string, Command>, 'find'> {
  /** Every command and subcommand, each parent before its children. */
  readonly all: Command[];
  /** Those with a trigger, subcommands included. */
  readonly triggers: Command[];
  /** Those in the right-click menu, subcommands included. */
  readonly contextMenus: Command[];
  /** Those that can be typed, and are not hidden. */
  readonly listed: Command[];
  /** The command or subcommand that the text starts with. */
  find(text: string, accept?: (command: Command) => boolean): CommandMatch | undefined;
  /** The first command that passes the test. */
  find(test: (command: Command, name: string) => unknown): Command | undefined;
  /** Those that are listed, and that this person may run here, or one of whose subcommands they may. */
  visibleTo(message: CommandMessage, bot: Bot): Promise<Command[]>;
}

/** Text, or the picks from a menu. */
export type Values = Map<string, string | string[]>;

/**
 * One request to run a command, and the means to reply. ChatCall and InteractionCall implement it, and so share one
 * `run`.
 */
export interface Call {
  readonly bot: Bot;
  readonly message: CommandMessage;
  readonly source: InputSource;
  readonly prefix: string;
  /** The command's name as it was typed. */
  name: string;
  text: string;
  /** A trigger's groups, which stand in for the words of the text. */
  groups?: string[];
  /** What Discord collected for each argument, by name. It stands in for the text. */
  values?: Values;
  /** How many times `continueWith` has passed this call on. */
  redirects: number;
  /** Whether a prompt has been sent. */
  asked?: boolean;
  /** Whether a trigger started it, even if `continueWith` has passed it on since. */
  readonly triggered?: boolean;
  /** Whether refusals are suppressed. */
  readonly silent?: boolean;
  ephemeral?: boolean;
  /** Notes that this command's callback is about to run. */
  start(command: { editable: boolean; isDataExecute: boolean }): void;
  /** Delivers what a callback returned. */
  answer(answer: unknown): Awaitable<unknown>;
  /** Says why the command did not run, pinging nobody. Never rejects. */
  refuse(answer: unknown): Promise<void>;
  /** Sends a prompt's question, and tells whether it could. Only chat has prompts. */
  ask?(question: unknown): Promise<boolean>;
}

/** One use of one command, as `run` in commands/command-base.ts sees it. Every member is stable public API. */
export interface CommandCall {
  readonly message: CommandMessage;
  /** What followed the command's name. */
  readonly text: string;
  readonly bot: Bot;
  /** What the person should have typed. After a click or a form, there is no such thing. */
  readonly usage: string | undefined;
  /** How many words `readArguments` found. Typed `args` count their input themselves, and leave this at 0. */
  readonly wordCount: number;
  /** Gives the callback's `args`. On bad input, a cooldown or a lock, it tells the person, and `run` goes no further. */
  readArguments(): Awaitable<unknown>;
  /** Starts the cooldown, and notes that the callback is about to run. */
  start(): void;
  /** Delivers what the callback returned. */
  answer(answer: unknown): Awaitable<unknown>;
  /** Says why the command did not run, pinging nobody. */
  refuse(reason: string): Promise<void>;
}

/** What a `commandFinished` listener is told. */
export type FinishedCommand = { command: Command; message: CommandMessage; text: string } & (
  | { outcome: 'ran'; reason: undefined }
  | { outcome: 'refused'; reason: string }
  | { outcome: 'failed'; reason: unknown }
);

/** One run that `bot.later` has saved. */
export interface WaitingRun<Data = unknown> {
  /** When it is due. For a run that is late, or is being tried again, that is in the past. */
  time: Date;
  data: Data;
  /** Takes it back for good. One that is running carries on, but is not tried again. */
  cancel(): Promise<void>;
}

/** The prefixes that work in one place. */
export interface PrefixSet {
  readonly list: string[];
  /** The prefix or mention that the text starts with, as typed. */
  match(text: string): string | undefined;
}

/** The bot as commands and events see it: a discord.js Client with a little more. */
export interface Bot extends Client<true> {
  readonly commands: Commands;
  readonly store: Store;
  readonly config: Config;
  /** `(await bot.prefixes.of(message.guild?.id)).list` is what works in that server. */
  readonly prefixes: { of(guildId?: string | null): PrefixSet | Promise<PrefixSet> };
  /**
   * Which of config.json's `languages` to answer in: the server's, else the person's, else the first. In a job or a
   * listener, give it an interaction or `{ guild }`.
   * @example const code = await bot.languageOf(message);
   */
  languageOf(message: LocaleContext): Promise<string>;
  /**
   * The sentences in that language, with your own from src/messages.ts and src/languages/.
   * @example const { greeting } = await bot.messagesFor(message);
   */
  messagesFor<Own = CustomMessages>(message: LocaleContext): Promise<Messages & Own>;
  /** Whether this is one of `owners` in config.json, or the application's owner. */
  isOwner(user: string | { id: string }): boolean;
  /**
   * Runs a file of src/jobs/ once, after so many milliseconds or at a Date, even across restarts. The scope is a
   * server's ID or 'global', and `data` is a JSON value for the job. Resolves once that is saved.
   * @example await bot.later(message.guild.id, 'reminder', 60_000, { text: 'Tea' });
   */
  later(scope: string, job: string, when: number | Date, data?: unknown): Promise<void>;
  /**
   * The runs that `later` has saved for this job, soonest first.
   * @example for (const run of await bot.waiting(message.guild.id, 'reminder')) await run.cancel();
   */
  waiting<Data = unknown>(scope: string, job: string): Promise<WaitingRun<Data>[]>;
  /** Loads commands, events and jobs again, and tells whether that worked. If not, the old ones stay. */
  reload(): boolean;
  /** Writes to the console, with the token and the database's address blanked out. */
  log(text: string, error?: unknown): void;
  /** Whether it has been told to stop, and takes no more commands. */
  readonly stopping: boolean;
}
