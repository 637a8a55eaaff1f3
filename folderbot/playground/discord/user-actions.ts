// The actions that a user can take in Discord's app. An action that the app would not allow throws an InputError.
import { ApplicationCommandType, ChannelType, ComponentType, InteractionType } from 'discord.js';
import {
  assertCanInteract,
  assertCanParticipate,
  assertCanSend,
  assertCanView,
  assertMessageLimits,
  assertNotArchived,
  assertPermission,
  assertSlowmodeElapsed,
  resolveControl,
  resolveReactionEmoji,
} from './assertions';
import type { Control, CustomIdControl } from './components';
import type { SimulatedDiscord } from './discord';
import { emojiName } from './emoji';
import type { Upload } from './files';
import { assertInput, getByName } from './input-error';
import type { Interaction } from './interaction';
import { DEFAULT_LOCALE, findByLocalizedName, localizedText } from './locales';
import {
  addMember,
  addMentionedToThread,
  dispatchMemberUpdate,
  removeMember,
  setMemberRole,
  unarchiveAndJoin,
} from './membership';
import { toMessage } from './message-payload';
import { type FieldValue, toModalSubmitData } from './modal-submit';
import { memberOf } from './permissions';
import { hasEnded, type Post } from './post';
import { findReaction, MAX_REACTIONS, setReaction } from './reactions';
import { assertCount, defaultValuesOf, ResolvedData, sameValues, setSelection } from './selections';
import { setVoiceChannel, voiceMembersIn } from './voice';
import type { Channel, Member, Role, Server, User } from './world';

export class UserActions {
  constructor(
    private readonly discord: SimulatedDiscord,
    /** The locale of the user's app. */
    readonly locale = DEFAULT_LOCALE,
  ) {}

  send(user: User, channel: Channel, content: string, options: { files?: Upload[]; replyTo?: Post } = {}): Post {
    const { discord } = this;
    const { files = [], replyTo } = options;
    assertCanSend(discord, user, channel);
    assertMessageLimits(content, files);
    if (files.length > 0) assertPermission(discord, user, channel, 'AttachFiles', 'attach files');
    if (replyTo) {
      assertCanView(discord, user, replyTo);
      assertInput(replyTo.channel === channel && !replyTo.private, 'That message cannot be replied to here.');
      assertPermission(discord, user, channel, 'ReadMessageHistory', 'reply');
    }
    assertSlowmodeElapsed(discord, user, channel);
    unarchiveAndJoin(discord, channel, user);
    return addMentionedToThread(discord, discord.type(user, channel, content, files, undefined, replyTo));
  }

  edit(user: User, post: Post, content: string): void {
    assertCanInteract(this.discord, user, post);
    assertInput(post.author === user, `That message is not ${user.username}'s.`);
    assertMessageLimits(
      content,
      post.attachments.map(({ filename, size }) => ({ name: filename, size })),
    );
    assertNotArchived(post.channel);
    this.discord.edit(post, content);
  }

  delete(user: User, post: Post): void {
    assertCanView(this.discord, user, post);
    if (post.author !== user && !post.private) {
      assertInput(post.channel.guild_id, `That message is not ${user.username}'s.`);
      assertPermission(this.discord, user, post.channel, 'ManageMessages', "delete other people's messages");
    }
    this.discord.remove(post);
  }

  /** Sends a slash command interaction, or an autocomplete one. */
  command(user: User, channel: Channel, data: object, type = InteractionType.ApplicationCommand): Interaction {
    assertCanSend(this.discord, user, channel);
    assertPermission(this.discord, user, channel, 'UseApplicationCommands', 'use commands');
    assertNotArchived(channel);
    return this.discord.interact(user, channel, type, data, undefined, this.locale);
  }

