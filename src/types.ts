// The small interfaces through which the lower floors know the bot and its commands.
import type {
  Awaitable,
  BaseMessageOptions,
  ChatInputCommandInteraction,
  Client,
  EmbedBuilder,
  GatewayIntentsString,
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

/** config.json, with its defaults filled in. */
export interface Config {
  prefix: string[];
  owners: string[];
  mentionPrefix: boolean;
  suggestions: boolean;
  messageContent: boolean;
  intents: GatewayIntentsString[];
  testGuild?: string;
}

/** JSON values, kept apart for each server. Every promise resolves once the data is safe. */
export interface Store {
  /** @example const coins = (await bot.store.get<number>(message.guild.id, 'coins')) ?? 0; */
  get<Value = unknown>(guildId: string, key: string): Promise<Value | undefined>;
  /** @example await bot.store.set(message.guild.id, 'greeting', 'Hello!'); */
  set(guildId: string, key: string, value: unknown): Promise<void>;
  /** @example await bot.store.delete(message.guild.id, 'greeting'); */
  delete(guildId: string, key: string): Promise<void>;
  /**
   * Changes a value without losing a change made at the same moment, and gives the new value.
   * @example const coins = await bot.store.update<number>(message.guild.id, 'coins', (old = 0) => old + 1);
   */
  update<Value>(guildId: string, key: string, change: (old: Value | undefined) => Awaitable<Value>): Promise<Value>;
}

/** A loaded command or subcommand. */
export interface Command {
  /** The name, then the aliases. */
  readonly names: string[];
  /** The name with those of its parents, as in `role mass add`. */
  readonly name: string;
  readonly description: string;
  /** The top folder under commands/, or '' for a file directly in it. */
  readonly category: string;
  readonly file: string;
  /** What follows the name, as in `<member> [points]`. */
  readonly usage: string;
  readonly arguments: readonly { name: string; description: string }[];
  readonly subcommands: Commands;
  readonly hidden: boolean;
  readonly editable: boolean;
  readonly inChat: boolean;
  readonly inSlash: boolean;
  readonly trigger?: RegExp | ((message: ChatMessage) => Awaitable<boolean>);
  /** Why the guards would turn this person away here, or undefined if they would not. */
  refusalFor(message: CommandMessage, bot: Bot): Awaitable<string | undefined>;
  run(call: Call): Promise<void>;
}

/** A command, the words that named it, and the text after them. */
export interface Found<Kind = Command> {
  command: Kind;
  name: string;
  text: string;
}

/** Commands by name. `get` also takes an alias, in any letter case. */
export interface Commands extends ReadonlyMap<string, Command> {
  /** Those with a trigger, subcommands included. */
  readonly triggers: Command[];
  /** Those that are not hidden. */
  readonly listed: Command[];
  /** The command or subcommand that the text starts with. */
  find(text: string, accept?: (command: Command) => boolean): Found | undefined;
  /** Those that are not hidden, and that this person may run here. */
  visibleTo(message: CommandMessage, bot: Bot): Promise<Command[]>;
}

/** One use of a command. Chat and slash each implement this, and so share one `run`. */
export interface Call {
  readonly bot: Bot;
  readonly message: CommandMessage;
  readonly prefix: string;
  /** The command's name as it was typed. */
  name: string;
  text: string;
  /** A trigger's groups, which stand in for the words of the text. */
  groups?: string[];
  /** How many times `continueWith` has passed this call on. */
  handovers: number;
  /** Whether the bot has asked the person a question. */
  asked?: boolean;
  /** Whether refusals go unsaid. */
  readonly silent?: boolean;
  ephemeral?: boolean;
  /** The command whose callback has started. */
  started?: Command;
  /** Delivers what a callback returned. */
  answer(answer: unknown): Promise<void>;
  /** Says why the command did not run, pinging nobody. Never rejects. */
  refuse(answer: unknown): Promise<void>;
  /** Sends a prompt's question, and tells whether it could. Only chat has prompts. */
  ask?(question: unknown): Promise<boolean>;
}

/** The prefixes that work in one place. */
export interface PrefixSet {
  readonly list: string[];
  /** The prefix or mention that the text starts with, as typed. */
  match(text: string): string | undefined;
}

/** A question that is waiting for its answer. */
export interface OpenPrompt {
  readonly call: Call;
  readonly waiting: boolean;
  /** Offers it a message, and tells whether it took that as an answer. */
  hear(message: ChatMessage, isCommand: boolean): Promise<boolean>;
  close(): void;
}

/** What came of a chat message, so that an edit can pick up from there. */
export interface Attempt {
  /** The version of the text that was tried last, and when that is over. */
  content?: string;
  done?: Promise<void>;
  /** The command whose callback has run. If several have, one that is not editable. */
  ran?: Pick<Command, 'editable'>;
  answerIds: string[];
  /** How many of those answer the latest version. */
  answered: number;
}

/** The recent uses of one cooldown: when each stops counting, and who has been told to wait. */
export interface Uses {
  ends: number[];
  told: Set<string>;
}

/** The bot as commands and events see it: a discord.js Client with a little more. */
export interface Bot extends Client<true> {
  readonly commands: Commands;
  readonly store: Store;
  readonly config: Config;
  /** `(await bot.prefixes.of(message.guild?.id)).list` is what works in that server. */
  readonly prefixes: { of(guildId?: string | null): PrefixSet | Promise<PrefixSet> };
  /** Whether this is one of `owners` in config.json, or the application's owner. */
  isOwner(user: string | { id: string }): boolean;
  /** Loads commands and events again, and tells whether that worked. If not, the old ones stay. */
  reload(): boolean;
  /** Writes to the console, with the token and the database's address blanked out. */
  log(text: string, error?: unknown): void;
  /** What the handler remembers between messages. It lives here so that it outlasts a reload. */
  readonly state: {
    stopping: boolean;
    readonly cooldowns: Map<string, Uses>;
    readonly locks: Set<string>;
    readonly prompts: Map<string, OpenPrompt>;
    readonly attempts: WeakMap<ChatMessage, Attempt>;
  };
}
