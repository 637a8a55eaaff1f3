import { ChannelType, InteractionType } from 'discord.js';
import { assertFileSizes } from '../discord/assertions';
import { type Button, controlsOf, type SelectMenu } from '../discord/components';
import type { SimulatedDiscord } from '../discord/discord';
import type { Upload } from '../discord/files';
import { getByName, InputError } from '../discord/input-error';
import type { Interaction } from '../discord/interaction';
import { toLocale } from '../discord/locales';
import { modalFieldsOf, type OpenModal } from '../discord/modals';
import type { Post } from '../discord/post';
import { type Choice, choicesOf } from '../discord/selections';
import { UserActions } from '../discord/user-actions';
import type { Channel, User } from '../discord/world';
import { type FieldAnswer, toFieldValue } from './field-values';
import { type ControlText, isButton, isMenu, labelOf, pickAll, sameLabel } from './labels';
import { toMentions } from './mentions';
import { locate, placeName, type Where } from './place';
import { parseSlashLine, toInteractionData } from './slash-line';
import { toUpload } from './uploads';
import { refuseIfHidden, type SimulationView } from './visible-commands';

/** What can be sent with a typed line. */
export interface MessageExtras {
  replyTo?: Post;
  files?: Upload[];
}

/** A simulated user in a channel, who acts by visible names and labels. An action that Discord would not allow throws an InputError. */
export class Person {
  readonly user: User;
  readonly channel: Channel;
  readonly discord: SimulatedDiscord;
  readonly locale: string;
  /** This person's Discord app, which acts on resolved objects and not on names. */
  readonly app: UserActions;
  /** The attachments of the last typed line. */
  private files: Upload[] = [];

  constructor(
    readonly simulation: SimulationView,
    private readonly where: Where,
  ) {
    this.discord = simulation.discord;
    this.locale = toLocale(where.language);
    this.app = new UserActions(simulation.discord, this.locale);
    ({ user: this.user, channel: this.channel } = locate(simulation.discord.world, where));
  }

  /** Sends a chat message and returns it, or uses a slash command if the line starts with one. */
  type(line: string, { replyTo, files = [] }: MessageExtras = {}): Post | undefined {
    const { user, channel } = this;
    this.files = [...(this.where.files ?? []).map((name) => toUpload(name, this.simulation.uploadFolder)), ...files];
    assertFileSizes(this.files);
    const slash = line.startsWith('/') ? parseSlashLine(line, this) : undefined;
    if (slash?.path.length) {
      refuseIfHidden(slash.path[0].name, this);
      this.app.command(user, channel, toInteractionData(slash, this));
      return undefined;
    }
    return this.app.send(user, channel, this.toContent(line), { replyTo, files: this.files });
  }

  /** Resolves the file name in an option or a field: to an attachment of the line, or else as `:attach` does. */
  upload(name: string): Upload {
    return this.files.find((file) => file.name === name) ?? toUpload(name, this.simulation.uploadFolder);
  }

  /** Asks for suggestions for the option that the line ends in. */
  autocomplete(line: string): Interaction {
    const slash = parseSlashLine(line, this);
    const [focused] = slash.values.at(-1) ?? [];
    if (!focused?.autocomplete) throw new InputError('The line does not end in an option that has autocomplete.');
    refuseIfHidden(slash.path[0].name, this);
    const data = toInteractionData(slash, this, focused);
    return this.app.command(this.user, this.channel, data, InteractionType.ApplicationCommandAutocomplete);
  }

  edit(line: string, post = this.lastOwnPost('edit')): void {
    this.app.edit(this.user, post, this.toContent(line));
  }

  delete(): void {
    this.app.delete(this.user, this.lastOwnPost('delete'));
  }

