import { EventEmitter } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { formatLogEntry } from '../../handler/basics/log';
import { nextImmediate } from '../../handler/basics/timers';
import type { Config } from '../../handler/basics/types/config';
import type { Starter } from '../../handler/loading/starter';
import { InputError } from '../discord/input-error';
import type { Channel, User } from '../discord/world';
import type { Print } from '../simulation/bot-instance';
import { withLogFilters } from '../simulation/log';
import type { Paint } from '../simulation/paint';
import type { MessageExtras } from '../simulation/person';
import { findPerson, locate } from '../simulation/place';
import { RepeatFilter } from '../simulation/repeat-filter';
import { type LineKind, Session } from '../simulation/session';
import { Simulation } from '../simulation/simulation';
import type { LogEntry } from './protocol';

export const MESSAGE_PAGE_SIZE = 100;
const MAX_LOG_ENTRIES = 300;
const MAX_ENTRY_LENGTH = 8000;
/** Unlike `noColor`, this drops the asterisks of bold text. */
const plainText: Paint = (_, text) => text;

/** The page's UI state. It lives on the server, so that a refresh loses nothing. */
export class PageState extends EventEmitter<{ change: []; log: Parameters<Print>; refusal: [string] }> {
  readonly simulation: Simulation;
  readonly session: Session;
  readonly log: Print;
  readonly entries: LogEntry[] = [];
  /** The ephemeral messages that were dismissed. */
  readonly dismissed = new WeakSet<object>();
  /** By channel ID, the newest message that was on the screen. */
  readonly lastSeen = new Map<string, string>();
  messagesShown = MESSAGE_PAGE_SIZE;
  /**
   * The recipient, if the current activity is an ephemeral message. All users share the panel, so its text is left out.
   */
  private privateTo?: User;
  /** Whether the current activity's message is visible in the chat, in which case the panel does not repeat it. */
  private isPostVisible = false;
  private lastEntryId = 0;

  constructor(starter: Starter, config: Config) {
    super();
    const repeats = new RepeatFilter();
    this.log = withLogFilters((text, failed) => this.writeLog(text, failed), starter.root, repeats);
    const showNote = (text: string) => {
      this.emit('log', text, false);
      this.addEntry('note', text.replace(/^Note: /, ''));
    };
    // Anyone on this computer can open the page, so it must not be a way to read files.
    this.simulation = new Simulation({ starter, config, print: this.log, showNote, readsFiles: false });
    // Registered before the Session's listener, so that these fields are set when the Session prints the same activity.
    this.simulation.discord.on('activity', (activity) => {
      this.privateTo = 'post' in activity && activity.post.private ? activity.post.viewer : undefined;
      const { user, channel } = this.locate();
      const isNew = activity.kind === 'sent' || activity.kind === 'edited';
      this.isPostVisible =
        isNew && activity.post.channel === channel && this.simulation.discord.canSee(user, activity.post);
    });
    this.session = new Session(this.simulation, (text, kind) => this.onSessionOutput(text, kind), {
      paint: plainText,
      usesFormDialog: false,
      repeats,
    });
    this.simulation.discord.on('change', () => this.emit('change'));
  }

  /** Logs an internal error of the playground, with its full stack trace. */
  reportFailure(error: unknown): void {
    this.writeLog(formatLogEntry('The playground failed.', error), true);
  }

  /**
   * Submits a line, and throws if it is refused at once. As on Discord, the user need not wait for the bot's response.
   */
  async enter(line: string, extras: MessageExtras): Promise<void> {
    const refusals: string[] = [];
    const collect = (text: string) => refusals.push(text);
    this.on('refusal', collect);
    const entered = this.session
      .enter(line, extras)
      .catch((error) => this.reportFailure(error))
      .finally(() => this.emit('change'));
    await Promise.race([entered, nextImmediate()]);
    this.off('refusal', collect);
    if (refusals.length > 0) throw new InputError(refusals[0]);
  }

  /**
   * The current user and channel. A user who was kicked, or whose channel is gone, is moved to a channel that they can
   * use.
   */
  locate(): { user: User; channel: Channel } {
    const { world } = this.simulation.discord;
    try {
      return locate(world, this.session.where);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const user = findPerson(world, this.session.where.as);
      const allChannels = world.servers.flatMap(({ channels }) => channels);
      const channel = allChannels.find((candidate) => world.can(user, candidate, 'SendMessages')) ?? world.dmWith(user);
      this.session.moveTo({ in: channel.id });
      this.addEntry('note', error.message);
      return { user, channel };
    }
  }

  private writeLog(text: string, failed: boolean): void {
    this.emit('log', text, failed);
    this.addEntry(failed ? 'failure' : 'log', stripVTControlCharacters(text));
  }

  private onSessionOutput(line: string, kind: LineKind): void {
    if (kind === 'post' && this.isPostVisible) return;
    // Drops the terminal's "* " or "! " marker, since the panel shows the entry's kind instead.
    const text =
      kind === 'post' && this.privateTo
        ? `${this.simulation.discord.world.bot.username}, in private to ${this.privateTo.username}`
        : line.replace(/^[*!] /, '');
    const isShownInComposer = kind === 'refused' && this.emit('refusal', text);
    if (!isShownInComposer) this.addEntry(kind === 'refused' ? 'note' : kind, text);
  }

  private addEntry(kind: LogEntry['kind'], text: string): void {
    const truncated = text.length > MAX_ENTRY_LENGTH ? `${text.slice(0, MAX_ENTRY_LENGTH)}…` : text.trimEnd();
    if (this.entries.push({ id: ++this.lastEntryId, kind, text: truncated }) > MAX_LOG_ENTRIES) this.entries.shift();
    this.emit('change');
  }
}
