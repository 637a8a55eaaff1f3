import type { RESTOptions } from 'discord.js';
import { Queue } from '../../handler/basics/queue';
import { Report } from '../../handler/basics/report';
import { MAX_TIMER_DELAY, realTimers } from '../../handler/basics/timers';
import type { Config } from '../../handler/basics/types/config';
import type { Bot, BotOptions } from '../../handler/bot/bot';
import { redirectNotes } from '../../handler/diagnostics/notes';
import { readConfig } from '../../handler/features/settings/config';
import { invalidateAllFiles } from '../../handler/loading/loaded-files';
import { SimulatedDiscord } from '../discord/discord';
import { InputError } from '../discord/input-error';
import { inviteBot } from '../discord/membership';
import type { Post } from '../discord/post';
import { Transport } from '../discord/transport';
import { UserActions } from '../discord/user-actions';
import type { Channel, Role, Server, User } from '../discord/world';
import { type BotInstance, createBotInstance, type Print } from './bot-instance';
import { interceptDownloads } from './downloads';
import { traceRequest } from './feedback-loops';
import { IdleDetector, MAX_SHORT_SLEEP } from './idle-detector';
import { MemoryBackend } from './memory-backend';
import { Person } from './person';
import { Pitfalls } from './pitfalls';
import { findChannel, findPerson, findUser, locate, type Where } from './place';
import { checkPlaygroundIds, PlaygroundIds } from './playground-ids';
import { advance } from './time/clock';
import { now } from './time/fake-date';
import { type FakeTimer, TimerGroup } from './time/fake-timers';
import { timersAreMocked } from './time/install-timers';
import { UnansweredInteractions } from './unanswered';

export interface SimulationOptions extends Pick<BotOptions, 'starter' | 'config' | 'commands'> {
  print?: Print;
  /** Receives the development notes, if they are to be kept apart from the log. */
  showNote?: (text: string) => void;
  /** If false, attachments are never read from the disk. */
  readsFiles?: boolean;
  /** Where a restart gets its settings, if not from config.json. */
  readSettings?: (report: Report) => Config;
}

/** The timers that a project's modules set as they load, by root folder. Node runs a module once, so its bots share them. */
const moduleTimers = new Map<string, TimerGroup>();

/** The real bot, connected to a simulated Discord. TestBot extends it, so its public members are public API. */
export class Simulation {
  readonly discord = new SimulatedDiscord();
  readonly wire = new Transport(this.discord);
  private readonly backend = new MemoryBackend();
  private readonly ids = new PlaygroundIds(this.discord, this.backend);
  /** The simulated Discord's own timers, such as the end of a poll. They survive a restart. */
  private readonly discordTimers = new TimerGroup();
  private readonly unanswered: UnansweredInteractions = new UnansweredInteractions(this.discord, (id) =>
    Boolean(this.idleDetector.stateOf(id)),
  );
  private readonly idleDetector = new IdleDetector(
    () => this.client,
    () => this.wire.requestsInFlight > 0 || this.unanswered.pending,
  );
  private readonly pitfalls = new Pitfalls(this.discord, () => this.client);
  /** Runs `passTime` and `startAgain` one at a time. */
  private readonly queue = new Queue();
  private instance: BotInstance;

  constructor(private readonly options: SimulationOptions) {
    this.instance = this.createInstance(options.config);
  }

  /** The bot. A restart puts a new one here. */
  get client(): Bot {
    return this.instance.bot;
  }

  get uploadFolder(): string | undefined {
    return this.options.readsFiles === false ? undefined : this.options.starter.root;
  }

  /** Whether the last save did not load. */
  get isBehind(): boolean {
    return this.instance.isStale();
  }

  async start(report = new Report()): Promise<void> {
    interceptDownloads();
    const timers = moduleTimers.get(this.options.starter.root) ?? new TimerGroup();
    moduleTimers.set(this.options.starter.root, timers);
    checkPlaygroundIds(this.client.config, report);
    timers.run(() => this.client.load(report));
    await this.connect();
  }

  /** Resolves once the bot is idle, waiting for a person, or in a long sleep. */
  async settle(): Promise<void> {
    // A zero-delay timer, as for a job that is due at once, is part of the answer. The limit ends an endless chain of them.
    const isImminent = ({ kind, delay }: FakeTimer) => kind !== 'interval' && delay <= 1;
    for (let round = 0; round < 10; round++) {
      await this.idleDetector.settle();
      if (!this.instance.timers.pending.some(isImminent)) break;
    }
    this.unanswered.reportExpired();
  }

  /** A person in a channel, to act as. */
  person(where: Where = {}): Person {
    return new Person(this, where);
  }

  locate(where: Where): { user: User; channel: Channel } {
    return locate(this.discord.world, where);
  }

  /** The server of that channel; from a DM, the first. */
  serverAt(where: Where): Server {
    const { world } = this.discord;
    return (where.in && world.serverOf(findChannel(world, where))) || world.servers[0];
  }

  /** A new or former member joins. */
  admit(name: string, where: Where & { pending?: boolean } = {}): User {
    return new UserActions(this.discord).join(name, this.serverAt(where), Boolean(where.pending));
  }

