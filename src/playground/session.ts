import { nearest, words } from '../text';
import { drawActivity, type Paint } from './render';
import type { Simulation, Where } from './simulation';
import { readSlashLine } from './slash-line';
import { InputError, memberOf } from './world';

/** What the playground itself understands. Every other line goes to the bot. */
export const CONTROLS: Record<string, [takes: string, does: string]> = {
  ':as': ['<person>', 'be someone else'],
  ':in': ['<channel>', 'go to another channel, or to dm'],
  ':who': ['', 'list the people, their roles and the channels'],
  ':edit': ['<text>', 'edit your last message'],
  ':click': ['<label>', 'click a button'],
  ':attach': ['<name>', 'attach a made-up file to your next message'],
  ':help': ['', 'show this list'],
  ':quit': ['', 'leave (or press Ctrl-C)'],
};

/** One person at the playground: who and where they are, what their lines do, and what they see. */
export class Session {
  where: Where = { as: 'alice', in: 'general' };
  finished = false;

  constructor(
    readonly simulation: Simulation,
    private readonly print: (text: string) => void,
    private readonly paint: Paint,
  ) {
    const { discord } = simulation;
    discord.on('activity', (activity) => {
      const here = discord.world.channel(this.where.in ?? '', discord.world.user(this.where.as ?? ''));
      print(drawActivity(activity, discord.world, here, paint));
    });
  }

  get prompt(): string {
    const { as, in: place } = this.where;
    return this.paint('green', `${as} ${place === 'dm' ? '' : '#'}${place}> `);
  }

  /** Resolves when the bot has answered. */
  async enter(line: string): Promise<void> {
    const [first = ''] = words(line);
    const rest = line.trim().slice(first.length).trim();
    try {
      if (!Object.hasOwn(CONTROLS, first)) await this.send(line.trim());
      else if (CONTROLS[first][0] && !rest) this.note(`Write it like this: ${first} ${CONTROLS[first][0]}`);
      else this.control(first, rest);
      await this.simulation.settle();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.note(error.message);
    }
  }

  private control(name: string, rest: string): void {
    const { simulation } = this;
    if (name === ':as' || name === ':in') {
      const { user, channel } = simulation.locate({ ...this.where, [name.slice(1)]: rest });
      this.where = { ...this.where, as: user.username, in: channel.name };
    }
    if (name === ':edit') simulation.retype(rest, this.where);
    if (name === ':click') simulation.press(rest, this.where);
    if (name === ':attach') this.where.files = [...(this.where.files ?? []), rest];
    if (name === ':who') this.print(this.describeWorld());
    if (name === ':help')
      this.print(
        Object.entries(CONTROLS)
          .map(([key, [takes, does]]) => `  ${`${key} ${takes}`.padEnd(16)}${does}`)
          .join('\n'),
      );
    if (name === ':quit') this.finished = true;
  }

  private async send(line: string): Promise<void> {
    const { simulation, where } = this;
    if (!line && !where.files) return;
    this.where = { as: where.as, in: where.in };
    const hint = await this.hintFor(line);
    let answered = false;
    const listener = () => {
      answered = true;
    };
    simulation.discord.on('activity', listener);
    try {
      simulation.type(line, where);
      await simulation.settle();
    } finally {
      simulation.discord.off('activity', listener);
    }
    if (hint && !answered) this.note(hint);
  }

  /** On Discord, a mistyped command gets silence. Here that would leave a beginner guessing. */
  private async hintFor(line: string): Promise<string | undefined> {
    const { client, discord } = this.simulation;
    const { user, channel } = this.simulation.locate(this.where);
    if ([...client.state.prompts.values()].some(({ call }) => call.message.author.id === user.id)) return undefined;
    const prefixes = await client.prefixes.of(channel.guild_id);
    const prefix = prefixes.match(line) ?? line.match(/^[/:](?=\w)/)?.[0];
    const [typed] = words(line.slice(prefix?.length));
    if (!typed) return undefined;
    const command = client.commands.get(typed);
    if (!prefix)
      return client.commands.has(typed.replace(/^\W+/, ''))
        ? `That was ordinary chat. Commands here start with ${prefixes.list[0]}`
        : undefined;

    const isChat = prefix === prefixes.match(line);
    if (isChat && command?.inChat)
      return client.config.messageContent || !channel.guild_id
        ? undefined
        : 'With "messageContent": false, start with @Folderbot.';
    if (isChat && command) return `That is only a slash command. Try /${command.name}`;
    if (prefix === '/' && !isChat && readSlashLine(line, discord, channel).path.length > 0) return undefined;
    if (prefix === '/' && command && !command.inSlash)
      return `That is not a slash command: its file has no slash: true. Try ${prefixes.list[0]}${typed}`;

    const listed = [...client.commands.values()].filter(({ hidden }) => !hidden);
    const chatNames = listed.filter(({ inChat }) => inChat).flatMap(({ names }) => names);
    const slashNames = listed.filter(({ inSlash }) => inSlash).map(({ name }) => name);
    const meant = nearest(
      typed,
      isChat ? chatNames : prefix === '/' ? slashNames : Object.keys(CONTROLS).map((key) => key.slice(1)),
    );
    return `There is no command ${prefix}${typed}. ${meant ? `Did you mean ${prefix}${meant}?` : 'Press Tab to see what there is.'}`;
  }

  private describeWorld(): string {
    const { world } = this.simulation.discord;
    const { channel } = this.simulation.locate(this.where);
    const server = world.serverOf(channel) ?? world.servers[0];
    const people = world.users
      .filter((user) => !user.bot && memberOf(server, user.id))
      .map(({ id, username }) => {
        const { roles, nick } = memberOf(server, id) ?? {};
        const facts = server.roles.filter((role) => roles?.includes(role.id)).map((role) => `role ${role.name}`);
        if (nick) facts.push(`nickname ${nick}`);
        if (id === server.owner_id) facts.push('owns the server and the bot');
        return `  ${username.padEnd(8)}${facts.join(', ') || 'no roles'}`;
      });
    const places = world.servers.map(
      ({ name, channels }) => `  ${name}: ${channels.map((each) => `#${each.name}`).join(' ')}`,
    );
    return [...people, ...places].join('\n');
  }

  private note(text: string): void {
    this.print(this.paint('yellow', `! ${text}`));
  }
}
