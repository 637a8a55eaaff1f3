import { splitWords } from '../../handler/basics/text';
import { tryOrUndefined } from '../../handler/basics/try-or-undefined';
import { promptsOf } from '../../handler/features/arguments/conversation';
import type { Activity } from '../discord/discord';
import type { OpenForm } from '../discord/forms';
import { InputError } from '../discord/input-error';
import type { Post } from '../discord/post';
import type { Channel } from '../discord/world';
import type { Seat } from './control';
import { CONTROLS } from './controls';
import { drawActivity } from './draw-activity';
import { FormDialog } from './form-dialog';
import { explainSilence, mistypedControl } from './hints';
import { noColor, type Paint, printable } from './paint';
import type { Extras, Person } from './person';
import { findChannel, findPerson, locate, type Where } from './place';
import { Repeats } from './repeats';
import type { Simulation } from './simulation';

/** What a line tells: the bot's message, its deed, Discord's refusal, why a person cannot, a hint, or a control's answer. */
export type LineKind = 'post' | 'did' | 'rejected' | 'refused' | 'note' | 'info';

interface SessionOptions {
  paint?: Paint;
  /** If false, a form is left for the front end to show and send. */
  asksForms?: boolean;
  /** Given by a front end that shows the log too. */
  repeats?: Repeats;
}

/** One person at the playground: who and where they are, what their lines do, and what they see. */
export class Session implements Seat {
  where: Where = { as: 'alice', in: 'general' };
  finished = false;
  readonly repeats: Repeats;
  /** The locale of each person who has chosen one, by their name. */
  readonly languages = new Map<string, string>();
  /** How many of the bot's doings have been shown. */
  private shown = 0;
  /** A control that later lines wait for. */
  private busy?: Promise<unknown>;
  /** The channel that `where.in` last stood for, since the bot may rename or delete it. */
  private visited?: { name?: string; channel: Channel };
  private readonly dialogs = new WeakMap<OpenForm, FormDialog>();
  private readonly paint: Paint;
  private readonly asksForms: boolean;

  constructor(
    readonly simulation: Simulation,
    private readonly print: (text: string, kind: LineKind) => void,
    { paint = noColor, asksForms = true, repeats = new Repeats() }: SessionOptions = {},
  ) {
    this.paint = paint;
    this.asksForms = asksForms;
    this.repeats = repeats;
    simulation.discord.on('activity', (activity) => this.show(activity));
  }

  get prompt(): string {
    const place = this.simulation.discord.world.channels.get(this.where.in ?? '')?.name ?? this.where.in;
    return this.paint('green', printable(`${this.where.as} ${place === 'dm' ? '' : '#'}${place}> `));
  }

  get person(): Person {
    return this.simulation.person(this.where);
  }

  /** The form that this person is filling in. */
  get dialog(): FormDialog | undefined {
    const { discord } = this.simulation;
    const form = this.asksForms && [...discord.forms.values()].find(({ user }) => user.username === this.where.as);
    if (!form) return undefined;
    if (!this.dialogs.has(form)) this.dialogs.set(form, new FormDialog(form, discord));
    return this.dialogs.get(form);
  }

  /** Resolves when the bot has answered. */
  async enter(line: string, extras: Extras = {}): Promise<void> {
    while (this.busy) await this.busy;
    try {
      this.keepPlace();
      await this.act(line.trim(), extras);
      this.keepPlace();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.note(error.message, 'refused');
      this.ask();
    }
  }

  moveTo(change: Where): void {
    const { user, channel } = locate(this.simulation.discord.world, { ...this.where, ...change });
    this.where = { ...this.where, as: user.username, language: this.languages.get(user.username) };
    this.visit(channel);
    this.ask();
  }

  speak(locale: string): void {
    this.languages.set(findPerson(this.simulation.discord.world, this.where.as).username, locale);
    this.where = { ...this.where, language: locale };
  }

