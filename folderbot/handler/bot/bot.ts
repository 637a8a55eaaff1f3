import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Client, type ClientOptions, Events, Team } from 'discord.js';
import { within } from '../basics/deadline';
import { lazy } from '../basics/lazy';
import type { Occasion } from '../basics/locales';
import { logEntry, reasonOf } from '../basics/log';
import type { Messages, OwnSentences } from '../basics/messages';
import { Report } from '../basics/report';
import { Running } from '../basics/running';
import type { Bot as BotInterface, WaitingRun } from '../basics/types/bot';
import type { Config } from '../basics/types/config';
import { closePrompts } from '../features/arguments/conversation';
import { Prefixes } from '../features/chat/prefixes';
import { CommandList } from '../features/commands/command-list';
import type { Listing } from '../features/commands/listing';
import { dropExpired } from '../features/guards/limits';
import { CLOCK_CHECK } from '../features/jobs/alarms';
import { Jobs } from '../features/jobs/jobs';
import type { Later } from '../features/jobs/later';
import { Languages } from '../features/languages/languages';
import { Listeners } from '../features/listeners/listeners';
import { Registration } from '../features/slash/registration';
import type { Backend } from '../features/store/backend';
import type { ScopedStore } from '../features/store/store';
import { loadCommands } from '../loading/load-commands';
import { loadLanguages } from '../loading/load-languages';
import { forgetLoadedFiles } from '../loading/loaded-files';
import type { Starter } from '../loading/starter';
import { clientOptions } from './client-options';
import { serveCommands } from './serve-commands';

const translating = lazy<typeof import('../features/languages/check-translations')>(() =>
  require('../features/languages/check-translations'),
);
const stores = lazy<typeof import('../features/store/store')>(() => require('../features/store/store'));
const later = lazy<typeof import('../features/jobs/later')>(() => require('../features/jobs/later'));
const slash = lazy<typeof import('../features/slash/definitions')>(() => require('../features/slash/definitions'));
const eventFiles = lazy<typeof import('../loading/load-events')>(() => require('../loading/load-events'));
const jobFiles = lazy<typeof import('../loading/load-jobs')>(() => require('../loading/load-jobs'));

export interface BotOptions {
  starter: Starter;
  config: Config;
  /** Gives the place for the data, when the store is first used. */
  backend: () => Backend;
  client?: Partial<ClientOptions>;
  /** Does not announce that slash commands were registered, which in a simulation would mislead. */
  quiet?: boolean;
  print?: (entry: string) => void;
  /** Where commands come from, if not from commands/. */
  commands?: (report: Report) => CommandList<Listing>;
}

/** How long running commands get to finish. Docker and most hosts allow ten seconds. */
const SHUTDOWN_TIME = 8000;

export class Bot extends Client<true> implements BotInterface {
  commands = new CommandList<Listing>();
  readonly config: Config;
  readonly prefixes = new Prefixes(this);
  readonly languages = new Languages(this);
  stopping = false;
  /** Why `login` failed, as opposed to the author's own code around it. */
  loginError?: unknown;
  readonly running = new Running((file, error) => this.log(`${file} failed.`, error));
  private readonly registration: Registration;
  private readonly sweeper = setInterval(() => {
    dropExpired(this);
    this.jobs.alarms.checkClock();
  }, CLOCK_CHECK).unref();
  readonly events = new Listeners(this, this.running);
  readonly jobs = new Jobs(this, this.running);
  private openStore?: ScopedStore;
  private readonly savedRuns = lazy((): Later => new (later().Later)(this, this.jobs, this.store.hidden('jobs')));

