// The whole life of a command, in the order it happens. Every command file imports from here, as '#command-base'.
import type { Report } from '../src/handler/basics/report';
import { Stop } from '../src/handler/basics/stop';
import { isText } from '../src/handler/basics/text';
import type { Bot, Call, Command } from '../src/handler/basics/types/bot';
import type { CommandMessage } from '../src/handler/basics/types/message';
import type { Args } from '../src/handler/features/arguments/infer';
import { Signature } from '../src/handler/features/arguments/signature';
import type * as Keys from '../src/handler/features/commands/command-options';
import { Listing, type Place } from '../src/handler/features/commands/listing';
import { handOver, listSubcommands } from '../src/handler/features/commands/redirect';
import { type Guard, type GuardKeys, type GuardTable, guardsIn } from '../src/handler/features/guards/guard-table';
import { Limits } from '../src/handler/features/guards/limits';
import {
  hasPermission,
  isPermission,
  type Permission,
  unknownPermission,
} from '../src/handler/features/guards/permissions';
import { botHas, hasRole, inChannel, isOwner, roleName } from '../src/handler/features/guards/questions';
import { messages } from '../src/messages';

/** 'add' becomes ['add'], a list stays as it is, and nothing becomes an empty list. */
function toList<Item>(value: Item | readonly Item[] | undefined): Item[] {
  return [value ?? []].flat() as Item[];
}

/** A misspelt permission stops the bot at the start, so that it never leaves a command open to everyone. */
export function validatePermissions(options: Defaults, report: Report): void {
  for (const node of [...toList(options.permissions), ...toList(options.botPermissions)]) {
    if (!isPermission(node)) report.error(unknownPermission(node));
  }
}

/** What the command is called, where it is listed and how it can be reached comes from `Listing`. */
export class CommandBase extends Listing implements Command {
  readonly permissions: Permission[];
  readonly permissionError: string;
  readonly requiredRoles: string[];
  readonly ownerOnly: boolean;
  readonly guildOnly: boolean;
  readonly moreGuards: Guard[];
  readonly limits: Limits;
  readonly signature: Signature;

  /** This runs once for each command, when the bot starts. */
  constructor(options: CommandDefinition, place: Place) {
    // 1. Aliases, permissions and roles become lists. Guards add up: those of its folders, its parents and its own.
    super(toList(options.commands), options, place);
    const layers = [...place.above, options];
    this.permissions = layers.flatMap((layer) => toList(layer.permissions));
    this.requiredRoles = layers.flatMap((layer) => toList(layer.requiredRoles));

    // 2. Every permission node must be one that Discord knows.
    validatePermissions(options, place.report);

    this.permissionError = layers.findLast((layer) => layer.permissionError)?.permissionError ?? messages.permissions;
    this.ownerOnly = layers.some((layer) => layer.ownerOnly);
    this.guildOnly =
      this.permissions.length > 0 ||
      this.requiredRoles.length > 0 ||
      layers.some((layer) => layer.guildOnly || layer.requiredChannel);
    this.moreGuards = guardsIn(layers, guards);
    this.limits = new Limits(layers, this.name);
    this.signature = new Signature(options, layers);
    this.addSubcommands((child, childPlace) => new CommandBase(child, childPlace));
  }

  /** This runs each time the command is used: in chat, as a slash command, or by a click. */
  async run(call: Call): Promise<void> {
    try {
      call.ephemeral ||= this.ephemeral;
      const refusal = await this.refusalFor(call.message, call.bot);
      if (refusal !== undefined) await call.refuse(refusal);
      else await call.answer(await this.perform(call));
    } catch (reason) {
      if (reason instanceof Stop) return reason.next ? handOver(call, this, reason.next) : call.refuse(reason.answer);
      call.bot.log(`${this.file}: the command "${this.name}" failed.`, reason);
      await call.refuse(messages.failed);
    }
  }