  reply(line: string): void {
    this.type(line, { replyTo: this.person.newest('reply to') });
  }

  readonly inform = (text: string): void => this.print(printable(text), 'info');

  private async act(line: string, extras: Extras): Promise<void> {
    const [name = ''] = splitWords(line);
    if (Object.hasOwn(CONTROLS, name)) return this.control(name, line.slice(name.length).trim());
    if (/^:[a-z]{2,}$/i.test(name)) {
      const prefixes = await this.simulation.client.prefixes.of(this.visited?.channel.guild_id);
      if (!prefixes.match(line)) throw new InputError(mistypedControl(name));
    }
    const { dialog } = this;
    return dialog ? this.answer(dialog, line) : this.send(line, extras);
  }

  private async control(name: string, text: string): Promise<void> {
    const { takes, run } = CONTROLS[name];
    if (takes && !text) throw new InputError(`Write it like this: ${name} ${takes}`);
    const result = run(this, text);
    if (result instanceof Promise) {
      const free = () => {
        this.busy = undefined;
      };
      this.busy = result.then(free, free);
      await result;
    } else if (!this.finished) await this.simulation.settle();
  }

  private async answer(dialog: FormDialog, line: string): Promise<void> {
    dialog.take(line);
    if (!dialog.finished) return this.ask();
    const { answers } = dialog;
    // If the form is not taken, it stays open and is asked again.
    dialog.startOver();
    this.person.fillIn(answers);
    await this.simulation.settle();
  }

  private async send(line: string, extras: Extras): Promise<void> {
    const { simulation, where, shown } = this;
    if (!line && !where.files && !extras.files?.length) return;
    const prompts = [...promptsOf(simulation.client).values()];
    const isAnswer = prompts.some(({ call }) => call.message.author.username === where.as);
    const post = this.type(line, extras);
    await simulation.settle();
    const hint = post && !isAnswer && this.shown === shown && (await explainSilence(post, simulation));
    if (hint) this.note(hint);
  }

  private type(line: string, extras: Extras): Post | undefined {
    const { person, where } = this;
    this.where = { ...where, files: undefined };
    return person.type(line, extras);
  }

  private show(activity: Activity): void {
    const { world } = this.simulation.discord;
    this.shown++;
    if (activity.kind === 'form' && !this.asksForms) return;
    if ('text' in activity && this.repeats.absorb(activity.text)) return;
    const text = drawActivity(activity, world, { name: this.where.as, channel: this.channel }, this.paint);
    this.print(text, 'text' in activity ? activity.kind : 'post');
    if (activity.kind === 'form' && activity.user.username === this.where.as) this.ask();
  }

  private ask(): void {
    const { dialog } = this;
    if (dialog) this.print(this.paint('bold', printable(dialog.question)), 'info');
  }

  private get channel(): Channel | undefined {
    const { visited, where } = this;
    if (visited && visited.name === where.in && where.in !== 'dm') return visited.channel;
    return tryOrUndefined(() => findChannel(this.simulation.discord.world, where));
  }

  /** Follows a channel that was renamed, and leaves one that was deleted. */
  private keepPlace(): void {
    const { world } = this.simulation.discord;
    const { channel } = this;
    if (!channel) return;
    const home = () => world.servers[0].channels[0] ?? world.dmWith(findPerson(world, this.where.as));
    const next = world.channels.get(channel.id) ?? home();
    this.visit(next);
    if (next !== channel) this.note(`#${channel.name} is gone. You are now in #${next.name}.`);
  }

  /** A channel goes by its ID only where its name would lead to another. */
  private visit(channel: Channel): void {
    const byName = findChannel(this.simulation.discord.world, { ...this.where, in: channel.name });
    this.where = { ...this.where, in: byName === channel ? channel.name : channel.id };
    this.visited = { name: this.where.in, channel };
  }

  private note(text: string, kind: LineKind = 'note'): void {
    this.print(this.paint('yellow', `! ${printable(text)}`), kind);
  }
}
