import { PermissionFlagsBits as Bits, ComponentType, InteractionType, type RESTOptions } from 'discord.js';
import { Queue } from '../../handler/basics/queue';
import { Report } from '../../handler/basics/report';
import type { Config } from '../../handler/basics/types/config';
import type { Bot, BotOptions } from '../../handler/bot/bot';
import { readConfig } from '../../handler/features/settings/config';
import { forgetAllLoadedFiles } from '../../handler/loading/load-file';
import { type Post, SimulatedDiscord } from '../discord/discord';
import { notSimulated } from '../discord/rules';
import { Wire } from '../discord/wire';
import { type Channel, InputError, memberOf, named, type User } from '../discord/world';
import { MemoryBackend } from './memory';
import { toMentions } from './mentions';
import { BRIEF, Settler } from './settle';
import { createLife, type Life, type Print } from './simulated-bot';
import { readSlashLine, toInteractionData } from './slash-line';
import { skip } from './time/clock';
import { now } from './time/date';
import { timersAreFaked } from './time/replace-timers';
import { TimerGroup } from './time/timers';
import { Unanswered } from './unanswered';

/** Who acts, and where. */
export interface Where {
  /** alice (the default), bob, carol, mod, admin or owner. */
  as?: string;
  /** A channel's name (general by default), or 'dm'. */
  in?: string;
  /** The names of files to attach. */
  files?: string[];
}

export interface SimulationOptions extends Pick<BotOptions, 'root' | 'config' | 'commands'> {
  print?: Print;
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
  /** Those of Discord's side, such as the end of a poll, which no restart stops. */
  private readonly discordTimers = new TimerGroup();
  private readonly unanswered = new Unanswered(this.discord);
  private readonly settler = new Settler(
    () => this.client,
    () => this.wire.requestsInFlight > 0 || this.unanswered.pending,
  );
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

  async start(report?: Report): Promise<void> {
    const timers = fileTimers.get(this.options.root) ?? new TimerGroup();
    fileTimers.set(this.options.root, timers);
    timers.run(() => this.client.load(report));
    await this.connect();
  }

  /** Resolves once the bot is idle, waiting for a person, or in a long sleep. */
  async settle(): Promise<void> {
    await this.settler.settle();
    this.unanswered.report();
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
      const { root, readSettings = (report) => readConfig(root, report.in('config.json')) } = this.options;
      const report = new Report();
      const life = this.createLife(readSettings(report));
      const timers = new TimerGroup();
      try {
        forgetAllLoadedFiles();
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
    return [this.life.timers, this.discordTimers, fileTimers.get(this.options.root) ?? []].flat();
  }

  private async connect(): Promise<void> {
    this.settler.follow(this.client);
    await this.life.timers.run(() => this.client.login('simulated'));
    await this.settle();
  }

  private createLife(settings: Config): Life {
    const { root, commands, print = (entry) => console.log(entry) } = this.options;
    // A real server's ID means nothing here.
    const config = {
      ...settings,
      testGuild: this.discord.world.servers.find(({ id }) => id === settings.testGuild)?.id,
    };
    const { rest, ...others } = this.wire.clientOptions;
    const serve = rest?.makeRequest as RESTOptions['makeRequest'];
    const makeRequest: typeof serve = (url, request) =>
      this.discordTimers.run(() => serve(url, request).finally(() => this.unanswered.see(url)));
    const client = { ...others, rest: { ...rest, makeRequest } };
    return createLife({ root, config, commands, client, backend: this.backend, quiet: true }, print, this.settler);
  }

  locate({ as = 'alice', in: place = 'general' }: Where): { user: User; channel: Channel } {
    const { world } = this.discord;
    const user = named(
      'person',
      as,
      world.users.filter(({ bot }) => !bot),
      ({ username }) => username,
    );
    const channel = world.channel(place, user);
    const server = world.serverOf(channel);
    if (server && !memberOf(server, user.id)) throw new InputError(`${user.username} is no longer in this server.`);
    return { user, channel };
  }

  /** Sends a chat message and gives it, or uses a slash command if the line starts with one. */
  type(line: string, where: Where): Post | undefined {
    const { discord } = this;
    const { user, channel } = this.locate(where);
    const server = discord.world.serverOf(channel);
    if (server && !(discord.world.permissions(server, user, channel) & Bits.SendMessages)) {
      throw new InputError(`${user.username} may not send messages here.`);
    }
    const slash = line.startsWith('/') ? readSlashLine(line, discord, channel) : undefined;
    if (slash?.path.length) {
      discord.interact(user, channel, InteractionType.ApplicationCommand, toInteractionData(slash, discord, channel));
      return undefined;
    }
    const files = where.files?.map((name) => ({ name, size: 0 }));
    return discord.type(user, channel, this.toContent(line, channel), files);
  }

  /** Changes this person's last message in this channel. */
  retype(line: string, where: Where): void {
    const { user, channel } = this.locate(where);
    const post = this.postsIn(channel).findLast(({ author }) => author === user);
    if (!post) throw new InputError(`${user.username} has no message here to edit.`);
    this.discord.edit(post, this.toContent(line, channel));
  }

  /** Clicks the newest button in this channel that has this label. */
  press(label: string, where: Where): void {
    const { user, channel } = this.locate(where);
    const items = this.postsIn(channel).flatMap((post) =>
      post.components.flatMap((row) => row.components.map((item) => ({ post, item }))),
    );
    const { post, item } = named('button', label, items.reverse(), ({ item }) => labelOf(item));
    if (item.type !== ComponentType.Button || !('custom_id' in item)) {
      throw new InputError(notSimulated('menus and links').message);
    }
    if (item.disabled) throw new InputError('That button is disabled.');
    this.discord.interact(
      user,
      channel,
      InteractionType.MessageComponent,
      { custom_id: item.custom_id, component_type: item.type },
      post,
    );
  }

  /** What the bot suggests for the option that the line ends in. */
  async suggestions(line: string, where: Where = {}): Promise<{ name: string; value: string | number }[]> {
    const { discord } = this;
    const { user, channel } = this.locate(where);
    const slash = readSlashLine(line, discord, channel);
    const [focused] = slash.values.at(-1) ?? [];
    if (!focused?.autocomplete) throw new InputError('The line does not end in an option that has autocomplete.');
    const data = toInteractionData(slash, discord, channel, focused);
    const interaction = discord.interact(user, channel, InteractionType.ApplicationCommandAutocomplete, data);
    await this.settle();
    return interaction.choices ?? [];
  }

  private postsIn(channel: Channel): Post[] {
    return [...this.discord.posts.values()].filter((post) => post.channel === channel);
  }

  private toContent(line: string, channel: Channel): string {
    if ([...line].length > 4000) throw new InputError('Discord takes 4,000 characters at most.');
    return toMentions(line.trim(), this.discord.world, channel);
  }
}

export function labelOf(item: Post['components'][number]['components'][number]): string {
  const { label, emoji, placeholder } = Object(item);
  return label ?? emoji?.name ?? placeholder ?? 'menu';
}
