import type {
  BaseMessageOptions,
  ChatInputCommandInteraction,
  Client,
  ContextMenuCommandInteraction,
  EmbedBuilder,
  Guild,
  GuildMember,
  Message,
  MessageComponentInteraction,
  MessageCreateOptions,
  MessageFlagsResolvable,
  ModalSubmitInteraction,
  OmitPartialGroupDMChannel,
  SendableChannels,
  User,
} from 'discord.js';

/** A message that someone typed. */
export type ChatMessage = OmitPartialGroupDMChannel<Message>;

/** A message in full. */
export interface Payload extends BaseMessageOptions, Pick<MessageCreateOptions, 'poll' | 'stickers'> {
  /** Shows the answer to a slash command or a click only to that person. @example ephemeral: true */
  ephemeral?: boolean;
  /** Replaces the message that was clicked, instead of sending a new one. @example update: true */
  update?: boolean;
  flags?: MessageFlagsResolvable;
}

/** Anything that the bot can say. */
export type Sendable = string | number | EmbedBuilder | Payload;

/** What `reply()` gives back, for chat and slash alike. */
export interface Reply
  extends Pick<Message, 'id' | 'createdTimestamp' | 'createMessageComponentCollector' | 'awaitMessageComponent'> {
  edit(answer: string | BaseMessageOptions): Promise<unknown>;
  delete(): Promise<unknown>;
}

/** What a chat message, a slash command and a click have in common. */
export interface CommandMessage {
  readonly author: User;
  readonly member: GuildMember | null;
  readonly guild: Guild | null;
  readonly channel: SendableChannels;
  readonly client: Client<true>;
  readonly createdTimestamp: number;
  /** The interaction, when this is a slash command. */
  readonly slash?: ChatInputCommandInteraction;
  /** The interaction of a button, a menu, a right-click or a form. Answer with `reply()` or by returning, not through it. */
  readonly click?: MessageComponentInteraction | ContextMenuCommandInteraction | ModalSubmitInteraction;
  /** The message that holds the button or the menu. */
  readonly clicked?: Message;
  reply(answer: string | Omit<Payload, 'flags'>): Promise<Reply>;
}
