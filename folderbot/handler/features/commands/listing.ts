import { localeOf, matchLanguage } from '../../basics/locales';
import { currentLanguage } from '../../basics/messages';
import type { Report } from '../../basics/report';
import { type Translation, translationIn } from '../../basics/translations';
import type { Bot, Call, Command, CommandCall, InputSource } from '../../basics/types/bot';
import type { CommandMessage } from '../../basics/types/message';
import type { Argument } from '../arguments/argument';
import { Signature } from '../arguments/signature';
import { Limits } from '../guards/limits';
import { type Permission, toBitfield } from '../guards/permissions';
import { CommandList } from './command-list';
import type { CommandDefinition, Defaults } from './command-options';

/** Where a command is defined: its file, and the defaults of the folders and parents above it, the outermost first. */
export interface Place {
  file: string;
  category: string;
  above: Defaults[];
  parent?: Pick<Listing, 'name' | 'nameIn' | 'hidden' | 'editable' | 'ephemeral'>;
  /** Collects its errors and warnings. */
  report: Report;
  /** What only a `{ data, execute }` command has. */
  guide?: Partial<Pick<Command, 'data' | 'autocomplete'>>;
}

/** The bot as the handler sees it. Authors get the narrower `Bot`, whose commands hide their internals. */
export interface HandlerBot extends Bot {
  readonly commands: CommandList<Listing>;
}

export interface HandlerCall extends Call {
  readonly bot: HandlerBot;
}

/** A factory for commands: `new CommandBase(options, place)`. */
export type CommandFactory = (options: CommandDefinition, place: Place) => Listing;

/** A command's names, texts and subcommands. The starter's CommandBase extends it with the guards and `run`. */
export abstract class Listing implements Command {
  /** Discord is told these two, so that it can hide a slash command. */
  abstract readonly permissions: Permission[];
  abstract readonly guildOnly: boolean;
  abstract refusalFor(message: CommandMessage, bot: Bot): Promise<string | undefined>;
  abstract run(call: CommandCall): Promise<unknown>;

  readonly signature: Signature;
  readonly limits: Limits;
  /** Whether it is written as in the discord.js guide, `{ data, execute }`, and so answers its interaction itself. */
  readonly isDataExecute: boolean;
  readonly autocomplete: Command['autocomplete'];
  readonly name: string;
  readonly file: string;
  readonly category: string;
  readonly hidden: boolean;
  readonly editable: boolean;
  readonly ephemeral: boolean;
  readonly trigger: Command['trigger'];
  readonly contextMenu?: string;
  /** Which input sources can run its own callback. */
  readonly ways: Record<InputSource, boolean>;
  /** Whether it, or any of its subcommands, is available in chat and as a slash command. */
  inChat: boolean;
  inSlash: boolean;
  readonly subcommands: CommandList<Listing> = new CommandList();

  constructor(
    readonly names: string[],
    readonly options: CommandDefinition,
    private readonly place: Place,
  ) {
    const { parent } = place;
    const { slash, clickable, contextMenu, callback } = options;
    this.name = parent ? `${parent.name} ${names[0]}` : names[0];
    this.file = place.file;
    this.category = place.category;
    this.hidden = options.hidden ?? parent?.hidden ?? false;
    this.editable = options.editable ?? parent?.editable ?? false;
    this.ephemeral = options.ephemeral ?? parent?.ephemeral ?? false;
    this.trigger = options.trigger;
    this.contextMenu = contextMenu;
    this.ways = {
      chat: Boolean(callback) && slash !== 'only' && clickable !== 'only',
      slash: Boolean(callback && slash),
      click: Boolean(clickable),
      rightClick: Boolean(contextMenu),
    };
    // Only Discord enforces a `{ data, execute }` command's permissions, so nothing but its own interaction may run it.
    this.inChat = this.ways.chat && !place.guide;
    this.inSlash = this.ways.slash;
    this.isDataExecute = place.guide !== undefined;
    this.autocomplete = place.guide?.autocomplete;
    const layers = [...place.above, options];
    this.limits = new Limits(layers, this.name);
    this.signature = new Signature(options, layers);
  }

  /** The options of its folders and its parents, the outermost first, and then its own. */
  get layers(): Defaults[] {
    return [...this.place.above, this.options];
  }

  get usage(): string {
    return this.signature.usage;
  }

  get data(): Command['data'] {
    return this.place.guide?.data ?? { name: this.names[0], description: this.description };
  }

  get arguments(): readonly Argument[] {
    return this.signature.arguments;
  }

  /** Its translation for the current language. */
  get translation(): Translation {
    return translationIn(this.options.translations);
  }

  get description(): string {
    return this.translation.description ?? this.options.description ?? '';
  }

  /** Discord shows a slash command in the language of the person's app, whatever the server's is. */
  nameFor(message: CommandMessage): string {
    if (this.inChat && !(message.slash && this.inSlash)) return this.nameIn(currentLanguage().code);
    return this.nameIn(matchLanguage(localeOf(message), (message.client as Bot).config.languages) ?? '');
  }

  nameIn(code: string): string {
    const own = translationIn(this.options.translations, code).name ?? this.names[0];
    return this.place.parent ? `${this.place.parent.nameIn(code)} ${own}` : own;
  }

  /** The permissions that the bot needs for it, which the invite link asks for. */
  get botPermissions(): bigint {
    return toBitfield(this.layers.flatMap((layer) => layer.botPermissions ?? []));
  }

  /** Builds its subcommands recursively, with the factory that built it. */
  withSubcommands(build: CommandFactory): this {
    const { options, place } = this;
    // The loader has reported anything else, and builds a broken command only to find its other mistakes.
    for (const given of Array.isArray(options.subcommands) ? options.subcommands.filter(Boolean) : []) {
      const report = place.report.at(`Subcommand "${[given.commands].flat()[0]}"`);
      const child = build(given, { ...place, report, above: [...place.above, options], parent: this });
      this.subcommands.add(child.withSubcommands(build));
      this.inChat ||= child.inChat && options.slash !== 'only';
      this.inSlash ||= child.inSlash;
    }
    return this;
  }
}