  /** Clicks the newest button with this label. `Label #2` is the second of several in one message. */
  click(label: string): void {
    const [, shared = '', number] = label.match(/^(.*) #(\d+)$/) ?? [];
    const matching = (text: string) => this.buttons().filter(({ button }) => matchesLabel(button, text));
    const siblings = matching(shared).filter(({ post }, _, all) => post === all[0].post);
    const found = matching(label)[0] ?? siblings.reverse()[Number(number) - 1];
    if (!found) throw this.buttonNotFound(label);
    this.app.click(this.user, found.post, found.button);
  }

  /** Picks from the newest menu. If its message has several, uses the first that offers these labels. */
  choose(labels: string | string[]): Interaction | undefined {
    let failure: InputError | undefined;
    for (const { post, menu, choices } of this.menus()) {
      try {
        const values = pickAll('choice', labels, choices).map(({ value }) => value);
        return this.app.choose(this.user, post, menu, values);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        failure = failure ? new InputError(`${failure.message}\n  ${error.message}`) : error;
      }
    }
    throw failure ?? new InputError(`There is no menu here that ${this.user.username} can see.`);
  }

  /** Sends this person's open form, with the answers by their fields' labels. */
  submit(answers: Record<string, FieldAnswer>): void {
    const fields = modalFieldsOf(this.openForm());
    const idOf = (typed: string) => getByName('field', typed, fields, ({ label }) => label).customId;
    this.fillIn(Object.fromEntries(Object.entries(answers).map(([label, answer]) => [idOf(label), answer])));
  }

  /** Like `submit`, with the answers by their fields' custom IDs. */
  fillIn(answers: Record<string, FieldAnswer>): void {
    const form = this.openForm();
    const values = modalFieldsOf(form)
      .filter(({ customId }) => Object.hasOwn(answers, customId))
      .map((field) => {
        const value = toFieldValue(answers[field.customId], field, form, this.discord.world);
        const files = field.kind === 'files' && (value as Upload[]).map(({ name }) => this.upload(name));
        return [field.customId, files || value];
      });
    this.app.submit(this.user, Object.fromEntries(values));
  }

  closeForm(): void {
    this.app.dismiss(this.openForm().user);
  }

  /** Uses a context menu command on the person named `on`, or else on the newest message. */
  rightClick(name: string, on?: string): void {
    const target = on === undefined ? this.newest('right-click') : this.discord.world.user(on);
    refuseIfHidden(name, this, true);
    this.app.rightClick(this.user, this.channel, name, target);
  }

  react(emoji: string): Post {
    const post = this.newest('react to');
    this.app.react(this.user, post, emoji);
    return post;
  }

  /** The bot may have answered the reaction since, so this goes to the newest message that has it. */
  unreact(emoji: string): Post {
    const name = emoji.match(/:(\w+):/)?.[1] ?? emoji;
    const post = this.posts().find(({ reactions }) =>
      reactions.some((reaction) => sameLabel(reaction.emoji.name, name) && reaction.users.includes(this.user)),
    );
    if (!post) throw new InputError(`${this.user.username} has not reacted with ${emoji} here.`);
    this.app.unreact(this.user, post, emoji);
    return post;
  }

  vote(labels: string | string[]): Post {
    const { post, answers } = this.poll() ?? {};
    if (!post || !answers) throw new InputError('There is no poll here.');
    const ids = pickAll('answer', labels, answers).map(({ id }) => id);
    this.app.vote(this.user, post, ids);
    return post;
  }

  /** Joins or moves to a voice channel, by name or ID. This server's channels are matched first. With null, leaves. */
  voice(name: string | null): Channel | undefined {
    if (name === null) return void this.app.disconnect(this.user);
    const all = this.voiceChannels();
    const channel = all.find(({ id }) => id === name) ?? getByName('voice channel', name, all, (each) => each.name);
    this.app.connect(this.user, channel);
    return channel;
  }

  voiceChannels(): Channel[] {
    const { world } = this.discord;
    const isHere = ({ guild_id }: Channel) => Number(guild_id === this.channel.guild_id);
    return [...world.channels.values()]
      .filter((channel) => channel.type === ChannelType.GuildVoice && world.canView(this.user, channel))
      .sort((a, b) => isHere(b) - isHere(a));
  }

  /** The newest message that everyone here sees. */
  newest(purpose: string): Post {
    const post = this.posts().find((each) => !each.private && !each.thinking);
    if (!post) throw new InputError(`There is no message here to ${purpose}.`);
    return post;
  }

  /** The buttons that this person sees, the newest first. */
  buttons(posts = this.posts()): { post: Post; button: Button }[] {
    return posts.flatMap((post) =>
      controlsOf(post)
        .filter(isButton)
        .reverse()
        .map((button) => ({ post, button })),
    );
  }

  /** The menus of the newest message that has any. */
  menus(): { post: Post; menu: SelectMenu; choices: Choice[] }[] {
    const post = this.posts().find((each) => controlsOf(each).some(isMenu));
    if (!post) return [];
    return controlsOf(post)
      .filter(isMenu)
      .map((menu) => ({ post, menu, choices: choicesOf(this.discord.world, this.user, this.channel, menu) }));
  }

  poll(): { post: Post; answers: { id: number; label: string }[] } | undefined {
    const post = this.posts().find(({ poll }) => poll);
    const answers = post?.poll?.answers.map(({ answer_id, poll_media: { text, emoji } }) => ({
      id: answer_id,
      label: text ?? emoji?.name ?? '',
    }));
    return post && answers && { post, answers };
  }

  private openForm(): OpenModal {
    const form = this.discord.forms.get(this.user.id);
    if (!form) throw new InputError(`${this.user.username} has no form open.`);
    return form;
  }

  /** The messages that this person sees in this channel, the newest first. */
  private posts(): Post[] {
    const { discord, user, channel } = this;
    return discord
      .postsIn(channel)
      .filter((post) => discord.canSee(user, post))
      .reverse();
  }

  private lastOwnPost(purpose: string): Post {
    const post = this.posts().find(({ author }) => author === this.user);
    if (!post) throw new InputError(`${this.user.username} has no message here to ${purpose}.`);
    return post;
  }

  private buttonNotFound(label: string): InputError {
    const { discord, user } = this;
    const menus = this.posts().flatMap((post) => controlsOf(post).filter(isMenu));
    if (menus.some((menu) => sameLabel(labelOf(menu), label))) {
      return new InputError(`"${label}" is a menu, not a button. Use :choose with what you want to pick.`);
    }
    const everywhere = this.buttons([...discord.posts.values()].reverse());
    const { post } = everywhere.find(({ button }) => matchesLabel(button, label)) ?? {};
    const labels = new Set(this.buttons().map(({ button }) => labelOf(button)));
    const choices = labels.size > 0 ? ` Choose from: ${[...labels].slice(0, 25).reverse().join(', ')}.` : '';
    if (!post) return new InputError(`There is no button "${label}".${choices}`);
    const why = discord.canSee(user, post) ? `It is in ${placeName(post.channel)}.` : `${user.username} cannot see it.`;
    return new InputError(`There is no button "${label}" to click here. ${why}`);
  }

  private toContent(line: string): string {
    return toMentions(line.trim(), this.discord.world, this.channel);
  }
}

function matchesLabel(button: Button, typed: string): boolean {
  const { label, emoji }: ControlText = button;
  const names = [labelOf(button), ...(emoji?.name ? [emoji.name, `${emoji.name} ${label}`] : [])];
  return names.some((name) => sameLabel(name, typed));
}
