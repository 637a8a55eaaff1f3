// What a person can do in Discord's app. Whatever the app would not let them do is an InputError.
import {
  ApplicationCommandType,
  ChannelType,
  ComponentType,
  InteractionType,
  type PermissionsString,
} from 'discord.js';
import { type Control, controlsOf } from './components';
import type { SimulatedDiscord } from './discord';
import { emojiName, findEmoji } from './emoji';
import { LARGEST_FILE, type Upload } from './files';
import { type FieldValue, toFormData } from './form-answers';
import { ageOf } from './ids';
import { insist, named } from './input-error';
import type { Interaction } from './interaction';
import { admit, removeMember, speakIn } from './membership';
import { toMessage } from './payloads';
import { isTimedOut, memberOf, toSendIn } from './permissions';
import { insistOnCount, Resolved } from './picks';
import { type Emoji, hasEnded, type Post } from './post';
import { MOST_REACTIONS, reactionOn, setReaction } from './reactions';
import type { Channel, Server, User } from './world';

export class People {
  constructor(private readonly discord: SimulatedDiscord) {}

  send(user: User, channel: Channel, content: string, more: { files?: Upload[]; replyTo?: Post } = {}): Post {
    const { discord } = this;
    const { files = [], replyTo } = more;
    this.mustSpeak(user, channel);
    insist(content.trim() || files.length > 0, 'A message cannot be empty.');
    mustFit(content);
    insist(files.length <= 10, 'A message takes 10 files at most.');
    for (const { name, size } of files) insist(size <= LARGEST_FILE, `${name} is larger than 10 MiB.`);
    if (files.length > 0) this.must(user, channel, 'AttachFiles', 'attach files');
    if (replyTo) {
      this.mustSee(user, replyTo);
      insist(replyTo.channel === channel && !replyTo.private, 'That message cannot be replied to here.');
      this.must(user, channel, 'ReadMessageHistory', 'reply');
    }
    if (channel.rate_limit_per_user && !discord.world.can(user, channel, 'BypassSlowmode')) {
      const last = discord.postsIn(channel).findLast(({ author }) => author === user);
      const wait = last ? Math.ceil(channel.rate_limit_per_user - ageOf(last.id) / 1000) : 0;
      insist(wait <= 0, `Slowmode is on: ${user.username} must wait ${wait} more second(s).`);
    }
    speakIn(discord, channel, user);
    return discord.type(user, channel, content, files, undefined, replyTo);
  }

  edit(user: User, post: Post, content: string): void {
    this.mustSee(user, post);
    this.mustTakePart(user, post.channel);
    insist(post.author === user, `That message is not ${user.username}'s.`);
    insist(content.trim() || post.attachments.length > 0, 'A message cannot be empty.');
    mustFit(content);
    this.discord.edit(post, content);
  }

  delete(user: User, post: Post): void {
    this.mustSee(user, post);
    if (post.author !== user && !post.private) {
      insist(post.channel.guild_id, `That message is not ${user.username}'s.`);
      this.must(user, post.channel, 'ManageMessages', "delete other people's messages");
    }
    this.discord.remove(post);
  }

  /** Uses a slash command, or asks for its suggestions. */
  command(user: User, channel: Channel, data: object, type = InteractionType.ApplicationCommand): Interaction {
    this.mustSpeak(user, channel);
    this.must(user, channel, 'UseApplicationCommands', 'use commands');
    return this.discord.interact(user, channel, type, data);
  }

  rightClick(user: User, channel: Channel, name: string, target: Post | User): Interaction {
    const { discord } = this;
    const onPost = 'author' in target;
    const place = onPost ? target.channel : channel;
    if (onPost) this.mustSee(user, target);
    this.must(user, place, 'UseApplicationCommands', 'use commands');
    const type = onPost ? ApplicationCommandType.Message : ApplicationCommandType.User;
    const offered = discord.commandsIn(place).filter((command) => command.type === type);
    const command = named(`right-click command for a ${onPost ? 'message' : 'person'}`, name, offered, (it) => it.name);

    const resolved = new Resolved(discord.world, user, place);
    if (onPost) resolved.put('messages', target.id, toMessage(discord, target, { whole: true }));
    else resolved.add(target);
    const data = { id: discord.world.bot.id, type, name: command.name, target_id: target.id, resolved: resolved.data };
    return discord.interact(user, place, InteractionType.ApplicationCommand, data);
  }