  rightClick(user: User, channel: Channel, name: string, target: Post | User): Interaction {
    const { discord } = this;
    const onPost = 'author' in target;
    const targetChannel = onPost ? target.channel : channel;
    if (onPost) assertCanView(discord, user, target);
    assertPermission(discord, user, targetChannel, 'UseApplicationCommands', 'use commands');
    const type = onPost ? ApplicationCommandType.Message : ApplicationCommandType.User;
    const offered = discord.commandsOfferedIn(targetChannel).filter((command) => command.type === type);
    const command =
      findByLocalizedName(offered, name, this.locale) ??
      getByName(`command in a ${onPost ? 'message' : 'person'}'s right-click menu called`, name, offered, (it) =>
        localizedText(it, this.locale),
      );

    const resolved = new ResolvedData(discord.world, user, targetChannel);
    if (onPost) resolved.put('messages', target.id, toMessage(discord, target, { whole: true }));
    else resolved.add(target);
    const data = { id: discord.idOf(command), type, name: command.name, target_id: target.id, resolved: resolved.data };
    return discord.interact(user, targetChannel, InteractionType.ApplicationCommand, data, undefined, this.locale);
  }

  click(user: User, post: Post, control: Control): Interaction {
    assertInput(control.type === ComponentType.Button, 'That is a menu: choose from it.');
    return this.sendComponentInteraction(user, post, resolveControl(this.discord, user, post, control), {});
  }

  /** `values` come from `choicesOf`. Repeating the current selection sends no interaction. */
  choose(user: User, post: Post, control: Control, values: string[]): Interaction | undefined {
    const menu = resolveControl(this.discord, user, post, control);
    assertInput(menu.type !== ComponentType.Button, 'That is a button: click it.');
    assertCount(values.length, menu.min_values ?? 1, menu.max_values ?? 1, 'That menu');
    const resolved = new ResolvedData(this.discord.world, user, post.channel);
    resolved.addSelection(menu, values, 'That menu');
    if (!setSelection(post, user, menu, values)) {
      if (!sameValues(values, defaultValuesOf(menu))) this.discord.emit('pickedAgain', post);
      return undefined;
    }
    return this.sendComponentInteraction(user, post, menu, {
      values,
      ...(!('options' in menu) && { resolved: resolved.data }),
    });
  }

  /** Submits the user's open modal. `values` are keyed by custom ID. After an InputError the modal stays open. */
  submit(user: User, values: Record<string, FieldValue>): Interaction {
    const { discord } = this;
    const form = discord.forms.get(user.id);
    assertInput(form, `${user.username} has no form open.`);
    assertCanParticipate(discord, user, form.channel);
    const data = toModalSubmitData(discord, form, values);
    this.dismiss(user);
    return discord.interact(user, form.channel, InteractionType.ModalSubmit, data, form.source, this.locale);
  }

  /** Closes the user's modal. The bot gets no event. */
  dismiss(user: User): void {
    if (this.discord.forms.delete(user.id)) this.discord.emit('change');
  }

  react(user: User, post: Post, text: string): void {
    const emoji = resolveReactionEmoji(this.discord, user, post, text);
    assertPermission(this.discord, user, post.channel, 'ReadMessageHistory', 'react');
    if (!findReaction(post, emoji)) {
      assertPermission(this.discord, user, post.channel, 'AddReactions', 'add a new reaction');
      assertInput(
        post.reactions.length < MAX_REACTIONS,
        `A message takes ${MAX_REACTIONS} different reactions at most.`,
      );
    }
    const added = setReaction(this.discord, post, user, emoji, true);
    assertInput(added, `${user.username} has already reacted with ${emojiName(emoji)}.`);
  }

  unreact(user: User, post: Post, text: string): void {
    const emoji = resolveReactionEmoji(this.discord, user, post, text);
    const removed = setReaction(this.discord, post, user, emoji, false);
    assertInput(removed, `${user.username} has not reacted with ${emojiName(emoji)}.`);
  }

