// The discord.js Client, with every feature attached. modes.ts creates it, and calls `load`, `connect` and `stop`. For
// a message's path, start at serve-commands.ts.
import { Client, type ClientOptions, Events } from 'discord.js';
import { InFlight } from '../basics/in-flight';
import type { LocaleContext } from '../basics/locales';
import { errorMessage, formatLogEntry } from '../basics/log';
import type { CustomMessages, Messages } from '../basics/messages';
import { Report } from '../basics/report';
import { withTimeout } from '../basics/timers';
import type { Bot as BotInterface, WaitingRun } from '../basics/types/bot';
import type { Config } from '../basics/types/config';
import { closePrompts } from '../features/arguments/conversation';
import { Prefixes } from '../features/chat/prefixes';
import { CommandList } from '../features/commands/command-list';
import type { Listing } from '../features/commands/listing';
import { sweepCooldowns } from '../features/guards/limits';
import { knownOwnerIds } from '../features/guards/predicates';
import { CLOCK_CHECK_INTERVAL } from '../features/jobs/alarms';
import { JobQueue } from '../features/jobs/job-queue';
import { Jobs } from '../features/jobs/jobs';
import { addTranslatedNames } from '../features/languages/check-translations';
import { Languages } from '../features/languages/languages';
import { Listeners } from '../features/listeners/listeners';
import { defineSlashCommands } from '../features/slash/definitions';
import { Registration } from '../features/slash/registration';
import type { Backend } from '../features/store/backend';
import { ScopedStore } from '../features/store/store';
import { loadCommands } from '../loading/load-commands';
import { loadEvents } from '../loading/load-events';
import { loadJobs } from '../loading/load-jobs';
import { loadLanguages } from '../loading/load-languages';
import { invalidateChangedFiles } from '../loading/loaded-files';
import type { Starter } from '../loading/starter';
import { clientOptions } from './client-options';
import { serveCommands } from './serve-commands';

export interface BotOptions {
  starter: Starter;
  config: Config;
  backend: Backend;
  client?: Partial<ClientOptions>;
  /** Does not announce that slash commands were registered, which in a simulation would mislead. */
  quiet?: boolean;
  print?: (entry: string) => void;
  /** Where commands come from, if not from commands/. */
  commands?: (report: Report) => CommandList<Listing>;
}

/** How long running commands get to finish. Docker and most hosts allow ten seconds. */
const SHUTDOWN_TIMEOUT = 8000;

export class Bot extends Client<true> implements BotInterface {
  commands = new CommandList<Listing>();
  readonly config: Config;
  readonly prefixes = new Prefixes(this);
  readonly languages = new Languages(this);
  stopping = false;
  /** Why `login` failed, as opposed to the author's own code around it. */
  loginError?: unknown;
  readonly inFlight = new InFlight((file, error) => this.log(`${file} failed.`, error));
  private readonly registration: Registration;
  private readonly sweeper = setInterval(() => {
    sweepCooldowns(this);
    this.jobs.alarms.checkClock();
  }, CLOCK_CHECK_INTERVAL).unref();
  readonly events = new Listeners(this, this.inFlight);
  readonly jobs = new Jobs(this, this.inFlight);
  readonly store: ScopedStore;
  private readonly jobQueue: JobQueue;