  click(user: User, post: Post, control: Control): Interaction {
    insist(control.type === ComponentType.Button, 'That is a menu: choose from it.');
    insist(!('url' in control), `That button is a link to ${Object(control).url}. The bot hears nothing of it.`);
    return this.use(user, post, this.usable(user, post, control), {});
  }

  /** `values` are those that `choicesOf` gives. */
  choose(user: User, post: Post, control: Control, values: string[]): Interaction {
    const menu = this.usable(user, post, control);
    insist(menu.type !== ComponentType.Button, 'That is a button: click it.');
    insistOnCount(values.length, menu.min_values ?? 1, menu.max_values ?? 1, 'That menu');
    const resolved = new Resolved(this.discord.world, user, post.channel);
    resolved.pick(menu, values, 'That menu');
    return this.use(user, post, menu, { values, ...(!('options' in menu) && { resolved: resolved.data }) });
  }

  /** Sends this person's open form. `values` go by custom ID. After an InputError the form is still open. */
  submit(user: User, values: Record<string, FieldValue>): Interaction {
    const { discord } = this;
    const form = discord.forms.get(user.id);
    insist(form, `${user.username} has no form open.`);
    this.mustTakePart(user, form.channel);
    const data = toFormData(discord, form, values);
    this.dismiss(user);
    return discord.interact(user, form.channel, InteractionType.ModalSubmit, data, form.source);
  }

  /** Closes this person's form. The bot hears nothing of that. */
  dismiss(user: User): void {
    if (this.discord.forms.delete(user.id)) this.discord.emit('change');
  }

  react(user: User, post: Post, text: string): void {
    const emoji = this.emojiFor(user, post, text);
    this.must(user, post.channel, 'ReadMessageHistory', 'react');
    if (!reactionOn(post, emoji)) {
      this.must(user, post.channel, 'AddReactions', 'add a new reaction');
      insist(post.reactions.length < MOST_REACTIONS, `A message takes ${MOST_REACTIONS} different reactions at most.`);
    }
    const added = setReaction(this.discord, post, user, emoji, true);
    insist(added, `${user.username} has already reacted with ${emojiName(emoji)}.`);
  }

  unreact(user: User, post: Post, text: string): void {
    const emoji = this.emojiFor(user, post, text);
    const removed = setReaction(this.discord, post, user, emoji, false);
    insist(removed, `${user.username} has not reacted with ${emojiName(emoji)}.`);
  }

  /** These answers take the place of this person's earlier ones. */
  vote(user: User, post: Post, answerIds: number[]): void {
    const { poll } = post;
    this.mustSee(user, post);
    this.mustTakePart(user, post.channel);
    insist(poll, 'That message is no poll.');
    insist(!hasEnded(poll), 'That poll has ended.');
    insist(poll.allow_multiselect || answerIds.length <= 1, 'That poll takes one answer.');
    for (const id of answerIds) insist(poll.answers[id - 1], `That poll has no answer ${id}.`);
    for (const on of [false, true]) {
      for (const answer of poll.answers) {
        const { answer_id, voters } = answer;
        if (answerIds.includes(answer_id) !== on || voters.includes(user) === on) continue;
        answer.voters = on ? [...voters, user] : voters.filter((voter) => voter !== user);
        const data = { user_id: user.id, message_id: post.id, answer_id };
        this.discord.tellAbout(post, on ? 'MESSAGE_POLL_VOTE_ADD' : 'MESSAGE_POLL_VOTE_REMOVE', data);
      }
    }
  }

