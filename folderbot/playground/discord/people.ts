// What a person can do in Discord's app. Whatever the app would not let them do is an InputError.
import { ApplicationCommandType, ChannelType, ComponentType, InteractionType } from 'discord.js';
import type { Control } from './components';
import type { SimulatedDiscord } from './discord';
import { emojiName } from './emoji';
import type { Upload } from './files';
import { type FieldValue, toFormData } from './form-answers';
import { insist, named } from './input-error';
import type { Interaction } from './interaction';
import { findByName, shown, USUAL_LOCALE } from './locales';
import {
  emojiFor,
  mustBeActive,
  mustFit,
  mustHave,
  mustReach,
  mustSee,
  mustSpeak,
  mustTakePart,
  mustWaitOutSlowmode,
  usable,
} from './may';
import { admit, announceMember, bringInMentioned, holdRole, removeMember, speakIn } from './membership';
import { toMessage } from './message-payload';
import { memberOf } from './permissions';
import { areSame, insistOnCount, presetOf, Resolved, setPicked } from './picks';
import { hasEnded, type Post } from './post';
import { MOST_REACTIONS, reactionOn, setReaction } from './reactions';
import { membersIn, setVoice } from './voice';
import type { Channel, Member, Role, Server, User } from './world';

export class People {
  constructor(
    private readonly discord: SimulatedDiscord,
    /** The language that the app is in. */
    readonly locale = USUAL_LOCALE,
  ) {}

  send(user: User, channel: Channel, content: string, more: { files?: Upload[]; replyTo?: Post } = {}): Post {
    const { discord } = this;
    const { files = [], replyTo } = more;
    mustSpeak(discord, user, channel);
    mustFit(content, files);
    if (files.length > 0) mustHave(discord, user, channel, 'AttachFiles', 'attach files');
    if (replyTo) {
      mustSee(discord, user, replyTo);
      insist(replyTo.channel === channel && !replyTo.private, 'That message cannot be replied to here.');
      mustHave(discord, user, channel, 'ReadMessageHistory', 'reply');
    }
    mustWaitOutSlowmode(discord, user, channel);
    speakIn(discord, channel, user);
    return bringInMentioned(discord, discord.type(user, channel, content, files, undefined, replyTo));
  }

  edit(user: User, post: Post, content: string): void {
    mustReach(this.discord, user, post);
    insist(post.author === user, `That message is not ${user.username}'s.`);
    mustFit(
      content,
      post.attachments.map(({ filename, size }) => ({ name: filename, size })),
    );
    mustBeActive(post.channel);
    this.discord.edit(post, content);
  }

  delete(user: User, post: Post): void {
    mustSee(this.discord, user, post);
    if (post.author !== user && !post.private) {
      insist(post.channel.guild_id, `That message is not ${user.username}'s.`);
      mustHave(this.discord, user, post.channel, 'ManageMessages', "delete other people's messages");
    }
    this.discord.remove(post);
  }

  /** Uses a slash command, or asks for its suggestions. */
  command(user: User, channel: Channel, data: object, type = InteractionType.ApplicationCommand): Interaction {
    mustSpeak(this.discord, user, channel);
    mustHave(this.discord, user, channel, 'UseApplicationCommands', 'use commands');
    mustBeActive(channel);
    return this.discord.interact(user, channel, type, data, undefined, this.locale);
  }

  rightClick(user: User, channel: Channel, name: string, target: Post | User): Interaction {
    const { discord } = this;
    const onPost = 'author' in target;
    const place = onPost ? target.channel : channel;
    if (onPost) mustSee(discord, user, target);
    mustHave(discord, user, place, 'UseApplicationCommands', 'use commands');
    const type = onPost ? ApplicationCommandType.Message : ApplicationCommandType.User;
    const offered = discord.commandsOfferedIn(place).filter((command) => command.type === type);
    const command =
      findByName(offered, name, this.locale) ??
      named(`command in a ${onPost ? 'message' : 'person'}'s right-click menu called`, name, offered, (it) =>
        shown(it, this.locale),
      );

    const resolved = new Resolved(discord.world, user, place);
    if (onPost) resolved.put('messages', target.id, toMessage(discord, target, { whole: true }));
    else resolved.add(target);
    const data = { id: discord.idOf(command), type, name: command.name, target_id: target.id, resolved: resolved.data };
    return discord.interact(user, place, InteractionType.ApplicationCommand, data, undefined, this.locale);
  }

  click(user: User, post: Post, control: Control): Interaction {
    insist(control.type === ComponentType.Button, 'That is a menu: choose from it.');
    return this.use(user, post, usable(this.discord, user, post, control), {});
  }

