import { PermissionFlagsBits as Bits, ComponentType, InteractionType } from 'discord.js';
import type { Report } from '../../handler/basics/report';
import { Bot, type BotOptions } from '../../handler/bot/bot';
import { type Post, SimulatedDiscord } from '../discord/discord';
import { notSimulated } from '../discord/rules';
import { Wire } from '../discord/wire';
import { type Channel, InputError, memberOf, named, type User } from '../discord/world';
import { MemoryBackend } from './memory';
import { toMentions } from './mentions';
import { Settler } from './settle';
import { readSlashLine, toInteractionData } from './slash-line';

/** Who acts, and where. */
export interface Where {
  /** alice (the default), bob, carol, mod, admin or owner. */
  as?: string;
  /** A channel's name (general by default), or 'dm'. */
  in?: string;
  /** The names of files to attach. */
  files?: string[];
}

/** The real bot, joined to a simulated Discord, and the things that a person can do there. */
export class Simulation {
  readonly discord = new SimulatedDiscord();
  readonly wire = new Wire(this.discord);
  readonly client: Bot;
  private readonly settler: Settler;

  constructor({ config, ...options }: Pick<BotOptions, 'root' | 'config' | 'print' | 'commands'>) {
    // A real server's ID means nothing here.
    const local = { ...config, testGuild: this.discord.world.servers.find(({ id }) => id === config.testGuild)?.id };
    this.client = new Bot({
      ...options,
      config: local,
      quiet: true,
      backend: new MemoryBackend(),
      client: this.wire.clientOptions,
    });
    this.settler = new Settler(this.client, this.wire);
  }

  async start(report?: Report): Promise<void> {
    this.client.load(report);
    await this.client.login('simulated');
    await this.settle();
  }

  /** Resolves once the bot is idle, or waiting for a person. */
  settle(): Promise<void> {
    return this.settler.settle();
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
