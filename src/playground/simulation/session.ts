import { words } from '../../handler/basics/text';
import { promptsOf } from '../../handler/features/arguments/conversation';
import { InputError, memberOf } from '../discord/world';
import { CONTROLS } from './controls';
import { explainSilence } from './hints';
import { drawActivity, type Paint } from './render';
import type { Simulation, Where } from './simulation';

/** One person at the playground: who and where they are, what their lines do, and what they see. */
export class Session {
  where: Where = { as: 'alice', in: 'general' };
  finished = false;
  /** How many of the bot's doings have been shown. */
  private shown = 0;

  constructor(
    readonly simulation: Simulation,
    private readonly print: (text: string) => void,
    private readonly paint: Paint,
  ) {
    const { discord } = simulation;
    discord.on('activity', (activity) => {
      const here = discord.world.channel(this.where.in ?? '', discord.world.user(this.where.as ?? ''));
      this.shown++;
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
      else {
        this.control(first, rest);
        await this.simulation.settle();
      }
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
    if (name === ':help') {
      this.print(
        Object.entries(CONTROLS)
          .map(([key, [takes, does]]) => `  ${`${key} ${takes}`.padEnd(16)}${does}`)
          .join('\n'),
      );
    }
    if (name === ':quit') this.finished = true;
  }

  private async send(line: string): Promise<void> {
    const { simulation, where, shown } = this;
    if (!line && !where.files) return;
    this.where = { as: where.as, in: where.in };
    const prompts = [...promptsOf(simulation.client).values()];
    const isAnswer = prompts.some(({ call }) => call.message.author.username === where.as);
    const post = simulation.type(line, where);
    await simulation.settle();
    const hint = post && !isAnswer && this.shown === shown && (await explainSilence(post, simulation.client));
    if (hint) this.note(hint);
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