  /** Why this person may not run it here, or undefined if they may. Help asks this too. */
  async refusalFor(message: CommandMessage, bot: Bot): Promise<string | undefined> {
    try {
      if (this.ownerOnly && !(await isOwner(message.author, bot))) return messages.ownerOnly;
      if (this.guildOnly && !message.member) return messages.guildOnly;

      // 3. The person must have every permission, and every role.
      for (const permission of this.permissions) {
        if (!hasPermission(message, permission)) return this.permissionError;
      }
      for (const role of this.requiredRoles) {
        if (!hasRole(message, role)) return messages.role(roleName(message, role));
      }

      for (const guard of this.moreGuards) {
        const verdict = await guard(message, bot, this);
        if (verdict !== true) return isText(verdict) ? verdict : messages.check;
      }
      return undefined;
    } catch (error) {
      bot.log(`${this.file}: a guard failed, so the command was refused.`, error);
      return messages.check;
    }
  }

  /** Gives the callback's answer. To turn the person away instead, a step throws a Stop. */
  private async perform(call: Call): Promise<unknown> {
    const { message, text, bot } = call;
    const { options, signature, limits } = this;
    if (!options.callback || !this.ways[call.way]) throw new Stop(await listSubcommands(call, this));

    const lock = limits.enter(call);
    try {
      // 4. There must be the right number of words. Typed `args` are read one by one instead.
      const words = options.args ? undefined : signature.words(call);
      if (words) {
        const count = words.filter((word) => word !== '').length; // A trigger may leave some empty
        const { minArgs = 0, maxArgs } = options;
        if (count < minArgs || count > (maxArgs ?? Infinity)) throw new Stop(messages.syntax(signature.usageFor(call)));
      }
      const args = words ?? (await signature.read(call));

      // A prompt takes time, and meanwhile the person may have lost a role.
      const refusal = call.asked ? await this.refusalFor(message, bot) : undefined;
      if (refusal !== undefined) throw new Stop(refusal);

      // 5. All is well: the cooldown starts, and the callback is called.
      limits.spend(call);
      call.start(this);
      return await options.callback(message, args, text, bot);
    } finally {
      limits.leave(call, lock);
    }
  }
}

/**
 * The other guards, each under its key. One gets the key's value, and gives `true` to let the person through, or else
 * the refusal. It is asked only where its key is set, and not to `false`.
 */
export const guards = {
  requiredChannel: (channels: string | string[], message) => inChannel(message, toList(channels)),
  botPermissions: (nodes: Permission | Permission[], message) => botHas(message, toList(nodes)),
  check: (check: Guard, message, bot, command) => check(message, bot, command),
  // Add a key of your own here. It then works on any command and in any _defaults.ts. For example:
  // weekendOnly: (_on: boolean) => [0, 6].includes(new Date().getDay()) || 'Come back at the weekend.',
} satisfies GuardTable;

// The rest is what command files import. None of it changes how a command runs.

export { plain } from '../src/handler/features/answers/plain';
export * from '../src/handler/features/arguments/combine';
export { fail, isFailure } from '../src/handler/features/arguments/failure';
export { cancel, continueWith } from '../src/handler/features/arguments/signature';
export { button, menu, rows } from '../src/handler/features/clicks/controls';
export type { GuildCommandMessage } from '../src/handler/features/commands/command-options';
export * from '../src/handler/features/jobs/job-options';
export * from '../src/handler/features/listeners/event-options';
export type { Bot, Command, CommandMessage, Place };

// As an interface, it goes by this short name in the type checker's messages.
interface OwnKeys extends GuardKeys<typeof guards> {}
export type Defaults = Keys.Defaults & OwnKeys;
export type CommandDefinition = Keys.CommandDefinition<OwnKeys> & OwnKeys;

/**
 * Describes what every command in a folder shares, in its `_defaults.ts`.
 * @example export default defineDefaults({ permissions: 'BanMembers' });
 */
export function defineDefaults(defaults: Defaults): Defaults {
  return defaults;
}

/**
 * Describes a command. It only adds types, so that your editor can complete and check what you write.
 * @example export default defineCommand({ commands: 'ping', callback: () => 'Pong!' });
 */
export function defineCommand<
  const Declared extends Args = Args,
  Slash extends boolean | 'only' = false,
  GuildOnly extends boolean = false,
  Clickable extends boolean | 'only' = false,
  Menu extends string = never,
>(options: Keys.CommandOptions<Declared, Slash, GuildOnly, Clickable, Menu, OwnKeys> & OwnKeys): CommandDefinition {
  return options as CommandDefinition;
}