  constructor(private readonly setup: BotOptions) {
    super({ ...clientOptions(setup.config, (id) => this.running.about(id).size > 0), ...setup.client });
    this.config = setup.config;
    // Every collector that waits for a button or a message is a listener, and many at once are no leak.
    this.setMaxListeners(0);
    serveCommands(this, this.running, this.languages);
    this.on(Events.Error, (error) => this.log('A listener failed.', error));
    // discord.js leaves this false if the event had no `unavailable` field, and the server's saved runs would never start.
    this.on(Events.GuildAvailable, (guild) => {
      guild.available = true;
    });
    this.on(Events.GuildDelete, ({ id }) => {
      this.prefixes.forget(id);
      this.languages.forget(id);
    });
    this.once(Events.ClientReady, () => {
      this.savedRuns().resume();
      // If this fails, the first ownerOnly command asks again.
      this.application.fetch().catch(() => {});
    });
    this.registration = new Registration(this, this.running, setup.quiet);
  }

  get store(): ScopedStore {
    this.openStore ??= new (stores().ScopedStore)(this.setup.backend(), (scope, key) => {
      if (key === 'prefix') this.prefixes.forget(scope);
      if (key === 'language') this.languages.forget(scope);
    });
    return this.openStore;
  }

  /** Loads every command, event and job, or throws a SetupError with all their problems and changes nothing. */
  load(report = new Report()): void {
    const { starter } = this.setup;
    const { root } = starter;
    const has = (folder: string) => existsSync(join(root, folder));
    const languages = loadLanguages(starter, this.config.languages, report);
    const commands = this.setup.commands?.(report) ?? loadCommands(starter, report);
    const hasTranslations = commands.all.some(({ options }) => options.translations);
    if (hasTranslations) translating().addTranslatedNames(commands, this.config.languages, report);
    const hasSlash = commands.all.some(({ options }) => options.slash || options.contextMenu);
    const slashCommands = hasSlash ? slash().defineSlashCommands(commands.values(), report, languages) : [];
    const listeners = has('src/events') || has('events') ? eventFiles().loadEvents(root, report) : [];
    this.events.check(listeners, report);
    const jobs = has('src/jobs') ? jobFiles().loadJobs(root, report) : new Map();
    report.giveNotes(this);
    const warnings = report.conclude();
    if (warnings) this.log(`${warnings}\n`);

    this.events.replace(listeners);
    this.jobs.replace(jobs);
    if (this.readyTimestamp) this.savedRuns().releaseHeld();
    this.commands = commands;
    this.languages.replace(languages);
    this.registration.replace(slashCommands);
  }

  /** Logs in as the bootstrap says to. */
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
      forgetLoadedFiles();
      this.load();
      return true;
    } catch (error) {
      this.log(`${reasonOf(error)}\n\nNothing was reloaded: the last good version keeps running.`);
      return false;
    }
  }

  later(scope: string, job: string, when: number | Date, data?: unknown): Promise<void> {
    return this.savedRuns().add(scope, job, when, data);
  }

  waiting<Data = unknown>(scope: string, job: string): Promise<WaitingRun<Data>[]> {
    return this.savedRuns().list(scope, job);
  }

  async languageOf(message: Occasion): Promise<string> {
    return (await this.languages.of(message)).code;
  }

  async messagesFor<Own = OwnSentences>(message: Occasion): Promise<Messages & Own> {
    return (await this.languages.of(message)).messages as Messages & Own;
  }

  isOwner(user: string | { id: string }): boolean {
    const id = typeof user === 'string' ? user : user.id;
    const owner = this.application?.owner;
    const ownerId = owner instanceof Team ? owner.ownerId : owner?.id;
    return this.config.owners.includes(id) || (ownerId !== undefined && id === ownerId);
  }

  log(text: string, error?: unknown): void {
    (this.setup.print ?? (error === undefined ? console.log : console.error))(logEntry(text, error));
  }

  /** Takes no more commands, ends the prompts, lets running commands, jobs and writes finish, and disconnects. */
  async stop(): Promise<void> {
    this.stopping = true;
    this.jobs.alarms.close();
    closePrompts(this);
    const finished = Promise.all(this.running.work.map(({ done }) => done)).then(async () => {
      if (!this.openStore) return;
      await this.savedRuns().flush();
      await this.openStore.close();
    });
    await within(SHUTDOWN_TIME, finished, () =>
      this.log(`Some work was still running after ${SHUTDOWN_TIME / 1000} seconds.`),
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
