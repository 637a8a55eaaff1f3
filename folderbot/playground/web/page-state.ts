import { EventEmitter } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { formatLogEntry } from '../../handler/basics/log';
import { nextImmediate } from '../../handler/basics/timers';
import type { Config } from '../../handler/basics/types/config';
import type { Starter } from '../../handler/loading/starter';
import { InputError } from '../discord/input-error';
import type { Channel, User } from '../discord/world';
import { inShort } from '../simulation/log';
import type { Paint } from '../simulation/paint';
import type { Extras } from '../simulation/person';
import { findPerson, locate } from '../simulation/place';
import { Repeats } from '../simulation/repeats';
import { type LineKind, Session } from '../simulation/session';
import type { Print } from '../simulation/simulated-bot';
import { Simulation } from '../simulation/simulation';
import type { Entry } from './protocol';

export const PAGE_OF_MESSAGES = 100;
const KEPT_ENTRIES = 300;
const LONGEST_ENTRY = 8000;
/** Unlike `noColor`, this drops the asterisks of bold text. */
const bare: Paint = (_, text) => text;

/** What the page remembers beside the simulation. It is kept here, so that a refresh loses nothing. */
export class PageState extends EventEmitter<{ change: []; log: Parameters<Print>; refusal: [string] }> {
  readonly simulation: Simulation;
  readonly session: Session;
  readonly log: Print;
  readonly entries: Entry[] = [];
  /** The private messages that were put away. */
  readonly hidden = new WeakSet<object>();
  /** By channel ID, the newest message that was on the screen. */
  readonly lastSeen = new Map<string, string>();
  messagesShown = PAGE_OF_MESSAGES;
  /** Whose private answer is being told of. Everyone reads the panel, so its text stays out. */
  private privateTo?: User;
  /** Whether the message that is being told of stands in the chat, where the panel need not repeat it. */
  private isInSight = false;
  private lastEntry = 0;

  constructor(starter: Starter, config: Config) {
    super();
    const repeats = new Repeats();
    this.log = inShort((text, failed) => this.write(text, failed), starter.root, repeats);
    const showNote = (text: string) => {
      this.emit('log', text, false);
      this.record('note', text.replace(/^Note: /, ''));
    };
    // Anyone on this computer can open the page, so it must not be a way to read files.
    this.simulation = new Simulation({ starter, config, print: this.log, showNote, readsFiles: false });
    // Before the session's own listener, which tells of the same activity.
    this.simulation.discord.on('activity', (activity) => {
      this.privateTo = 'post' in activity && activity.post.private ? activity.post.viewer : undefined;
      const { user, channel } = this.locate();
      const isNew = activity.kind === 'sent' || activity.kind === 'edited';
      this.isInSight =
        isNew && activity.post.channel === channel && this.simulation.discord.canSee(user, activity.post);
    });
    this.session = new Session(this.simulation, (text, kind) => this.tell(text, kind), {
      paint: bare,
      asksForms: false,
      repeats,
    });
    this.simulation.discord.on('change', () => this.emit('change'));
  }

  /** The fault is the playground's own, so its stack trace stays whole. */
  fail(error: unknown): void {
    this.write(formatLogEntry('The playground failed.', error), true);
  }

  /** Throws if the line is refused at once. As on Discord, nobody has to wait for the answer before they type on. */
  async enter(line: string, extras: Extras): Promise<void> {
    const refusals: string[] = [];
    const keep = (text: string) => refusals.push(text);
    this.on('refusal', keep);
    const entered = this.session
      .enter(line, extras)
      .catch((error) => this.fail(error))
      .finally(() => this.emit('change'));
    await Promise.race([entered, nextImmediate()]);
    this.off('refusal', keep);
    if (refusals.length > 0) throw new InputError(refusals[0]);
  }

  /** Who is here, and where. Someone who was kicked, or whose channel is gone, moves to a place that is still theirs. */
  locate(): { user: User; channel: Channel } {
    const { world } = this.simulation.discord;
    try {
      return locate(world, this.session.where);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const user = findPerson(world, this.session.where.as);
      const places = world.servers.flatMap(({ channels }) => channels);
      const channel = places.find((place) => world.can(user, place, 'SendMessages')) ?? world.dmWith(user);
      this.session.moveTo({ in: channel.id });
      this.record('note', error.message);
      return { user, channel };
    }
  }

  private write(text: string, failed: boolean): void {
    this.emit('log', text, failed);
    this.record(failed ? 'failure' : 'log', stripVTControlCharacters(text));
  }

  private tell(line: string, kind: LineKind): void {
    if (kind === 'post' && this.isInSight) return;
    // The sign that starts a line in the terminal says what its kind says here.
    const text =
      kind === 'post' && this.privateTo
        ? `${this.simulation.discord.world.bot.username}, in private to ${this.privateTo.username}`
        : line.replace(/^[*!] /, '');
    const isShownAtTheBox = kind === 'refused' && this.emit('refusal', text);
    if (!isShownAtTheBox) this.record(kind === 'refused' ? 'note' : kind, text);
  }

  private record(kind: Entry['kind'], text: string): void {
    const kept = text.length > LONGEST_ENTRY ? `${text.slice(0, LONGEST_ENTRY)}…` : text.trimEnd();
    if (this.entries.push({ id: ++this.lastEntry, kind, text: kept }) > KEPT_ENTRIES) this.entries.shift();
    this.emit('change');
  }
}
