import type {
  BaseMessageOptions,
  ChatInputCommandInteraction,
  Client,
  EmbedBuilder,
  Guild,
  GuildMember,
  Message,
  MessageFlagsResolvable,
  OmitPartialGroupDMChannel,
  SendableChannels,
  User,
} from 'discord.js';

/** A message that someone typed. */
export type ChatMessage = OmitPartialGroupDMChannel<Message>;

/** A message in full. `ephemeral: true` shows the answer to a slash command only to the person who used it. */
export type Payload = BaseMessageOptions & { ephemeral?: boolean; flags?: MessageFlagsResolvable };

/** Anything that the bot can say. */
export type Sendable = string | number | EmbedBuilder | Payload;

/** What `reply()` gives back, for chat and slash alike. */
export interface Reply
  extends Pick<Message, 'id' | 'createdTimestamp' | 'createMessageComponentCollector' | 'awaitMessageComponent'> {
  edit(answer: string | BaseMessageOptions): Promise<unknown>;
  delete(): Promise<unknown>;
}

/** What a chat message and a slash command have in common. */
export interface CommandMessage {
  readonly author: User;
  readonly member: GuildMember | null;
  readonly guild: Guild | null;
  readonly channel: SendableChannels;
  readonly client: Client<true>;
  readonly createdTimestamp: number;
  /** The interaction, when this is a slash command. */
  readonly slash?: ChatInputCommandInteraction;
  reply(answer: string | (BaseMessageOptions & { ephemeral?: boolean })): Promise<Reply>;
}
