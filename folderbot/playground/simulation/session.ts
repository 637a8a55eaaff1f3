import { splitWords } from '../../handler/basics/text';
import { tryOrUndefined } from '../../handler/basics/try-or-undefined';
import { promptsOf } from '../../handler/features/arguments/conversation';
import type { Activity } from '../discord/discord';
import { InputError } from '../discord/input-error';
import type { OpenModal } from '../discord/modals';
import type { Post } from '../discord/post';
import type { Channel } from '../discord/world';
import type { ControlContext } from './control';
import { CONTROLS } from './controls';
import { FormDialog } from './form-dialog';
import { explainSilence, explainUnknownControl } from './hints';
import { noColor, type Paint, stripControlCharacters } from './paint';
import type { MessageExtras, Person } from './person';
import { findChannel, findPerson, locate, type Where } from './place';
import { renderActivity } from './render-activity';
import { RepeatFilter } from './repeat-filter';
import type { Simulation } from './simulation';

/** The kind of an output line. In order: the bot's message, its action, an API error, an InputError, a hint, a control's output. */
export type LineKind = 'post' | 'did' | 'rejected' | 'refused' | 'note' | 'info';

interface SessionOptions {
  paint?: Paint;
  /** If false, a form is left for the front end to show and send. */
  usesFormDialog?: boolean;
  /** Passed by a front end that filters its log with the same instance. */
  repeats?: RepeatFilter;
}

/** The state of one front end: the current person and channel. It runs input lines, and prints the bot's activity. */
export class Session implements ControlContext {
  where: Where = { as: 'alice', in: 'general' };
  finished = false;
  readonly repeats: RepeatFilter;
  /** The locale of each person who has chosen one, by their name. */
  readonly languages = new Map<string, string>();
  /** Counts the bot's activities, to tell whether a line got any response. */
  private activityCount = 0;
  /** An async control that is still running. Later lines wait for it. */
  private pendingControl?: Promise<unknown>;
  /** The channel that `where.in` last resolved to, since the bot may rename or delete it. */
  private lastChannel?: { name?: string; channel: Channel };
  private readonly dialogs = new WeakMap<OpenModal, FormDialog>();
  private readonly paint: Paint;
  private readonly usesFormDialog: boolean;

  constructor(
    readonly simulation: Simulation,
    private readonly print: (text: string, kind: LineKind) => void,
    { paint = noColor, usesFormDialog = true, repeats = new RepeatFilter() }: SessionOptions = {},
  ) {
    this.paint = paint;
    this.usesFormDialog = usesFormDialog;
    this.repeats = repeats;
    simulation.discord.on('activity', (activity) => this.show(activity));
  }

  get prompt(): string {
    const place = this.simulation.discord.world.channels.get(this.where.in ?? '')?.name ?? this.where.in;
    return this.paint('green', stripControlCharacters(`${this.where.as} ${place === 'dm' ? '' : '#'}${place}> `));
  }

  get person(): Person {
    return this.simulation.person(this.where);
  }

  /** The form that this person is filling in. */
  get dialog(): FormDialog | undefined {
    const { discord } = this.simulation;
    const form = this.usesFormDialog && [...discord.forms.values()].find(({ user }) => user.username === this.where.as);
    if (!form) return undefined;
    if (!this.dialogs.has(form)) this.dialogs.set(form, new FormDialog(form, discord));
    return this.dialogs.get(form);
  }

  /** Resolves when the bot has answered. */
  async enter(line: string, extras: MessageExtras = {}): Promise<void> {
    while (this.pendingControl) await this.pendingControl;
    try {
      this.syncChannel();
      await this.dispatch(line.trim(), extras);
      this.syncChannel();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.note(error.message, 'refused');
      this.askField();
    }
  }

  moveTo(change: Where): void {
    const { user, channel } = locate(this.simulation.discord.world, { ...this.where, ...change });
    this.where = { ...this.where, as: user.username, language: this.languages.get(user.username) };
    this.setChannel(channel);
    this.askField();
  }

  setLanguage(locale: string): void {
    this.languages.set(findPerson(this.simulation.discord.world, this.where.as).username, locale);
    this.where = { ...this.where, language: locale };
  }

