import { Collection } from 'discord.js';
import { foldCase } from '../../basics/text';
import type { Bot, Command, CommandMatch, Commands } from '../../basics/types/bot';
import type { CommandMessage } from '../../basics/types/message';

/** The bot's commands, or one command's subcommands. A lookup takes the same time however many there are. */
export class CommandList<Kind extends Command & { subcommands: CommandList<Kind> }>
  extends Collection<string, Kind>
  implements Commands
{
  readonly all: Kind[] = [];
  readonly triggers: Kind[] = [];
  readonly contextMenus: Kind[] = [];
  private readonly byAlias = new Map<string, Kind>();

  /** Makes `filter` and the like return a plain Collection. */
  static override get [Symbol.species](): MapConstructor {
    return Collection as unknown as MapConstructor;
  }

  add(command: Kind): void {
    this.set(command.names[0], command);
    for (const name of command.names) this.byAlias.set(foldCase(name), command);
    const withDescendants = [command, ...command.subcommands.all];
    this.all.push(...withDescendants);
    this.triggers.push(...withDescendants.filter(({ trigger }) => trigger));
    this.contextMenus.push(...withDescendants.filter(({ contextMenu }) => contextMenu));
  }

  addAlias(name: string, command: Kind): void {
    if (!this.has(name)) command.names.push(name);
    this.byAlias.set(foldCase(name), command);
  }

  get listed(): Kind[] {
    return [...this.values()].filter((command) => !command.hidden && (command.inChat || command.inSlash));
  }

  override get(name: string): Kind | undefined {
    return this.byAlias.get(name) ?? this.byAlias.get(foldCase(name));
  }

  override has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  override find(text: string, accept?: (command: Kind) => boolean): CommandMatch<Kind> | undefined;
  override find(test: (command: Kind, name: string, all: this) => unknown, thisArg?: unknown): Kind | undefined;
  override find(wanted: string | ((command: Kind, name: string, all: this) => unknown), second?: never) {
    return typeof wanted === 'string' ? this.match(wanted, second) : super.find(wanted, second);
  }

  private match(text: string, accept?: (command: Kind) => boolean): CommandMatch<Kind> | undefined {
    const end = text.search(/\s|<[@#]/);
    const name = end < 0 ? text : text.slice(0, end);
    const command = this.get(name);
    if (!command || (accept && !accept(command))) return undefined;

    const rest = text.slice(name.length).trim();
    const inner =
      command.subcommands.size > 0 ? command.subcommands.match(rest.replace(/^[\s\p{Cf}]+/u, ''), accept) : undefined;
    return inner ? { ...inner, name: `${name} ${inner.name}` } : { command, name, text: rest };
  }

  async visibleTo(message: CommandMessage, bot: Bot): Promise<Kind[]> {
    const isUsable = async (command: Kind) =>
      (await command.refusalFor(message, bot)) === undefined &&
      (command.ways.chat || command.ways.slash || (await command.subcommands.visibleTo(message, bot)).length > 0);
    const { listed } = this;
    const verdicts = await Promise.all(listed.map(isUsable));
    return listed.filter((_, index) => verdicts[index]);
  }
}