  /** Replaces the user's earlier votes in this poll. */
  vote(user: User, post: Post, answerIds: number[]): void {
    const { poll } = post;
    assertCanInteract(this.discord, user, post);
    assertInput(poll, 'That message is no poll.');
    assertInput(!hasEnded(poll), 'That poll has ended.');
    assertInput(poll.allow_multiselect || answerIds.length <= 1, 'That poll takes one answer.');
    for (const id of answerIds) assertInput(poll.answers[id - 1], `That poll has no answer ${id}.`);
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

  /** Adds a new user or a former member, with no roles. If `pending`, they have yet to accept the rules. */
  join(name: string, server: Server, pending = false): User {
    const { world } = this.discord;
    const username = name.replace(/^@/, '').toLowerCase();
    const known = world.users.find((user) => user.username.toLowerCase() === username);
    assertInput(
      /^(?!.*\.\.|(everyone|here)$)[a-z0-9_.]{2,32}$/.test(username),
      `"${name}" cannot be a username. Use 2 to 32 letters, digits, _ and single dots.`,
    );
    assertInput(!known || !memberOf(server, known.id), `${known?.username} is already in ${server.name}.`);
    assertInput(!known || !server.bans.has(known.id), `${known?.username} is banned from ${server.name}.`);
    const user = known ?? world.addUser(username);
    addMember(this.discord, server, user, pending);
    return user;
  }

  acceptRules(user: User, server: Server): void {
    const member = getMember(server, user);
    assertInput(member.pending, `${user.username} has accepted the rules already.`);
    member.pending = false;
    dispatchMemberUpdate(this.discord, server, member);
  }

  leave(user: User, server: Server): void {
    const member = getMember(server, user);
    assertInput(!user.bot, 'The bot stays.');
    assertInput(user.id !== server.owner_id, `${user.username} owns ${server.name}, and so cannot leave it.`);
    removeMember(this.discord, server, member);
  }

  /**
   * Adds or removes a role, as the owner. Removing the bot's managed role stands in for revoking all of its
   * permissions.
   */
  setRole(user: User, server: Server, role: Role, hasRole: boolean): void {
    const member = getMember(server, user);
    assertInput(role.id !== server.id, 'Everyone has @everyone, always.');
    assertInput(!role.managed || role.tags?.bot_id === user.id, `The ${role.name} role is the bot's alone.`);
    const has = hasRole ? 'already has' : 'does not have';
    assertInput(member.roles.includes(role.id) !== hasRole, `${user.username} ${has} the ${role.name} role.`);
    setMemberRole(member, role, hasRole);
    dispatchMemberUpdate(this.discord, server, member);
  }

  /** Joins a voice channel, and leaves any other. */
  connect(user: User, channel: Channel): void {
    const { discord } = this;
    const server = discord.world.serverOf(channel);
    assertInput(server && channel.type === ChannelType.GuildVoice, `#${channel.name} is no voice channel.`);
    assertPermission(discord, user, channel, 'Connect', 'join voice');
    assertInput(server.voice.get(user.id) !== channel, `${user.username} is already in #${channel.name}.`);
    const hasRoom = voiceMembersIn(server, channel).length < (channel.user_limit || Infinity);
    assertInput(hasRoom || discord.world.can(user, channel, 'MoveMembers'), `#${channel.name} is full.`);
    if (discord.world.servers.some((other) => other !== server && other.voice.has(user.id))) this.disconnect(user);
    setVoiceChannel(discord, server, getMember(server, user), channel);
  }

  disconnect(user: User): void {
    const server = this.discord.world.servers.find(({ voice }) => voice.has(user.id));
    assertInput(server, `${user.username} is in no voice channel.`);
    setVoiceChannel(this.discord, server, getMember(server, user));
  }

  private sendComponentInteraction(user: User, post: Post, control: CustomIdControl, selection: object): Interaction {
    const data = { id: control.id, custom_id: control.custom_id, component_type: control.type, ...selection };
    return this.discord.interact(user, post.channel, InteractionType.MessageComponent, data, post, this.locale);
  }
}

function getMember(server: Server, user: User): Member {
  const member = memberOf(server, user.id);
  assertInput(member, `${user.username} is not in ${server.name}.`);
  return member;
}
