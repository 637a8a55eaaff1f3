import type { Awaitable, Guild, GuildMember, GuildTextBasedChannel, Message } from 'discord.js';
import type { Translations } from '../../basics/translations';
import type { Bot } from '../../basics/types/bot';
import type { ChatMessage, CommandMessage } from '../../basics/types/message';
import type { ArgumentDefaults } from '../arguments/argument-options';
import type { Args, Values } from '../arguments/infer';
import type { InputOptions } from '../arguments/signature';
import type { GuardOptions } from '../guards/guard-options';

/** What a folder's `_defaults.ts`, or a parent command, passes on to every command below it. */
export interface Defaults extends GuardOptions {
  /**
   * Prompt options and refusals for all the arguments.
   * @example argumentDefaults: { prompt: { time: 60_000 } }
   */
  argumentDefaults?: ArgumentDefaults;
}

/** The real discord.js Message, unless something other than chat can run the command. */
type MessageFor<Slash, GuildOnly, Clickable, Menu> = [Slash, Clickable, Menu] extends [false, false, never]
  ? [GuildOnly] extends [true]
    ? Message<true> & { readonly member: GuildMember }
    : ChatMessage
  : ([GuildOnly] extends [true] ? GuildCommandMessage : CommandMessage) &
      ([Slash, Clickable, Menu] extends ['only', false, never] ? Always<'slash'> : unknown) &
      ([Slash, Clickable] extends [false, 'only'] ? Always<'click'> : unknown);

type Always<Key extends keyof CommandMessage> = Required<Pick<CommandMessage, Key>>;

export interface GuildCommandMessage extends CommandMessage {
  readonly guild: Guild;
  readonly member: GuildMember;
  readonly channel: GuildTextBasedChannel;
}

/** A command. Only `commands` and `callback` are needed. */
export interface CommandOptions<
  Declared extends Args,
  Slash extends boolean | 'only',
  GuildOnly extends boolean,
  Clickable extends boolean | 'only',
  Menu extends string,
  OwnKeys = object,
> extends Defaults,
    InputOptions {
  /**
   * Its name, or its name and then its aliases. Letter case never matters.
   * @example commands: ['add', 'addition']
   */
  commands: string | readonly string[];
  /** What it does, for help and for Discord's list of slash commands. @example description: 'Adds two numbers' */
  description?: string;
  /** Keeps it out of help and suggestions. @example hidden: true */
  hidden?: boolean;
  guildOnly?: GuildOnly;
  /**
   * Typed arguments by name, or a function that reads them. Write it above `callback`, which gets its types from it.
   * @example args: { member: 'member', reason: { match: 'rest', optional: true } }
   * @example args: async (read) => ({ count: await read('integer') })
   */
  args?: Declared;
  /** Makes it work as `/name` too, or with 'only', as nothing else. @example slash: true */
  slash?: Slash;
  /**
   * Lets a `button()` or a `menu()` run it. With 'only', it cannot be typed in chat.
   * @example clickable: true
   */
  clickable?: Clickable;
  /**
   * Puts it in Discord's right-click menu under this name. Its first argument, a message, member or user, gets the target.
   * @example contextMenu: 'Report message'
   */
  contextMenu?: Menu;
  /** Shows the answers to a slash command or a click only to the person who used it. @example ephemeral: true */
  ephemeral?: boolean;
  /**
   * Its name and its texts in the other `languages` of config.json.
   * @example translations: { es: { name: 'sumar', description: 'Suma dos números' } }
   */
  translations?: Translations;
  /** Runs it again whenever the message is edited. @example editable: true */
  editable?: boolean;
  /**
   * Runs it on ordinary chat, with no prefix. A RegExp's groups are its arguments.
   * @example trigger: /bug #(\d+)/i
   */
  trigger?: RegExp | ((message: ChatMessage) => Awaitable<boolean>);
  /**
   * Commands inside this one, as in `!money add`. They get its guards.
   * @example subcommands: [defineCommand({ commands: 'add', callback: () => 'Added.' })]
   */
  subcommands?: readonly (CommandDefinition<OwnKeys> & OwnKeys)[];
  /**
   * What it does. Return the answer, or send one yourself. `text` is all that followed the name.
   * @example callback: (message, args, text, bot) => `Hello, ${message.author.username}!`
   */
  callback?: (
    message: MessageFor<Slash, GuildOnly, Clickable, Menu>,
    args: Values<Declared>,
    text: string,
    bot: Bot,
  ) => unknown;
}

/** Any command, whatever its arguments are. */
export interface CommandDefinition<OwnKeys = object>
  extends Omit<CommandOptions<Args, boolean | 'only', boolean, boolean | 'only', string, OwnKeys>, 'callback'> {
  callback?(message: CommandMessage, args: unknown, text: string, bot: Bot): unknown;
}