  /** `values` are those that `choicesOf` gives. To pick what is picked already sends the bot nothing. */
  choose(user: User, post: Post, control: Control, values: string[]): Interaction | undefined {
    const menu = usable(this.discord, user, post, control);
    insist(menu.type !== ComponentType.Button, 'That is a button: click it.');
    insistOnCount(values.length, menu.min_values ?? 1, menu.max_values ?? 1, 'That menu');
    const resolved = new Resolved(this.discord.world, user, post.channel);
    resolved.pick(menu, values, 'That menu');
    if (!setPicked(post, user, menu, values)) {
      if (!areSame(values, presetOf(menu))) this.discord.emit('pickedAgain', post);
      return undefined;
    }
    return this.use(user, post, menu, { values, ...(!('options' in menu) && { resolved: resolved.data }) });
  }

  /** Sends this person's open form. `values` go by custom ID. After an InputError the form is still open. */
  submit(user: User, values: Record<string, FieldValue>): Interaction {
    const { discord } = this;
    const form = discord.forms.get(user.id);
    insist(form, `${user.username} has no form open.`);
    mustTakePart(discord, user, form.channel);
    const data = toFormData(discord, form, values);
    this.dismiss(user);
    return discord.interact(user, form.channel, InteractionType.ModalSubmit, data, form.source, this.locale);
  }

  /** Closes this person's form. The bot hears nothing of that. */
  dismiss(user: User): void {
    if (this.discord.forms.delete(user.id)) this.discord.emit('change');
  }

  react(user: User, post: Post, text: string): void {
    const emoji = emojiFor(this.discord, user, post, text);
    mustHave(this.discord, user, post.channel, 'ReadMessageHistory', 'react');
    if (!reactionOn(post, emoji)) {
      mustHave(this.discord, user, post.channel, 'AddReactions', 'add a new reaction');
      insist(post.reactions.length < MOST_REACTIONS, `A message takes ${MOST_REACTIONS} different reactions at most.`);
    }
    const added = setReaction(this.discord, post, user, emoji, true);
    insist(added, `${user.username} has already reacted with ${emojiName(emoji)}.`);
  }

  unreact(user: User, post: Post, text: string): void {
    const emoji = emojiFor(this.discord, user, post, text);
    const removed = setReaction(this.discord, post, user, emoji, false);
    insist(removed, `${user.username} has not reacted with ${emojiName(emoji)}.`);
  }

  /** These answers take the place of this person's earlier ones. */
  vote(user: User, post: Post, answerIds: number[]): void {
    const { poll } = post;
    mustReach(this.discord, user, post);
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

  /** Someone new, or a former member, who comes back with no roles. If `pending`, they have yet to accept the rules. */
  join(name: string, server: Server, pending = false): User {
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
    admit(this.discord, server, user, pending);
    return user;
  }

  acceptRules(user: User, server: Server): void {
    const member = memberIn(server, user);
    insist(member.pending, `${user.username} has accepted the rules already.`);
    member.pending = false;
    announceMember(this.discord, server, member);
  }

  leave(user: User, server: Server): void {
    const member = memberIn(server, user);
    insist(!user.bot, 'The bot stays.');
    insist(user.id !== server.owner_id, `${user.username} owns ${server.name}, and so cannot leave it.`);
    removeMember(this.discord, server, member);
  }

  /** The owner gives or takes a role. To take the bot's own stands for switching off all of its permissions. */
  setRole(user: User, server: Server, role: Role, held: boolean): void {
    const member = memberIn(server, user);
    insist(role.id !== server.id, 'Everyone has @everyone, always.');
    insist(!role.managed || role.tags?.bot_id === user.id, `The ${role.name} role is the bot's alone.`);
    const has = held ? 'already has' : 'does not have';
    insist(member.roles.includes(role.id) !== held, `${user.username} ${has} the ${role.name} role.`);
    holdRole(member, role, held);
    announceMember(this.discord, server, member);
  }

  /** Joins a voice channel, and leaves any other. */
  connect(user: User, channel: Channel): void {
    const { discord } = this;
    const server = discord.world.serverOf(channel);
    insist(server && channel.type === ChannelType.GuildVoice, `#${channel.name} is no voice channel.`);
    mustHave(discord, user, channel, 'Connect', 'join voice');
    insist(server.voice.get(user.id) !== channel, `${user.username} is already in #${channel.name}.`);
    const hasRoom = membersIn(server, channel).length < (channel.user_limit || Infinity);
    insist(hasRoom || discord.world.can(user, channel, 'MoveMembers'), `#${channel.name} is full.`);
    if (discord.world.servers.some((other) => other !== server && other.voice.has(user.id))) this.disconnect(user);
    setVoice(discord, server, memberIn(server, user), channel);
  }

  disconnect(user: User): void {
    const server = this.discord.world.servers.find(({ voice }) => voice.has(user.id));
    insist(server, `${user.username} is in no voice channel.`);
    setVoice(this.discord, server, memberIn(server, user));
  }

  private use(user: User, post: Post, control: Control, picks: object): Interaction {
    const data = { id: control.id, custom_id: Object(control).custom_id, component_type: control.type, ...picks };
    return this.discord.interact(user, post.channel, InteractionType.MessageComponent, data, post, this.locale);
  }
}

function memberIn(server: Server, user: User): Member {
  const member = memberOf(server, user.id);
  insist(member, `${user.username} is not in ${server.name}.`);
  return member;
}