  /** A member who joined as `pending` accepts the server's rules. */
  acceptRules(name: string, where: Where = {}): User {
    const user = findPerson(this.discord.world, name);
    new UserActions(this.discord).acceptRules(user, this.serverAt(where));
    return user;
  }

  /** The owner gives a role to a person or to the bot, or takes it. */
  setRole(name: string, roleName: string, held: boolean, where: Where = {}): { user: User; role: Role } {
    const { world } = this.discord;
    const server = this.serverAt(where);
    const [user, role] = [findUser(world, name), world.role(roleName, server)];
    new UserActions(this.discord).setRole(user, server, role, held);
    return { user, role };
  }

  /** The bot is added to a new server. */
  addServer(): Server {
    return inviteBot(this.discord);
  }

  /** A member leaves. */
  seeOff(name: string, where: Where = {}): User {
    const user = findPerson(this.discord.world, name);
    new UserActions(this.discord).leave(user, this.serverAt(where));
    return user;
  }

  /** What the bot suggests for the option that the line ends in. */
  async suggestions(line: string, where: Where = {}): Promise<{ name: string; value: string | number }[]> {
    const interaction = this.person(where).autocomplete(line);
    await this.settle();
    return interaction.choices ?? [];
  }

  /** The state of the command that this message started, or undefined if it has finished. */
  workOn(post: Post): ReturnType<IdleDetector['stateOf']> {
    return this.idleDetector.stateOf(post.id);
  }

  /** Lets that many milliseconds pass at once. */
  passTime(milliseconds: number): Promise<void> {
    return this.queue.add(async () => {
      if (timersAreMocked()) throw new InputError('wait() cannot move fake timers. Use one or the other.');
      await this.settle();
      await advance(milliseconds, this.timers, {
        isBusy: () => this.idleDetector.isBusyWhileAdvancing(),
        onPromise: (promise) => void this.idleDetector.track(promise),
      });
      await this.settle();
    });
  }

  /** Lets time pass for any `setTimeout` that is due soon, so that a delayed answer is not lost. */
  async finishSoon(): Promise<void> {
    for (const end = now() + MAX_SHORT_SLEEP; ; ) {
      const soon = this.instance.timers.pending.find(
        (timer) => timer.dueAt <= end && timer.kind !== 'interval' && timer.hasRef(),
      );
      if (!soon) return;
      await this.passTime(soon.dueAt - now());
    }
  }

  /** Starts the bot afresh from its files. If they have a problem, it throws a SetupError and the old bot keeps running. */
  startAgain(): Promise<void> {
    return this.queue.add(async () => {
      await this.settle();
      const { root } = this.options.starter;
      const { readSettings = (report) => readConfig(root, report.in('config.json')) } = this.options;
      const report = new Report();
      const instance = this.createInstance(readSettings(report));
      checkPlaygroundIds(instance.bot.config, report);
      const timers = new TimerGroup();
      try {
        invalidateAllFiles();
        timers.run(() => instance.bot.load(report));
      } catch (error) {
        timers.dispose();
        await instance.destroy();
        throw error;
      }

      this.instance.beginShutdown();
      await this.settle();
      await this.instance.destroy();
      moduleTimers.get(root)?.dispose();
      moduleTimers.set(root, timers);
      this.instance = instance;
      await this.connect();
    });
  }

  private get timers(): TimerGroup[] {
    return [this.instance.timers, this.discordTimers, moduleTimers.get(this.options.starter.root) ?? []].flat();
  }

  private async connect(): Promise<void> {
    const { config } = this.client;
    this.ids.apply(config);
    // A real server's ID means nothing here, unless the simulation has been given it.
    config.testGuild = this.discord.world.serverById(config.testGuild ?? '')?.id;
    this.idleDetector.attach(this.client);
    // The author's `logIn` may wait for a timer, and the bot's timers do not keep the process alive.
    const keepAlive = realTimers.setTimeout(() => {}, MAX_TIMER_DELAY);
    await this.instance.timers
      .run(() => this.client.connect('simulated'))
      .finally(() => realTimers.clearTimeout(keepAlive));
    await this.settle();
  }

  private createInstance(settings: Config): BotInstance {
    const { starter, commands, print = (entry) => console.log(entry) } = this.options;
    const config = { ...settings };
    const { rest, ...others } = this.wire.clientOptions;
    const serve = rest?.makeRequest as RESTOptions['makeRequest'];
    const makeRequest: typeof serve = (url, request) =>
      traceRequest(() =>
        this.discordTimers.run(() => serve(url, request).finally(() => this.unanswered.onRequest(url))),
      );
    const client = { ...others, rest: { ...rest, makeRequest } };
    const options = { starter, config, commands, client, backend: this.backend, quiet: true };
    const instance = createBotInstance(options, { print, idleDetector: this.idleDetector, pitfalls: this.pitfalls });
    redirectNotes(instance.bot, this.options.showNote ?? ((text) => print(text, false)));
    return instance;
  }
}
