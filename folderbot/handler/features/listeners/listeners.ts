import { Collection, IntentsBitField, Message, MessageFlags, Partials } from 'discord.js';
import { withCurrentFile } from '../../basics/dev-mode';
import type { InFlight } from '../../basics/in-flight';
import type { Report } from '../../basics/report';
import type { Bot } from '../../basics/types/bot';
import type { Config } from '../../basics/types/config';
import { hearDirectMessages } from './direct-messages';
import { PRIVILEGED, requirementsOf } from './requirements';

/** A loaded file of src/events/. */
export interface Listener {
  file: string;
  /** What the file exports. It stays the same object until a reload runs the file again. */
  options: object;
  event: string;
  once?: boolean;
  /** Those that it declares, and the one without which Discord withholds its event. */
  botPermissions: bigint;
  callback(...input: unknown[]): unknown;
}

/** A partial is switched on for the whole client. These events go on as without it, unless config.json lists it. */
const WHOLE_UNLESS: Partial<Record<string, Config['partials'][number]>> = {
  messageUpdate: 'Message',
  messageDelete: 'Message',
  messageDeleteBulk: 'Message',
  guildMemberUpdate: 'GuildMember',
};

/** The author's listeners, and the intents and partials that they need. */
export class Listeners {
  all: Listener[] = [];
  /** Whether one of them hears nothing until a restart. */
  needRestart = false;
  /** The files whose `once` listener has run, which a reload must not bring back. */
  private readonly spent = new Set<string>();
  private stops: (() => void)[] = [];
  /** Discord takes intents only at login, which follows the first load. */
  private intentsAreFixed = false;

  constructor(
    private readonly bot: Bot,
    private readonly running: InFlight,
  ) {
    hearDirectMessages(bot);
  }

  /** Warns of each listener that would hear nothing. */
  check(listeners: Listener[], report: Report): void {
    this.needRestart = false;
    for (const listener of listeners) {
      const reason = this.whyDeaf(listener);
      if (!reason) continue;
      report.in(listener.file).warn(reason);
      this.needRestart = true;
    }
  }

  replace(listeners: Listener[]): void {
    const { options, config } = this.bot;
    const needs = listeners.map(({ event }) => requirementsOf(event));
    const intents = needs.flatMap((need) => need.intents).filter((intent) => !PRIVILEGED[intent]);
    if (!this.intentsAreFixed) options.intents = new IntentsBitField([options.intents, ...intents]).freeze();
    this.intentsAreFixed = true;
    const partials = [config, ...needs].flatMap((need) => need.partials.map((name) => Partials[name]));
    options.partials = [...new Set([...(options.partials ?? []), ...partials])];

    for (const stop of this.stops) stop();
    this.stops = listeners.map((listener) => this.listen(listener));
    this.all = listeners;
  }

  private whyDeaf({ file, options, event, once }: Listener): string | undefined {
    const missing = requirementsOf(event).intents.find((intent) => !this.bot.options.intents.has(intent));
    if (missing && PRIVILEGED[missing]) {
      return `${event} needs the privileged intent ${missing}. Add "intents": ["${missing}"] to config.json, and restart.
  On Discord, also switch on ${PRIVILEGED[missing]}: Developer Portal > your application > Bot.`;
    }
    if (missing && this.intentsAreFixed) {
      return `${event} needs a new intent, ${missing}, so it hears nothing until you restart the bot.`;
    }
    const isOver = (once && this.spent.has(file)) || (this.bot.readyTimestamp && /^(clientReady|ready)$/.test(event));
    if (!isOver || this.all.some((listener) => listener.options === options)) return undefined;
    return 'It runs only once, and its moment is past, so this version waits until you restart the bot.';
  }

  /** Gives the way to stop listening. */
  private listen({ file, event, once, callback }: Listener): () => void {
    const partial = WHOLE_UNLESS[event];
    const wholeOnly = partial && !this.bot.config.partials.includes(partial);
    const isAboutMessages = /^message(Create|Update|Delete|DeleteBulk)$/.test(event);
    const isHidden = (subject: unknown) => (wholeOnly && Object(subject).partial) || isPrivateAnswer(subject);
    const listener = (...input: unknown[]) => {
      if (wholeOnly || isAboutMessages) {
        input[0] = without(isHidden, input[0]);
        // Of a message that was not cached, only the new version tells that it is private.
        if (!input[0] || isPrivateAnswer(input[1])) return;
      }
      if (once && this.spent.has(file)) return;
      if (once) this.spent.add(file);
      const work = withCurrentFile(file, async () => callback(...input, this.bot));
      this.running.add(work, file, input[0]);
    };
    this.bot.on(event, listener);
    return () => this.bot.off(event, listener);
  }
}

/** Discord sends the bot its own private answers, and a listener that logs messages would make them public. */
function isPrivateAnswer(subject: unknown): boolean {
  return subject instanceof Message && subject.flags.has(MessageFlags.Ephemeral);
}

/** What is left of an event's subject, or undefined if nothing is. */
function without(isHidden: (subject: unknown) => boolean, subject: unknown): unknown {
  if (!(subject instanceof Collection)) return isHidden(subject) ? undefined : subject;
  const rest = subject.filter((item) => !isHidden(item));
  return rest.size > 0 ? rest : undefined;
}