  /** Someone new, or a former member, who comes back with no roles. */
  join(name: string, server: Server): User {
    const { world } = this.discord;
    const username = name.replace(/^@/, '').toLowerCase();
    const known = world.users.find((user) => user.username.toLowerCase() === username);
    insist(
      /^(?!.*\.\.|(everyone|here)$)[a-z0-9_.]{2,32}$/.test(username),
      `"${name}" cannot be a username. Use 2 to 32 letters, digits, _ and single dots.`,
    );
    insist(!known || !memberOf(server, known.id), `${known?.username} is already in ${server.name}.`);
    insist(!known || !server.bans.has(known.id), `${known?.username} is banned from ${server.name}.`);
    const user = known ?? world.addUser(username);
    admit(this.discord, server, user);
    return user;
  }

  leave(user: User, server: Server): void {
    const member = memberOf(server, user.id);
    insist(member, `${user.username} is not in ${server.name}.`);
    insist(!user.bot, 'The bot stays.');
    insist(user.id !== server.owner_id, `${user.username} owns ${server.name}, and so cannot leave it.`);
    removeMember(this.discord, server, member);
  }

  /** The control as it is now: the message may have changed since it was drawn. */
  private usable(user: User, post: Post, control: Control): Control {
    this.mustSee(user, post);
    this.mustTakePart(user, post.channel);
    const what = control.type === ComponentType.Button ? 'button' : 'menu';
    insist('custom_id' in control, 'That button opens a shop. The bot hears nothing of it.');
    const current = controlsOf(post).find(
      (it) => it.type === control.type && Object(it).custom_id === control.custom_id,
    );
    insist(current, `That ${what} is no longer there.`);
    insist(!current.disabled, `That ${what} is disabled.`);
    return current;
  }

  private use(user: User, post: Post, control: Control, picks: object): Interaction {
    const data = { id: control.id, custom_id: Object(control).custom_id, component_type: control.type, ...picks };
    return this.discord.interact(user, post.channel, InteractionType.MessageComponent, data, post);
  }

  private emojiFor(user: User, post: Post, text: string): Emoji {
    this.mustSee(user, post);
    this.mustTakePart(user, post.channel);
    insist(!post.private, 'A private message takes no reactions.');
    insist(!post.channel.thread_metadata?.archived, 'That thread is archived.');
    const emoji = findEmoji(this.discord.world, text, post.channel.guild_id);
    insist(emoji, `"${text}" is not one emoji. Use one such as 👍, or the server's :folder:.`);
    return emoji;
  }

  private mustSee(user: User, post: Post): void {
    insist(this.discord.posts.has(post.id), 'That message is gone.');
    insist(this.discord.canSee(user, post), `${user.username} cannot see that message.`);
  }

  private mustTakePart(user: User, channel: Channel): void {
    const { world } = this.discord;
    const server = world.serverOf(channel);
    const member = memberOf(server, user.id);
    insist(!server || member, `${user.username} is no longer in this server.`);
    insist(server || world.sharesServer(user), `${user.username} shares no server with the bot.`);
    insist(world.canView(user, channel), `${user.username} cannot see #${channel.name}.`);
    insist(!isTimedOut(member) || world.can(user, channel, 'Administrator'), `${user.username} is timed out.`);
  }

  private must(user: User, channel: Channel, permission: PermissionsString, act: string): void {
    this.mustTakePart(user, channel);
    insist(this.discord.world.can(user, channel, permission), `${user.username} may not ${act} here.`);
  }

  private mustSpeak(user: User, channel: Channel): void {
    insist(channel.type !== ChannelType.GuildCategory, `${channel.name} is a category, not a channel.`);
    this.must(user, channel, toSendIn(channel), 'send messages');
    if (channel.type === ChannelType.GuildVoice) this.must(user, channel, 'Connect', 'send messages');
    if (channel.thread_metadata?.locked) this.must(user, channel, 'ManageThreads', 'write in a locked thread');
  }
}

function mustFit(content: string): void {
  insist([...content].length <= 4000, 'Discord takes 4,000 characters at most.');
}
