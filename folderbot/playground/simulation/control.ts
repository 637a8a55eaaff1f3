import type { Person } from './person';
import type { Where } from './place';
import type { Repeats } from './repeats';
import type { Simulation } from './simulation';

/** What a control works with. */
export interface Seat {
  readonly simulation: Simulation;
  readonly person: Person;
  readonly repeats: Repeats;
  where: Where;
  finished: boolean;
  moveTo(where: Where): void;
  /** Sets the language of this person's app, which they keep. */
  speak(locale: string): void;
  /** Sends a chat line that replies to the newest message. */
  reply(line: string): void;
  inform(text: string): void;
}

export interface Control {
  /** What must follow its name, if anything. */
  takes: string;
  does: string;
  /** Lines that are typed while its promise is pending wait for it. */
  run(seat: Seat, text: string): unknown;
  /** What Tab offers after its name. */
  offers?(simulation: Simulation, where: Where, text: string): string[];
  /** The end of the text that an offer completes, if not all of it. */
  lastPart?(text: string): string;
}
