import { Collection, IntentsBitField, Message, MessageFlags, Partials } from 'discord.js';
import { withCurrentFile } from '../../basics/dev-mode';
import type { InFlight } from '../../basics/in-flight';
import type { Report } from '../../basics/report';
import { fieldsOf } from '../../basics/rules';
import type { Bot } from '../../basics/types/bot';
import type { Config } from '../../basics/types/config';
import { cacheDirectMessageChannels } from './direct-messages';
import { PRIVILEGED, requirementsOf } from './requirements';

/** A loaded file of src/events/. */
export interface Listener {
  file: string;
  /** What the file exports. It stays the same object until a reload runs the file again. */
  options: object;
  event: string;
  once?: boolean;
  /** The permissions that it declares, and any without which Discord withholds its event. */
  botPermissions: bigint;
  callback(...input: unknown[]): unknown;
}

/** Partials are enabled for the whole client. Listeners of these events get no partial unless config.json lists it. */
const OPT_IN_PARTIALS: Partial<Record<string, Config['partials'][number]>> = {
  messageUpdate: 'Message',
  messageDelete: 'Message',
  messageDeleteBulk: 'Message',
  guildMemberUpdate: 'GuildMember',
};

/** The author's listeners, and the intents and partials that they need. */
export class Listeners {
  all: Listener[] = [];
  /** Whether a listener will not fire until a restart. */
  needsRestart = false;
  /** The files whose `once` listener has run, which a reload must not bring back. */
  private readonly firedOnce = new Set<string>();
  private unsubscribers: (() => void)[] = [];
  /** Discord takes intents only at login, which follows the first load. */
  private intentsAreFixed = false;

  constructor(
    private readonly bot: Bot,
    private readonly inFlight: InFlight,
  ) {
    cacheDirectMessageChannels(bot);
  }

  /** Warns of each listener that would never fire. */
  check(listeners: Listener[], report: Report): void {
    this.needsRestart = false;
    for (const listener of listeners) {
      const reason = this.whyInactive(listener);
      if (!reason) continue;
      report.in(listener.file).warn(reason);
      this.needsRestart = true;
    }
  }

  replace(listeners: Listener[]): void {
    const { options, config } = this.bot;
    const requirements = listeners.map(({ event }) => requirementsOf(event));
    const intents = requirements.flatMap((required) => required.intents).filter((intent) => !PRIVILEGED[intent]);
    if (!this.intentsAreFixed) options.intents = new IntentsBitField([options.intents, ...intents]).freeze();
    this.intentsAreFixed = true;
    const partials = [config, ...requirements].flatMap((required) => required.partials.map((name) => Partials[name]));
    options.partials = [...new Set([...(options.partials ?? []), ...partials])];

    for (const unsubscribe of this.unsubscribers) unsubscribe();
    this.unsubscribers = listeners.map((listener) => this.listen(listener));
    this.all = listeners;
  }

  private whyInactive({ file, options, event, once }: Listener): string | undefined {
    const missing = requirementsOf(event).intents.find((intent) => !this.bot.options.intents.has(intent));
    if (missing && PRIVILEGED[missing]) {
      return `${event} needs the privileged intent ${missing}. Add "intents": ["${missing}"] to config.json, and restart.
  On Discord, also switch on ${PRIVILEGED[missing]}: Developer Portal > your application > Bot.`;
    }
    if (missing && this.intentsAreFixed) {
      return `${event} needs a new intent, ${missing}, so it hears nothing until you restart the bot.`;
    }
    const hasPassed =
      (once && this.firedOnce.has(file)) || (this.bot.readyTimestamp && /^(clientReady|ready)$/.test(event));
    if (!hasPassed || this.all.some((listener) => listener.options === options)) return undefined;
    return 'It runs only once, and its moment is past, so this version waits until you restart the bot.';
  }

  /** Returns a function that removes the listener. */
  private listen({ file, event, once, callback }: Listener): () => void {
    const partial = OPT_IN_PARTIALS[event];
    const dropsPartials = partial && !this.bot.config.partials.includes(partial);
    const isAboutMessages = /^message(Create|Update|Delete|DeleteBulk)$/.test(event);
    const isHidden = (subject: unknown) => (dropsPartials && isPartial(subject)) || isEphemeral(subject);
    const listener = (...input: unknown[]) => {
      if (dropsPartials || isAboutMessages) {
        input[0] = filterSubject(isHidden, input[0]);
        // For an uncached message, only the new version has the ephemeral flag.
        if (!input[0] || isEphemeral(input[1])) return;
      }
      if (once && this.firedOnce.has(file)) return;
      if (once) this.firedOnce.add(file);
      const task = withCurrentFile(file, async () => callback(...input, this.bot));
      this.inFlight.add(task, file, input[0]);
    };
    this.bot.on(event, listener);
    return () => this.bot.off(event, listener);
  }
}

function isPartial(subject: unknown): boolean {
  return Boolean(fieldsOf(subject).partial);
}

/** Discord sends the bot its own ephemeral replies, and a listener that logs messages would make them public. */
function isEphemeral(subject: unknown): boolean {
  return subject instanceof Message && subject.flags.has(MessageFlags.Ephemeral);
}

/** An event's first argument without the hidden items, or undefined if none is left. */
function filterSubject(isHidden: (subject: unknown) => boolean, subject: unknown): unknown {
  if (!(subject instanceof Collection)) return isHidden(subject) ? undefined : subject;
  const rest = subject.filter((item) => !isHidden(item));
  return rest.size > 0 ? rest : undefined;
}
