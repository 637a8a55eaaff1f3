// The whole life of a command, in the order it happens. Every command file imports from here, as '#command-base'.
import type { Bot, CommandCall, CommandMessage, CommandWith, DefaultsWith, Guard, Permission, Place } from '#folderbot';
import {
  definersFor,
  type GuardTable,
  guardsIn,
  hasPermission,
  hasRole,
  isPermission,
  Listing,
  messages,
  ownerIds,
  unknownPermission,
} from '#folderbot';

/** 'add' becomes ['add'], a list stays as it is, and nothing becomes an empty list. */
function toList<Item>(value: Item | readonly Item[] | undefined): Item[] {
  return [value ?? []].flat() as Item[];
}

/** A misspelt permission stops the bot at the start, so that it never leaves a command open to everyone. */
export function validatePermissions(options: Defaults, report: Place['report']): void {
  for (const node of [...toList(options.permissions), ...toList(options.botPermissions)]) {
    if (!isPermission(node)) report.error(unknownPermission(node));
  }
}

/** `Listing` knows what a command is called and how it is found. This class decides whether it runs. */
export class CommandBase extends Listing {
  readonly permissions: Permission[];
  readonly permissionError?: string;
  readonly requiredRoles: string[];
  readonly ownerOnly: boolean;
  readonly guildOnly: boolean;
  readonly moreGuards: Guard[];

  /** This runs once for each command, when the bot starts. */
  constructor(options: CommandDefinition, place: Place) {
    // 1. Aliases, permissions and roles become lists. Guards add up: those of its folders, its parents and its own.
    super(toList(options.commands), options, place);
    const layers = [...place.above, options];
    this.permissions = layers.flatMap((layer) => toList(layer.permissions));
    this.requiredRoles = layers.flatMap((layer) => toList(layer.requiredRoles));

    // 2. Every permission node must be one that Discord knows.
    validatePermissions(options, place.report);

    this.permissionError = layers.findLast((layer) => layer.permissionError)?.permissionError;
    this.ownerOnly = layers.some((layer) => layer.ownerOnly);
    this.guildOnly =
      this.permissions.length > 0 ||
      this.requiredRoles.length > 0 ||
      layers.some((layer) => layer.guildOnly || layer.requiredChannel);
    this.moreGuards = guardsIn(layers, guards);
  }

  /** Why this person may not run it here, or undefined if they may. Help asks this too. */
  async refusalFor(message: CommandMessage, bot: Bot): Promise<string | undefined> {
    if (this.ownerOnly && !(await ownerIds(bot)).includes(message.author.id)) return messages.ownerOnly;
    if (this.guildOnly && !message.member) return messages.guildOnly;

    // 3. The person must have every permission, and every role. A role is given by its name or its ID.
    for (const permission of this.permissions) {
      if (!hasPermission(message, permission)) return this.permissionError ?? messages.permissions;
    }
    for (const role of this.requiredRoles) {
      if (!hasRole(message, role)) return messages.role(message.guild?.roles.cache.get(role)?.name ?? role);
    }

    // Then come requiredChannel, botPermissions, check, and your own keys from the table below.
    for (const guard of this.moreGuards) {
      const refusal = await guard(message, bot, this);
      if (refusal !== undefined) return refusal;
    }
    return undefined;
  }

  /** The machinery calls this each time the command is used: in chat, as a slash command, or by a click. */
  async run(call: CommandCall): Promise<unknown> {
    const { message, text, bot } = call;
    const { minArgs = 0, maxArgs } = this.options;

    const refusal = await this.refusalFor(message, bot);
    if (refusal !== undefined) return call.refuse(refusal);

    // 4. Unless a cooldown or a lock refuses, the text becomes words or typed `args`. Then the words are counted.
    const args = await call.readArguments();
    if (call.wordCount < minArgs || call.wordCount > (maxArgs ?? Infinity)) {
      return call.refuse(messages.syntax(call.usage));
    }

    // 5. All is well: the cooldown starts, the callback is called, and what it returns is sent.
    call.start();
    const answer = await this.options.callback?.(message, args, text, bot);
    return call.answer(answer);
  }
}

/**
 * Your own guard keys, one to a row. A row gets the key's value and the message. It gives `true` to let the person
 * through, or else the refusal. The key then works on any command and in any _defaults.ts.
 */
export const guards = {
  // weekendOnly: (_on: boolean) => [0, 6].includes(new Date().getDay()) || 'Come back at the weekend.',
} satisfies GuardTable;

// The rest is what command files import. None of it changes how a command runs.
export * from '#folderbot/helpers';
export const { defineCommand, defineDefaults } = definersFor(guards);
export type CommandDefinition = CommandWith<typeof guards>;
export type Defaults = DefaultsWith<typeof guards>;
