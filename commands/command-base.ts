// The whole life of a command. Every command file imports from here, as '#command-base'.

import { Stop } from '../src/handler/basics/stop';
import type { Bot, Call, Command } from '../src/handler/basics/types/bot';
import type { CommandMessage } from '../src/handler/basics/types/message';
import type { Args } from '../src/handler/features/arguments/infer';
import { Signature } from '../src/handler/features/arguments/signature';
import { CommandList } from '../src/handler/features/commands/command-list';
import type { CommandDefinition, CommandOptions, Defaults } from '../src/handler/features/commands/command-options';
import { Guards } from '../src/handler/features/guards/guards';
import { Limits } from '../src/handler/features/guards/limits';
import { messages } from '../src/messages';

export { plain } from '../src/handler/features/answers/plain';
export {
  cast,
  compose,
  product,
  range,
  tagged,
  union,
  validate,
  withInput,
} from '../src/handler/features/arguments/combine';
export { fail, isFailure } from '../src/handler/features/arguments/failure';
export { cancel, continueWith } from '../src/handler/features/arguments/signature';
export type { GuildCommandMessage } from '../src/handler/features/commands/command-options';
export * from '../src/handler/features/jobs/job-options';
export * from '../src/handler/features/listeners/event-options';
export type { Bot, Command, CommandDefinition, CommandMessage, Defaults };

/**
 * Describes a command. It only adds types, so that your editor can complete and check what you write.
 * @example export default defineCommand({ commands: 'ping', callback: () => 'Pong!' });
 */
export function defineCommand<
  const Declared extends Args = Args,
  Slash extends boolean | 'only' = false,
  GuildOnly extends boolean = false,
>(options: CommandOptions<Declared, Slash, GuildOnly>): CommandDefinition {
  return options as CommandDefinition;
}

/**
 * Describes what every command in a folder shares, in its `_defaults.ts`.
 * @example export default defineDefaults({ permissions: 'BanMembers' });
 */
export function defineDefaults(defaults: Defaults): Defaults {
  return defaults;
}

/** Where a command stands: its file, and the folders and parent above it, the outermost first. */
export interface Place {
  file: string;
  category: string;
  above: Defaults[];
  parent?: CommandBase;
}

const MOST_HANDOVERS = 10;

const usableBy = (message: CommandMessage) => (command: Command) => (message.slash ? command.inSlash : command.inChat);

export class CommandBase implements Command {
  readonly names: string[];
  readonly name: string;
  readonly description: string;
  readonly file: string;
  readonly category: string;
  readonly hidden: boolean;
  readonly editable: boolean;
  readonly ephemeral: boolean;
  readonly inChat: boolean;
  readonly inSlash: boolean;
  readonly trigger: Command['trigger'];
  readonly subcommands: CommandList<CommandBase> = new CommandList();
  readonly guards: Guards;
  readonly signature: Signature;
  private readonly limits: Limits;

  /** The loader has checked the options. All that can be worked out once is worked out here. */
  constructor(
    readonly options: CommandDefinition,
    { file, category, above, parent }: Place,
  ) {
    this.names = [options.commands].flat();
    this.name = parent ? `${parent.name} ${this.names[0]}` : this.names[0];
    this.description = options.description ?? '';
    this.file = file;
    this.category = category;
    this.hidden = options.hidden ?? parent?.hidden ?? false;
    this.editable = options.editable ?? parent?.editable ?? false;
    this.ephemeral = options.ephemeral ?? parent?.ephemeral ?? false;
    this.trigger = options.trigger;

    const layers = [...above, options];
    this.guards = new Guards(layers, file);
    this.limits = new Limits(layers, this.name);
    this.signature = new Signature(options, layers);

    const place = { file, category, above: layers, parent: this };
    const children = (options.subcommands ?? []).map((child) => new CommandBase(child, place));
    for (const child of children) this.subcommands.add(child);
    this.inChat = options.slash !== 'only' && (Boolean(options.callback) || children.some((child) => child.inChat));
    this.inSlash = Boolean(options.slash && options.callback) || children.some((child) => child.inSlash);
  }

  get usage(): string {
    return this.signature.usage;
  }

  get arguments(): Command['arguments'] {
    return this.signature.arguments;
  }

  refusalFor(message: CommandMessage, bot: Bot): ReturnType<Command['refusalFor']> {
    return this.guards.refusalFor(message, bot);
  }

  /** Chat, slash, edits and triggers all come through here. It never rejects. */
  async run(call: Call): Promise<void> {
    try {
      call.ephemeral ||= this.ephemeral;
      await call.answer(await this.perform(call));
    } catch (reason) {
      if (reason instanceof Stop) return reason.next ? this.handOver(call, reason.next) : call.refuse(reason.answer);
      await this.apologize(call, reason);
    }
  }

  /** Guards, then arguments, then the callback. A step that turns the person away throws a Stop. */
  private async perform(call: Call): Promise<unknown> {
    await this.guards.enforce(call);
    const { callback, slash } = this.options;
    if (!callback || (call.message.slash && !slash)) throw new Stop(await this.listSubcommands(call));

    const lock = this.limits.enter(call);
    try {
      const args = await this.signature.read(call);
      // Questions take time, and meanwhile the person may have lost a role.
      if (call.asked) await this.guards.enforce(call);
      this.limits.spend(call);
      call.started = this;
      return await callback.call(this.options, call.message, args, call.text, call.bot);
    } finally {
      this.limits.leave(call, lock);
    }
  }

  private async listSubcommands({ message, bot, prefix, name }: Call): Promise<string> {
    const children = (await this.subcommands.visibleTo(message, bot)).filter(usableBy(message));
    const usages = children.map((child) => `${prefix}${name} ${child.names[0]} ${child.usage}`.trimEnd());
    return usages.length > 0 ? messages.subcommands(usages) : messages.noSubcommands;
  }

  /** `continueWith`: the same call goes through another command's `run`, guards and all. */
  private handOver(call: Call, next: { name: string; text: string }): Promise<void> {
    const { slash } = call.message;
    const found = call.bot.commands.find(`${next.name} ${next.text}`, usableBy(call.message));
    if (!found || found.name.length < next.name.length) {
      return this.apologize(call, `continueWith found no ${slash ? 'slash' : 'chat'} command "${next.name}".`);
    }
    if (++call.handovers > MOST_HANDOVERS) return this.apologize(call, 'continueWith goes round in a circle.');
    call.name = found.name;
    call.text = found.text;
    call.groups = undefined;
    return found.command.run(call);
  }

  private apologize(call: Call, error: unknown): Promise<void> {
    call.bot.log(`${this.file}: the command "${this.name}" failed.`, error);
    return call.refuse(messages.failed);
  }
}
