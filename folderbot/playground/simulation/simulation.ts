import type { RESTOptions } from 'discord.js';
import { Queue } from '../../handler/basics/queue';
import { Report } from '../../handler/basics/report';
import { realTimers } from '../../handler/basics/timers';
import type { Config } from '../../handler/basics/types/config';
import type { Bot, BotOptions } from '../../handler/bot/bot';
import { redirectNotes } from '../../handler/diagnostics/notes';
import { readConfig } from '../../handler/features/settings/config';
import { invalidateAllFiles } from '../../handler/loading/loaded-files';
import { SimulatedDiscord } from '../discord/discord';
import { InputError } from '../discord/input-error';
import { inviteBot } from '../discord/membership';
import { People } from '../discord/people';
import type { Post } from '../discord/post';
import { Wire } from '../discord/wire';
import type { Channel, Role, Server, User } from '../discord/world';
import { asNextLink } from './chain';
import { serveDownloads } from './downloads';
import { MemoryBackend } from './memory';
import { Person } from './person';
import { Pitfalls } from './pitfalls';
import { findChannel, findPerson, findUser, locate, type Where } from './place';
import { checkPlaygroundIds, PlaygroundIds } from './playground-ids';
import { BRIEF, Settler } from './settle';
import { createLife, type Life, type Print } from './simulated-bot';
import { skip } from './time/clock';
import { now } from './time/date';
import { timersAreFaked } from './time/replace-timers';
import { type Timer, TimerGroup } from './time/timers';
import { Unanswered } from './unanswered';

export interface SimulationOptions extends Pick<BotOptions, 'starter' | 'config' | 'commands'> {
  print?: Print;
  /** Gets the development notes, if they are to be kept apart from the log. */
  showNote?: (text: string) => void;
  /** If false, no file that someone names is read from the disk. */
  readsFiles?: boolean;
  /** Where a restart gets its settings, if not from config.json. */
  readSettings?: (report: Report) => Config;
}

/** The timers that a project's files set as they load. Node runs a file once, so all bots from one folder share them. */
const fileTimers = new Map<string, TimerGroup>();

/** The real bot, joined to a simulated Discord. */
export class Simulation {
  readonly discord = new SimulatedDiscord();
  readonly wire = new Wire(this.discord);
  private readonly backend = new MemoryBackend();
  private readonly ids = new PlaygroundIds(this.discord, this.backend);
  /** Those of Discord's side, such as the end of a poll, which no restart stops. */
  private readonly discordTimers = new TimerGroup();
  private readonly unanswered: Unanswered = new Unanswered(this.discord, (id) => Boolean(this.settler.stateOf(id)));
  private readonly settler = new Settler(
    () => this.client,
    () => this.wire.requestsInFlight > 0 || this.unanswered.pending,
  );
  private readonly pitfalls = new Pitfalls(this.discord, () => this.client);
  /** Waits and restarts, which take turns. */
  private readonly turns = new Queue();
  private life: Life;

  constructor(private readonly options: SimulationOptions) {
    this.life = this.createLife(options.config);
  }

  /** The bot. A restart puts a new one here. */
  get client(): Bot {
    return this.life.bot;
  }

  get uploadFolder(): string | undefined {
    return this.options.readsFiles === false ? undefined : this.options.starter.root;
  }

  /** Whether the last save did not load. */
  get isBehind(): boolean {
    return this.life.isBehind();
  }

  async start(report = new Report()): Promise<void> {
    serveDownloads();
    const timers = fileTimers.get(this.options.starter.root) ?? new TimerGroup();
    fileTimers.set(this.options.starter.root, timers);
    checkPlaygroundIds(this.client.config, report);
    timers.run(() => this.client.load(report));
    await this.connect();
  }

  /** Resolves once the bot is idle, waiting for a person, or in a long sleep. */
  async settle(): Promise<void> {
    // A timer of no length, as for a job that is due at once, is part of the answer. An endless chain of them is not.
    const isImminent = ({ kind, delay }: Timer) => kind !== 'interval' && delay <= 1;
    for (let round = 0; round < 10; round++) {
      await this.settler.settle();
      if (!this.life.timers.waiting.some(isImminent)) break;
    }
    this.unanswered.report();
  }

