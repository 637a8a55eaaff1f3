// Adapts a `{ data, execute, autocomplete?, cooldown? }` command, as the discord.js guide writes it, to the handler's
// options.

import {
  ApplicationCommandType,
  type Interaction,
  InteractionContextType,
  PermissionFlagsBits,
  PermissionsBitField,
} from 'discord.js';
import { linter } from '../basics/diagnostics';
import { errorMessage } from '../basics/log';
import { messages } from '../basics/messages';
import type { Report } from '../basics/report';
import * as rule from '../basics/rules';
import { isText, kebabCase } from '../basics/text';
import { tryOrUndefined } from '../basics/try-or-undefined';
import type { Command } from '../basics/types/bot';
import type { CommandMessage } from '../basics/types/message';
import { rejectGuardLikeKeys } from '../features/checks/check-guards';
import type { Defaults } from '../features/commands/command-options';
import { permissionsOf } from '../features/guards/permissions';

/** Keys that describe a command in the handler's own way, and so would contradict `data`. */
const NATIVE_KEYS = [
  'commands',
  'callback',
  'args',
  'slash',
  'subcommands',
  'contextMenu',
  'clickable',
  'trigger',
  'ephemeral',
];

const DATA_KEYS = Object.fromEntries(
  `type name name_localizations description description_localizations options default_member_permissions
  default_permission dm_permission contexts integration_types nsfw`
    .split(/\s+/)
    .map((key) => [key, rule.anything]),
);

type Extras = Required<Pick<Command, 'data'>> & Pick<Command, 'autocomplete'>;

export function isDataExecute(options: unknown): options is Record<string, unknown> {
  if (!rule.isObject(options) || !options.data) return false;
  const data = rule.fieldsOf(options.data);
  return Boolean(options.execute || (data.toJSON && 'name' in data) || (data.name && !options.callback));
}

/** The same command in the handler's own keys, or undefined after reporting why not. Guards beside `data` are kept. */
export function convertDataExecute(
  given: Record<string, unknown>,
  report: Report,
): { options: object; extras: Extras } | undefined {
  const { data: builder, execute, autocomplete, category: _, ...rest } = given;
  try {
    const nativeKey = NATIVE_KEYS.find((key) => key in rest);
    if (nativeKey) {
      throw `"data" and "${nativeKey}" are two ways to write a command, and half of each would leave its permissions unchecked.
  Keep "data" and "execute" alone, or remove "data" and write its permissions as "permissions".`;
    }
    if (typeof execute !== 'function') {
      throw 'It has "data" but no "execute" function. Add async execute(interaction) { ... }.';
    }
    if (autocomplete !== undefined) rule.callable(autocomplete, 'autocomplete', report);

    const data = readData(builder);
    // A key in another spelling would be dropped by Discord, and a permission with it.
    rule.checkKeys({ ...data }, DATA_KEYS, report.at('In "data"'), rejectGuardLikeKeys(rule.ignoredKey));
    const { type = ApplicationCommandType.ChatInput, name } = data;
    const entryPoint =
      type === ApplicationCommandType.ChatInput
        ? { commands: name, description: data.description, slash: 'only' }
        : // Its name may have spaces, and may be that of a slash command too.
          { commands: `${kebabCase(name)}:${type}`, contextMenu: name };
    const callback = async ({ slash, click, client }: CommandMessage) => {
      const interaction = slash ?? click;
      const result = await execute.call(given, interaction, client);
      if (!interaction?.replied) linter()?.onResult('execute', execute, result, client);
    };
    const suggest = (interaction: Interaction) =>
      typeof autocomplete === 'function' ? autocomplete.call(given, interaction, interaction.client) : undefined;
    const extras = { data: { ...data, type }, autocomplete: autocomplete && suggest } as Extras;
    return { options: { ...rest, ...entryPoint, callback }, extras };
  } catch (error) {
    report.error(errorMessage(error));
    return undefined;
  }
}

function readData(builder: unknown): NonNullable<Command['data']> {
  const withoutBigints = (_: string, value: unknown) => (typeof value === 'bigint' ? String(value) : value);
  // The builders' own message is "Received one or more errors", or the like.
  const data = tryOrUndefined(() => JSON.parse(JSON.stringify(builder, withoutBigints)));
  if (isText(data?.name)) return data;
  throw 'Its "data" is not complete. The command and each of its options need setName() and setDescription().';
}

/**
 * A guard that mirrors Discord's own permission check, for callers such as help. The command's own interaction passes.
 */
export function discordPermissionsGuard({ data }: Extras, layers: Defaults[]): Defaults {
  const { name, default_member_permissions: needed, contexts } = data;
  const permissionError = layers.findLast((layer) => layer.permissionError)?.permissionError;
  return {
    check(message) {
      const interaction = message.slash ?? message.click;
      if (interaction && 'commandName' in interaction && interaction.commandName === name) return true;
      if (!message.guild && contexts && !contexts.includes(InteractionContextType.BotDM)) return messages.guildOnly;
      if (!needed) return true;
      // To Discord, "0" means admins only. In a DM, it asks for no permissions.
      const missing = (BigInt(needed) || PermissionFlagsBits.Administrator) & ~permissionsOf('person', message);
      return (missing & PermissionsBitField.All) === 0n || (permissionError ?? messages.permissions);
    },
  };
}
