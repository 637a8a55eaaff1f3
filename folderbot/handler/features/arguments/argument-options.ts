import type { AutocompleteInteraction, Awaitable } from 'discord.js';
import type { CommandMessage, Sendable } from '../../basics/types/message';
import type { ArgumentType, builtInTypes } from './built-in-types';
import type { Failure } from './failure';

export type TypeName = keyof typeof builtInTypes;

/** A type's name, a list of choices, a RegExp, a function, or a combination such as `range('integer', 1, 10)`. */
export type TypeSpec =
  | TypeName
  | readonly (string | readonly string[])[]
  | RegExp
  | ((message: CommandMessage, phrase: string) => unknown)
  | ArgumentType;

export const MATCHES = [
  'phrase',
  'rest',
  'restContent',
  'text',
  'content',
  'separate',
  'unordered',
  'flag',
  'option',
  'none',
] as const;
export type Match = (typeof MATCHES)[number];

/** What went wrong. For missing input, `phrase` is '' and there is no `failure`. */
export interface Mistake {
  phrase: string;
  failure?: Failure;
}

export interface PromptData extends Mistake {
  /** How many wrong answers there have been. */
  retries: number;
}

/** Something to say, or a function that gives it. '' says nothing. */
export type Wording<Data> = Sendable | ((message: CommandMessage, data: Data) => Awaitable<Sendable>);
/** Rewrites the text of what is about to be said. */
export type Rewording<Data> = (message: CommandMessage, text: string, data: Data) => Awaitable<string>;

export interface PromptOptions {
  /** The question. @example start: 'Who do you mean?' */
  start?: Wording<PromptData>;
  /** After a wrong answer. @example retry: (message, { phrase }) => `I don't know ${phrase}. Who?` */
  retry?: Wording<PromptData>;
  /** When no answer comes. @example timeout: 'Too slow!' */
  timeout?: Wording<PromptData>;
  /** When the tries run out. @example ended: 'I give up.' */
  ended?: Wording<PromptData>;
  /** When the person cancels. @example cancel: 'Never mind.' */
  cancel?: Wording<PromptData>;
  /** @example modifyStart: (message, text) => `${text} (or say cancel)` */
  modifyStart?: Rewording<PromptData>;
  /** @example modifyRetry: (message, text, { retries }) => `${text} (${retries} wrong so far)` */
  modifyRetry?: Rewording<PromptData>;
  /** @example modifyTimeout: (message, text) => `⏰ ${text}` */
  modifyTimeout?: Rewording<PromptData>;
  /** @example modifyEnded: (message, text) => `❌ ${text}` */
  modifyEnded?: Rewording<PromptData>;
  /** @example modifyCancel: (message, text) => `👋 ${text}` */
  modifyCancel?: Rewording<PromptData>;
  /** Further tries after the first wrong answer; 2 by default. @example retries: 0 */
  retries?: number;
  /** Milliseconds for each answer; 30000 by default. @example time: 60_000 */
  time?: number;
  /** What ends the prompt; 'cancel' by default. @example cancelWord: 'quit' */
  cancelWord?: string;
  /** Whether typing another command ends the prompt and runs that one; true by default. @example breakout: false */
  breakout?: boolean;
  /** Collects answers into an array, until the stop word. @example infinite: true */
  infinite?: boolean;
  /** What ends an infinite prompt; 'stop' by default. @example stopWord: 'done' */
  stopWord?: string;
  /** The most answers that an infinite prompt collects; 100 by default. @example limit: 5 */
  limit?: number;
}

/** Shared by all the arguments of a command or a folder. */
export interface ArgumentDefaults {
  /** Options for those that have a prompt. @example prompt: { time: 60_000 } */
  prompt?: PromptOptions;
  /** Rewords the refusal for missing or invalid input. @example otherwise: 'That did not work. See !help.' */
  otherwise?: Wording<Mistake>;
  /** Rewrites the text of that refusal. @example modifyOtherwise: (message, text) => `❌ ${text}` */
  modifyOtherwise?: Rewording<Mistake>;
}

export type Choice = string | number | { name: string; value: string | number };

export interface ArgumentOptions extends Pick<ArgumentDefaults, 'modifyOtherwise'> {
  /** What it takes; 'string' by default. @example type: range('integer', 1, 10) */
  type?: TypeSpec;
  /** Which part of the message it takes; the next phrase by default. @example match: 'rest' */
  match?: Match;
  /** It may be left out, and is then undefined. @example optional: true */
  optional?: boolean;
  /** The value when it is left out. @example default: (message) => message.member */
  default?: ((message: CommandMessage) => unknown) | string | number | bigint | boolean | object | null;
  /** The value when the input is invalid. @example fallback: (message, { phrase }) => phrase.length */
  fallback?: (message: CommandMessage, mistake: Required<Mistake>) => unknown;
  /** What to say for missing or invalid input; then the command stops. @example otherwise: 'Name a member.' */
  otherwise?: Wording<Mistake>;
  /** Asks for it when it is missing or invalid. @example prompt: { start: 'Who?' } */
  prompt?: boolean | PromptOptions;
  /** How a flag or an option is written; --name by default. @example flag: ['--color', 'color:'] */
  flag?: string | readonly string[];
  /** Counts a flag, or collects an option into an array. @example multipleFlags: true */
  multipleFlags?: boolean;
  /** The most values that `separate` or `multipleFlags` takes. @example limit: 5 */
  limit?: number;
  /**
   * After a slash command or a click, a pop-up form asks for it, in a field that fits its type. 'long' gives room for a
   * paragraph.
   * @example form: 'long'
   */
  form?: boolean | 'long';
  /** Shown in help, in slash commands and on a form. @example description: 'Who to warn' */
  description?: string;
  /**
   * Suggestions while someone types a slash command.
   * @example autocomplete: (typed) => fruits.filter((fruit) => fruit.startsWith(typed))
   */
  autocomplete?: (typed: string, interaction: AutocompleteInteraction) => Awaitable<readonly Choice[]>;
}

/** An argument in full, or its type alone. */
export type ArgumentSpec = TypeSpec | ArgumentOptions;
