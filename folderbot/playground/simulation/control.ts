import type { Person } from './person';
import type { Where } from './place';
import type { RepeatFilter } from './repeat-filter';
import type { Simulation } from './simulation';

/** The part of a Session that a control may use. */
export interface ControlContext {
  readonly simulation: Simulation;
  readonly person: Person;
  readonly repeats: RepeatFilter;
  where: Where;
  finished: boolean;
  moveTo(where: Where): void;
  /** Sets the locale of this person's Discord app. It is remembered across `:as`. */
  setLanguage(locale: string): void;
  /** Sends a chat line that replies to the newest message. */
  reply(line: string): void;
  inform(text: string): void;
}

/** A command of the playground itself, such as `:as`. */
export interface Control {
  /** Its required arguments, as `:help` shows them. Empty if it has none. */
  usage: string;
  description: string;
  /** If it returns a promise, later lines wait for that. */
  run(context: ControlContext, text: string): unknown;
  /** The Tab completions for its arguments. */
  completions?(simulation: Simulation, where: Where, text: string): string[];
  /** The end of the text that a completion replaces. By default, that is all of it. */
  completedPart?(text: string): string;
}