  /** Someone, to do things as. */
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
    return new People(this.discord).join(name, this.serverAt(where), Boolean(where.pending));
  }

  /** A member who joined as `pending` accepts the server's rules. */
  acceptRules(name: string, where: Where = {}): User {
    const user = findPerson(this.discord.world, name);
    new People(this.discord).acceptRules(user, this.serverAt(where));
    return user;
  }

  /** The owner gives a role to a person or to the bot, or takes it. */
  setRole(name: string, roleName: string, held: boolean, where: Where = {}): { user: User; role: Role } {
    const { world } = this.discord;
    const server = this.serverAt(where);
    const [user, role] = [findUser(world, name), world.role(roleName, server)];
    new People(this.discord).setRole(user, server, role, held);
    return { user, role };
  }

  /** The bot is added to a new server. */
  addServer(): Server {
    return inviteBot(this.discord);
  }

  /** A member leaves. */
  seeOff(name: string, where: Where = {}): User {
    const user = findPerson(this.discord.world, name);
    new People(this.discord).leave(user, this.serverAt(where));
    return user;
  }

  /** What the bot suggests for the option that the line ends in. */
  async suggestions(line: string, where: Where = {}): Promise<{ name: string; value: string | number }[]> {
    const interaction = this.person(where).autocomplete(line);
    await this.settle();
    return interaction.choices ?? [];
  }

  /** How the work that this message started stands, if it is not finished. */
  workOn(post: Post): ReturnType<Settler['stateOf']> {
    return this.settler.stateOf(post.id);
  }

  /** Lets that many milliseconds pass at once. */
  passTime(milliseconds: number): Promise<void> {
    return this.turns.add(async () => {
      if (timersAreFaked()) throw new InputError('wait() cannot move fake timers. Use one or the other.');
      await this.settle();
      await skip(milliseconds, this.timers, {
        isBusy: () => this.settler.isBusyAtThisTime(),
        onWork: (work) => void this.settler.add(work),
      });
      await this.settle();
    });
  }

  /** Lets time pass for any `setTimeout` that is due soon, so that an answer which was left to one is not lost. */
  async finishSoon(): Promise<void> {
    for (const end = now() + BRIEF; ; ) {
      const soon = this.life.timers.waiting.find(
        (timer) => timer.due <= end && timer.kind !== 'interval' && timer.hasRef(),
      );
      if (!soon) return;
      await this.passTime(soon.due - now());
    }
  }

  /** Starts the bot afresh from its files. If they have a problem, it throws a SetupError and the old bot keeps running. */
  startAgain(): Promise<void> {
    return this.turns.add(async () => {
      await this.settle();
      const { root } = this.options.starter;
      const { readSettings = (report) => readConfig(root, report.in('config.json')) } = this.options;
      const report = new Report();
      const life = this.createLife(readSettings(report));
      checkPlaygroundIds(life.bot.config, report);
      const timers = new TimerGroup();
      try {
        invalidateAllFiles();
        timers.run(() => life.bot.load(report));
      } catch (error) {
        timers.end();
        await life.end();
        throw error;
      }

      this.life.windDown();
      await this.settle();
      await this.life.end();
      fileTimers.get(root)?.end();
      fileTimers.set(root, timers);
      this.life = life;
      await this.connect();
    });
  }

  private get timers(): TimerGroup[] {
    return [this.life.timers, this.discordTimers, fileTimers.get(this.options.starter.root) ?? []].flat();
  }

  private async connect(): Promise<void> {
    const { config } = this.client;
    this.ids.apply(config);
    // A real server's ID means nothing here, unless the simulation has been given it.
    config.testGuild = this.discord.world.serverById(config.testGuild ?? '')?.id;
    this.settler.follow(this.client);
    // The author's `logIn` may wait for a timer, and the bot's timers do not keep the process alive.
    const keepAlive = realTimers.setTimeout(() => {}, 2 ** 31 - 1);
    await this.life.timers
      .run(() => this.client.connect('simulated'))
      .finally(() => realTimers.clearTimeout(keepAlive));
    await this.settle();
  }

  private createLife(settings: Config): Life {
    const { starter, commands, print = (entry) => console.log(entry) } = this.options;
    const config = { ...settings };
    const { rest, ...others } = this.wire.clientOptions;
    const serve = rest?.makeRequest as RESTOptions['makeRequest'];
    const makeRequest: typeof serve = (url, request) =>
      asNextLink(() => this.discordTimers.run(() => serve(url, request).finally(() => this.unanswered.see(url))));
    const client = { ...others, rest: { ...rest, makeRequest } };
    const options = { starter, config, commands, client, backend: this.backend, quiet: true };
    const life = createLife(options, { print, settler: this.settler, pitfalls: this.pitfalls });
    redirectNotes(life.bot, this.options.showNote ?? ((text) => print(text, false)));
    return life;
  }
}