  reply(line: string): void {
    this.type(line, { replyTo: this.person.newest('reply to') });
  }

  readonly inform = (text: string): void => this.print(stripControlCharacters(text), 'info');

  private async dispatch(line: string, extras: MessageExtras): Promise<void> {
    const [name = ''] = splitWords(line);
    if (Object.hasOwn(CONTROLS, name)) return this.runControl(name, line.slice(name.length).trim());
    if (/^:[a-z]{2,}$/i.test(name)) {
      const prefixes = await this.simulation.client.prefixes.of(this.lastChannel?.channel.guild_id);
      if (!prefixes.match(line)) throw new InputError(explainUnknownControl(name));
    }
    const { dialog } = this;
    return dialog ? this.answerField(dialog, line) : this.send(line, extras);
  }

  private async runControl(name: string, text: string): Promise<void> {
    const { usage, run } = CONTROLS[name];
    if (usage && !text) throw new InputError(`Write it like this: ${name} ${usage}`);
    const result = run(this, text);
    if (result instanceof Promise) {
      const release = () => {
        this.pendingControl = undefined;
      };
      this.pendingControl = result.then(release, release);
      await result;
    } else if (!this.finished) await this.simulation.settle();
  }

  private async answerField(dialog: FormDialog, line: string): Promise<void> {
    dialog.take(line);
    if (!dialog.finished) return this.askField();
    const { answers } = dialog;
    // If the submission is refused, the form stays open and is asked again.
    dialog.startOver();
    this.person.fillIn(answers);
    await this.simulation.settle();
  }

  private async send(line: string, extras: MessageExtras): Promise<void> {
    const { simulation, where, activityCount } = this;
    if (!line && !where.files && !extras.files?.length) return;
    const prompts = [...promptsOf(simulation.client).values()];
    const isAnswer = prompts.some(({ call }) => call.message.author.username === where.as);
    const post = this.type(line, extras);
    await simulation.settle();
    const hint = post && !isAnswer && this.activityCount === activityCount && (await explainSilence(post, simulation));
    if (hint) this.note(hint);
  }

  private type(line: string, extras: MessageExtras): Post | undefined {
    const { person, where } = this;
    this.where = { ...where, files: undefined };
    return person.type(line, extras);
  }

  private show(activity: Activity): void {
    const { world } = this.simulation.discord;
    this.activityCount++;
    if (activity.kind === 'form' && !this.usesFormDialog) return;
    if ('text' in activity && this.repeats.suppress(activity.text)) return;
    const text = renderActivity(activity, world, { name: this.where.as, channel: this.channel }, this.paint);
    this.print(text, 'text' in activity ? activity.kind : 'post');
    if (activity.kind === 'form' && activity.user.username === this.where.as) this.askField();
  }

  private askField(): void {
    const { dialog } = this;
    if (dialog) this.print(this.paint('bold', stripControlCharacters(dialog.question)), 'info');
  }

  private get channel(): Channel | undefined {
    const { lastChannel, where } = this;
    if (lastChannel && lastChannel.name === where.in && where.in !== 'dm') return lastChannel.channel;
    return tryOrUndefined(() => findChannel(this.simulation.discord.world, where));
  }

  /** Follows a channel that was renamed, and leaves one that was deleted. */
  private syncChannel(): void {
    const { world } = this.simulation.discord;
    const { channel } = this;
    if (!channel) return;
    const fallback = () => world.servers[0].channels[0] ?? world.dmWith(findPerson(world, this.where.as));
    const next = world.channels.get(channel.id) ?? fallback();
    this.setChannel(next);
    if (next !== channel) this.note(`#${channel.name} is gone. You are now in #${next.name}.`);
  }

  /** Stores the channel's name in `where.in`, or its ID if the name would resolve to another channel. */
  private setChannel(channel: Channel): void {
    const byName = findChannel(this.simulation.discord.world, { ...this.where, in: channel.name });
    this.where = { ...this.where, in: byName === channel ? channel.name : channel.id };
    this.lastChannel = { name: this.where.in, channel };
  }

  private note(text: string, kind: LineKind = 'note'): void {
    this.print(this.paint('yellow', `! ${stripControlCharacters(text)}`), kind);
  }
}