  constructor(private readonly setup: BotOptions) {
    super({ ...clientOptions(setup.config, (id) => this.inFlight.findBy(id).size > 0), ...setup.client });
    this.config = setup.config;
    this.store = new ScopedStore(setup.backend, (scope, key) => {
      if (key === 'prefix') this.prefixes.forget(scope);
      if (key === 'language') this.languages.forget(scope);
    });
    // Every collector that waits for a button or a message is a listener, and many at once are no leak.
    this.setMaxListeners(0);
    serveCommands(this, this.inFlight, this.languages);
    this.on(Events.Error, (error) => this.log('A listener failed.', error));
    // discord.js leaves this false if the event had no `unavailable` field, and the server's saved runs would never start.
    this.on(Events.GuildAvailable, (guild) => {
      guild.available = true;
    });
    this.on(Events.GuildDelete, ({ id }) => {
      this.prefixes.forget(id);
      this.languages.forget(id);
    });
    this.jobQueue = new JobQueue(this, this.jobs, this.store.hidden('jobs'));
    this.once(Events.ClientReady, () => {
      this.jobQueue.resume();
      // If this fails, the first ownerOnly command asks again.
      this.application.fetch().catch(() => {});
    });
    this.registration = new Registration(this, this.inFlight, setup.quiet);
  }

  /** Loads every command, event and job, or throws a SetupError with all their problems and changes nothing. */
  load(report = new Report()): void {
    const { starter } = this.setup;
    const { root } = starter;
    const languages = loadLanguages(starter, this.config.languages, report);
    const commands = this.setup.commands?.(report) ?? loadCommands(starter, report);
    addTranslatedNames(commands, this.config.languages, report);
    const slashCommands = defineSlashCommands(commands.values(), report, languages);
    const listeners = loadEvents(root, report);
    this.events.check(listeners, report);
    const jobs = loadJobs(root, report);
    report.runDeferred(this);
    const warnings = report.throwIfErrors();
    if (warnings) this.log(`${warnings}\n`);

    this.events.replace(listeners);
    this.jobs.replace(jobs);
    if (this.readyTimestamp) this.jobQueue.releaseHeld();
    this.commands = commands;
    this.languages.replace(languages);
    this.registration.replace(slashCommands);
  }

  /** Logs in through the `logIn` of src/index.ts, if it has one. */
  async connect(token: string): Promise<void> {
    const { starter } = this.setup;
    await (starter.logIn ? starter.logIn(this, token) : this.login(token));
  }

  override login(token?: string): Promise<string> {
    return super.login(token).catch((error) => {
      this.loginError = error;
      throw error;
    });
  }

  reload(): boolean {
    try {
      invalidateChangedFiles();
      this.load();
      return true;
    } catch (error) {
      this.log(`${errorMessage(error)}\n\nNothing was reloaded: the last good version keeps running.`);
      return false;
    }
  }

  later(scope: string, job: string, when: number | Date, data?: unknown): Promise<void> {
    return this.jobQueue.add(scope, job, when, data);
  }

  waiting<Data = unknown>(scope: string, job: string): Promise<WaitingRun<Data>[]> {
    return this.jobQueue.list(scope, job);
  }

  async languageOf(message: LocaleContext): Promise<string> {
    return (await this.languages.of(message)).code;
  }

  async messagesFor<Own = CustomMessages>(message: LocaleContext): Promise<Messages & Own> {
    return (await this.languages.of(message)).messages as Messages & Own;
  }

  isOwner(user: string | { id: string }): boolean {
    return knownOwnerIds(this).includes(typeof user === 'string' ? user : user.id);
  }

  log(text: string, error?: unknown): void {
    (this.setup.print ?? (error === undefined ? console.log : console.error))(formatLogEntry(text, error));
  }

  /** Takes no more commands, ends the prompts, lets running commands, jobs and writes finish, and disconnects. */
  async stop(): Promise<void> {
    this.stopping = true;
    this.jobs.alarms.close();
    closePrompts(this);
    const finished = Promise.all(this.inFlight.tasks.map(({ done }) => done)).then(async () => {
      await this.jobQueue.flush();
      await this.store.close();
    });
    await withTimeout(SHUTDOWN_TIMEOUT, finished, () =>
      this.log(`Some work was still running after ${SHUTDOWN_TIMEOUT / 1000} seconds.`),
    );
    await this.destroy();
  }

  override destroy(): Promise<void> {
    clearInterval(this.sweeper);
    this.registration.close();
    this.jobs.alarms.close();
    return super.destroy();
  }
}
